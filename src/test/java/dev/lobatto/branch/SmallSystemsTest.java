package dev.lobatto.branch;

import static dev.lobatto.branch.Diagrams.assertAt;
import static dev.lobatto.branch.Diagrams.counts;
import static dev.lobatto.problem.BranchPoint.Kind.AT;
import static dev.lobatto.problem.BranchPoint.Kind.BRANCH;
import static dev.lobatto.problem.BranchPoint.Kind.FOLD;
import static dev.lobatto.problem.BranchPoint.Kind.HOPF;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.LobattoException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Sweep;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** Systems of numbers whose diagrams are known in closed form. The parameter is r. */
class SmallSystemsTest {
    private static Problem.Builder system(String unknowns, String equations, double r) {
        return Sketch.of(unknowns, equations).parameter("r", r);
    }

    private static Continuation within(double from, double to) {
        return Continuation.of("r", from, to);
    }

    @Test
    void lorenz() {
        var lorenz = system("X; Y; Z", "dt(X) = 10*(Y - X); dt(Y) = X*(r - Z) - Y; dt(Z) = X*Y - 8/3*Z", 0);
        Solution diagram = Sketch.solve(lorenz, within(0, 30).switching(3));
        assertAt(diagram, BRANCH, 1e-13, 1);
        assertAt(diagram, HOPF, 1e-12, 470.0 / 19, 470.0 / 19);
        assertEquals(
                Math.sqrt(8.0 / 3 * (10 + 470.0 / 19)),
                Diagrams.of(diagram, HOPF).getFirst().frequency().orElseThrow(),
                1e-12);
        assertEquals(2, diagram.branches().size());
        assertEquals(List.of(2, 0, 2), counts(diagram.branches().get(1)));
    }

    @Test
    void aTranscriticalPointIsFoundFromAStartOnItAtAnyScale() {
        for (double size : new double[] {1e-5, 1, 1e5}) {
            Solution diagram = Sketch.solve(
                    system("a", "dt(a) = r*a - a^2/" + size, 0),
                    within(-1, 1).switching(2).at(0.5));
            assertAt(diagram, BRANCH, 1e-13, 0);
            assertEquals(2, diagram.branches().size());
            BranchPoint crossed = Diagrams.of(diagram, AT).getLast();
            assertEquals(0.5, crossed.values()[0] / size, 1e-13);
            assertEquals(0, crossed.unstable());
            assertEquals(List.of(), diagram.warnings());
        }
    }

    /** A concentration beside a temperature, a million times larger. */
    @Test
    void aSmallUnknownIsNotLostBesideALargeOne() {
        String heat = "; dt(T) = 300 + 50*r - T";
        var folding =
                system("c; T", "dt(c) = (r + 1e4*c - (1e4*c)^3)/1e4" + heat, -2).initial("c", "-1.5e-4");
        double fold = 2 / Math.sqrt(27);
        assertAt(Sketch.solve(folding, within(-2, 2)), FOLD, 1e-12, -fold, fold);

        var forking = system("c; T", "dt(c) = c*((T - 300)/50 - (1e4*c)^2)" + heat, -2);
        double[] atOne = Diagrams.of(
                        Sketch.solve(forking, within(-2, 2).switching(1).at(1)), AT)
                .stream()
                .mapToDouble(point -> point.values()[0])
                .sorted()
                .toArray();
        assertArrayEquals(new double[] {-1e-4, 0, 1e-4}, atOne, 1e-14);
    }

    @Test
    void aSlowOscillationAmongFastUnknownsIsAHopfPoint() {
        var chain = system(
                "X; Y; a; b; c",
                "dt(X) = r*X - Y; dt(Y) = a + r*Y; dt(a) = 1e7*(b - a); dt(b) = 2e7*(c - b); dt(c) = 3e7*(X - c)",
                -1);
        Solution diagram = Sketch.solve(chain, within(-1, 1));
        // A short delay d moves the point to -d/2.
        assertAt(diagram, HOPF, 1e-9, -11e-7 / 12);
        assertAt(diagram, BRANCH, 0);
    }

    @Test
    void aHopfPointIsSeenBesideAnUnknownOfAnyRate() {
        for (String rate : List.of("1e-12", "1e-8", "1e12")) {
            var both = system("a; b; c", "dt(a) = k*(1 - (r + 1)*a + a^2*b); dt(b) = k*(r*a - a^2*b); dt(c) = -c", 1)
                    .parameter("k", rate)
                    .initial("a", "1")
                    .initial("b", "1");
            Solution diagram = Sketch.solve(both, within(1, 3));
            assertAt(diagram, HOPF, 1e-9, 2);
            assertAt(diagram, BRANCH, 0);
        }
    }

    /** The rate of b is -1 or 1 all along, and that of a is -2e6 a. */
    @Test
    void aFastFoldKeepsTheCountOfTheSlowModes() {
        for (int growing = 0; growing < 2; growing++) {
            var stiff = system("a; b", "dt(a) = 1e6*(r - a^2); dt(b) = " + (growing == 0 ? "a - b" : "b - a"), 1)
                    .initial("a", "1");
            Solution diagram = Sketch.solve(stiff, within(-1, 1));
            assertEquals(
                    List.of(growing),
                    diagram.points().stream().map(BranchPoint::unstable).toList());
            assertAt(diagram, FOLD, 1e-13, 0);
            assertEquals(
                    List.of(growing + 1, growing), counts(diagram.branches().getFirst()));
        }
    }

    @Test
    void aFoldAndABranchPointAreBothListedHoweverClose() {
        for (double gap : new double[] {1e-2, 1e-4, -1e-5, 1e-6, 1e-9, 0}) {
            var close = system("a; b", "dt(a) = r - a^2; dt(b) = (a - g)*b - b^3", 1)
                    .parameter("g", gap)
                    .initial("a", "1");
            Solution diagram = Sketch.solve(close, within(-1, 1));
            assertAt(diagram, FOLD, 1e-13, 0);
            assertAt(diagram, BRANCH, 1e-13, gap * gap);
        }
    }

    @Test
    void aRateThatOnlyTouchesZeroIsOnePoint() {
        for (String factor : List.of("1", "-1", "1e6", "(1 + r)")) {
            var touching = system("a", "dt(a) = " + factor + "*(r - 0.3137)^2*a - a^3", 0);
            assertAt(Sketch.solve(touching, within(0, 1)), BRANCH, 1e-8, 0.3137);
        }
    }

    @Test
    void foldsAreSeenOnALargeOffset() {
        for (double offset : new double[] {300, 1e4, 1e6}) {
            var shifted = system("a", "dt(a) = r + (a - o) - (a - o)^3", -2)
                    .parameter("o", offset)
                    .initial("a", "o - 1.5");
            assertAt(Sketch.solve(shifted, within(-2, 2)), FOLD, 1e-9, -2 / Math.sqrt(27), 2 / Math.sqrt(27));
        }
    }

    @Test
    void vanDerPol() {
        Solution diagram = Sketch.solve(system("q", "dtt(q) - (r - 1 - q^2)*dt(q) + q = 0", 0), within(0, 2));
        assertAt(diagram, HOPF, 1e-12, 1);
    }

    @Test
    void aGuessWithASingularJacobianStillLeadsToTheBranch() {
        var brusselator = system("u; v", "dt(u) = 2 - (r + 1)*u + u^2*v; dt(v) = r*u - u^2*v", 1);
        assertAt(Sketch.solve(brusselator, within(0, 10)), HOPF, 1e-12, 5);
    }

    @Test
    void aValueOnAVerticalTangentIsRecordedOnce() {
        var cusp = system("a", "dt(a) = r - a^3", -1).initial("a", "-1");
        assertAt(Sketch.solve(cusp, within(-1, 1).at(0)), AT, 0, 0);
    }

    /** Each unknown is zero or of either sign. */
    @Test
    void aTripleEigenvalueGivesEveryBranch() {
        var cube = system(
                "a; b; c", "dt(a) = a*(r + a^2 - 2*s); dt(b) = b*(r + b^2 - 2*s); dt(c) = c*(r + c^2 - 2*s)", -1);
        Solution diagram = Sketch.solve(
                cube.define("s", "a^2 + b^2 + c^2"), within(-1, 1).switching(1).at(0.5));
        assertEquals(27, Diagrams.of(diagram, AT).size());
    }

    @Test
    void aPairOfRealUnknownsMayHaveAFreePhase() {
        var ring = system("a; b", "dt(a) = a*(r - a^2 - b^2); dt(b) = b*(r - a^2 - b^2)", -1);
        Solution diagram = Sketch.solve(ring, within(-1, 1).switching(1).at(0.25));
        assertEquals(2, diagram.branches().size());
        assertEquals(0.5, Diagrams.of(diagram, AT).getLast().norm(), 1e-13);
        assertEquals(List.of(), diagram.warnings());
    }

    /** Standing waves leave zero at r = -1 and 1, where no mode grows. Those with a = b break their symmetry at r = 2. */
    @Test
    void aSchroedingerDimerConservesItsNorm() {
        var dimer = system("a; b", "i*dt(a) = r*a - b - abs(a)^2*a; i*dt(b) = r*b - a - abs(b)^2*b", -2);
        Solution diagram =
                Sketch.solve(dimer.complex(true), within(-2, 4).switching(1).at(4));
        assertAt(diagram, BRANCH, 1e-9, -1, 1, 2);
        assertArrayEquals(
                new double[] {0, Math.sqrt(10), Math.sqrt(6)},
                Diagrams.of(diagram, AT).stream().mapToDouble(BranchPoint::norm).toArray(),
                1e-12);
        assertEquals(
                List.of(List.of(0), List.of(0), List.of(0, 1)),
                diagram.branches().stream().map(Diagrams::counts).toList());
    }

    @Test
    void anIsolaClosesFromAnyStart() {
        for (double start : new double[] {0.2, 1}) {
            var circle = system("a", "dt(a) = 1 - a^2 - r^2", start).initial("a", "sqrt(1 - r^2)");
            Solution diagram = Sketch.solve(circle, within(-2, 2).switching(1).at(0.2));
            assertAt(diagram, FOLD, 1e-13, -1, 1);
            assertAt(diagram, AT, 0, 0.2, 0.2);
            assertEquals("it closes", diagram.branches().getFirst().endings().getLast());
            assertEquals(0, Diagrams.of(diagram, FOLD).getFirst().values()[0], 1e-10);
        }
    }

    @Test
    void twoFoldsWithinOneStepAreBothFound() {
        Solution diagram =
                Sketch.solve(system("a", "dt(a) = r + 1e-6*a - a^3", -1).initial("a", "-1"), within(-1, 1));
        double fold = 2 * Math.pow(1e-6 / 3, 1.5);
        assertAt(diagram, FOLD, 1e-16, -fold, fold);
    }

    @Property(tries = 15, seed = "5")
    void aModeThatGrowsOnlyBrieflyIsSeen(
            @ForAll @IntRange(min = 100, max = 900) int centre, @ForAll @IntRange(min = 2, max = 4) int digits) {
        double width = Math.pow(10, -digits);
        var window = system("a", "dt(a) = (" + width + "^2 - (r - " + centre + "/1000)^2)*a - a^3", 0);
        Solution diagram = Sketch.solve(window, within(0, 1).switching(2));
        assertAt(diagram, BRANCH, 1e-11, centre / 1000.0 - width, centre / 1000.0 + width);
        assertEquals(2, diagram.branches().size());
        assertEquals("it closes", diagram.branches().getLast().endings().getLast());
    }

    @Test
    void crossingsInOppositeDirectionsDoNotCancel() {
        Solution apart = Sketch.solve(system("a; b", "dt(a) = (r - 0.6)*a; dt(b) = (0.600001 - r)*b", 0), within(0, 1));
        assertAt(apart, BRANCH, 1e-13, 0.6, 0.600001);
        // With threefold symmetry the rates on the branch a = -r are -r and 3 r.
        var triangle = system("a; b", "dt(a) = r*a + a^2 - b^2; dt(b) = r*b - 2*a*b", -1)
                .initial("a", "1");
        Solution together = Sketch.solve(triangle, within(-1, 1).switching(1));
        assertAt(together, BRANCH, 1e-11, 0);
        assertEquals(4, together.branches().size());
    }

    @Test
    void aDoubleEigenvalueGivesPureAndMixedBranches() {
        var square = system("a; b", "dt(a) = r*a - a^3 - 2*a*b^2; dt(b) = r*b - b^3 - 2*b*a^2", -1);
        Solution diagram = Sketch.solve(square, within(-1, 1).switching(1).at(1));
        assertAt(diagram, BRANCH, 1e-13, 0);
        assertEquals(
                List.of(2, 0, 0, 0, 0, 1, 1, 1, 1),
                Diagrams.of(diagram, AT).stream().map(BranchPoint::unstable).toList());
        assertEquals(Math.sqrt(2.0 / 3), Diagrams.of(diagram, AT).getLast().norm(), 1e-13);
    }

    @Test
    void aHopfPointAndABranchPointMayCoincide() {
        var both = system("a; b; c", "dt(a) = r*a - 2*b; dt(b) = 2*a + r*b; dt(c) = 3*r*c - c^3", -0.7);
        Solution diagram = Sketch.solve(both, within(-1, 1));
        assertAt(diagram, BRANCH, 1e-13, 0);
        assertAt(diagram, HOPF, 1e-13, 0);
    }

    @Test
    void aPitchforkIsKnownFromItsSideWithoutDynamics() {
        Solution diagram = Sketch.solve(
                system("a", "a^3 + r*a = 0", -1).initial("a", "1"),
                within(-1, 1).switching(1));
        assertAt(diagram, BRANCH, 1e-12, 0);
        assertAt(diagram, FOLD, 0);
        assertEquals(
                List.of(List.of(0), List.of(0)),
                diagram.branches().stream().map(Diagrams::counts).toList());
    }

    @Test
    void anImperfectPitchforkIsNotJumpedAcross() {
        Solution diagram = Sketch.solve(
                system("a", "dt(a) = 1e-6 + r*a - a^3", -1), within(-1, 1).at(1));
        assertAt(diagram, BRANCH, 0);
        assertEquals(1, diagram.points().getFirst().values()[0], 1e-6);
    }

    @Test
    void aMirrorImageIsNotAssumedWhereOnlyTheSolutionsAreSymmetric() {
        var skewed = system("a; b", "dt(a) = r*a - a^3; dt(b) = (a - 0.5)*b", -1);
        assertAt(Sketch.solve(skewed, within(-1, 1).switching(1)), BRANCH, 1e-13, 0, 0.25);
    }

    /** A bead on a hoop that turns at the rate sqrt(r) leaves the bottom at r = 1. The constraint has index 3. */
    @Test
    void aMechanicalConstraintAddsNoModes() {
        for (String friction : new String[] {"0", "0.3"}) {
            var bead = system(
                            "a; b; T", "dtt(a) + f*dt(a) = r*a - T*a; dtt(b) + f*dt(b) = -1 - T*b; a^2 + b^2 = 1", 0.2)
                    .parameter("f", friction)
                    .initial("b", "-1")
                    .initial("T", "1");
            Solution diagram = Sketch.solve(bead, within(0, 3).switching(1).at(2));
            assertAt(diagram, BRANCH, 1e-9, 1);
            assertEquals(
                    List.of(List.of(0, 1), List.of(0)),
                    diagram.branches().stream().map(Diagrams::counts).toList());
            assertEquals(-0.5, Diagrams.of(diagram, AT).getLast().values()[1], 1e-13);
        }
    }

    @Test
    void parametersFollowTheContinuedOneUnlessTheyAreSet() {
        Problem problem = system("a", "dt(a) = q - r - a^2", 2)
                .parameter("q", "2*s")
                .parameter("s", "r^2")
                .initial("a", "2")
                .build();
        try (var plan = Lobatto.planContinuation(problem, within(0.1, 9))) {
            assertAt(plan.execute(), FOLD, 1e-13, 0.5);
            assertAt(plan.execute(Inputs.none().parameter("s", 4)), FOLD, 1e-13, 8);
        }
        try (var plan = Lobatto.planSweep(problem, within(0.1, 9), Sweep.over("q", 8, 5))) {
            List<Member> members = plan.execute();
            assertAt(members.getFirst().summary(), FOLD, 1e-13, 8);
            assertAt(members.getLast().summary(), FOLD, 1e-13, 5);
        }
    }

    @Test
    void theEquationsNeedNotExistBeyondTheRange() {
        Solution diagram = Sketch.solve(system("a", "dt(a) = (sqrt(r) - 1)*a", 0.5), within(0, 4));
        assertAt(diagram, BRANCH, 1e-13, 1);
        assertEquals(0, diagram.branches().getFirst().points().getFirst().parameter());
    }

    @Test
    void aBranchThatCannotGoOnSaysWhyAndKeepsItsPoints() {
        assertCutShort(system("a", "dt(a) = (r - 0.5)*a + a^2*sqrt(1 - r)", 0), within(0, 2), "r = 1");
        assertCutShort(system("a; b", "dt(a) = (r - 0.5)*a; dt(b) = 1 - (1 - r)*b", 0), within(0, 2), "infinity");
        assertCutShort(system("a", "dt(a) = (r - 0.5)*a", 0), within(0, 2).steps(20), "continuation.steps");
    }

    private static void assertCutShort(Problem.Builder problem, Continuation job, String reason) {
        Solution diagram = Sketch.solve(problem, job);
        assertAt(diagram, BRANCH, 1e-13, 0.5);
        assertFalse(diagram.branches().getFirst().isComplete());
        assertEquals(List.of("branch-ended"), Sketch.codes(diagram));
        assertTrue(diagram.warnings().getFirst().message().contains(reason), diagram.warnings()::toString);
    }

    @Test
    void badStartsAreRefused() {
        assertRefused(InvalidInputException.class, system("a", "dt(a) = r - a", 3), "outside the range");
        assertRefused(InvalidInputException.class, system("a", "dt(a) = 1 - a", 0), "depends on 'r'");
        assertRefused(InvalidInputException.class, system("a", "dt(a) = r - log(a)", 0), "not finite");
        assertRefused(
                SolveFailedException.class,
                system("a", "dt(a) = r - 1 - a^2", 0).initial("a", "0.3"),
                "no solution");
        assertRefused(
                SolveFailedException.class, system("a; b", "dt(a) = r*b - a; dt(b) = a - r*b", 0.5), "not isolated");
    }

    private static void assertRefused(Class<? extends LobattoException> type, Problem.Builder problem, String phrase) {
        String message =
                assertThrows(type, () -> Sketch.solve(problem, within(0, 1))).getMessage();
        assertTrue(message.contains(phrase), message);
    }
}

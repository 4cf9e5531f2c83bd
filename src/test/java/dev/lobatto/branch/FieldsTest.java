package dev.lobatto.branch;

import static dev.lobatto.branch.Diagrams.assertAt;
import static dev.lobatto.branch.Diagrams.counts;
import static dev.lobatto.problem.BranchPoint.Kind.AT;
import static dev.lobatto.problem.BranchPoint.Kind.BRANCH;
import static dev.lobatto.problem.BranchPoint.Kind.FOLD;
import static dev.lobatto.problem.BranchPoint.Kind.HOPF;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.problem.Branch;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Differential equations on each kind of axis. The parameter is r. */
class FieldsTest {
    private static final double PI = Math.PI;
    private static final double BRATU_FOLD = 3.51383071912516;

    private static Continuation within(double from, double to) {
        return Continuation.of("r", from, to);
    }

    private static Basis unit(int n) {
        return Basis.chebyshev(n).on(0, 1);
    }

    @Test
    void bratuByMatricesAndByIterations() {
        for (Solver.Method method : List.of(Solver.Method.AUTO, Solver.Method.ITERATIVE)) {
            var bratu = Sketch.of("u", "dt(u) = dxx(u) + r*exp(u)", "u(walls) = 0", unit(56))
                    .parameter("r", 1)
                    .report("middle", "u(x=0.5)")
                    .solver(Solver.auto().method(method));
            Solution diagram = Sketch.solve(bratu, within(1, 4).at(1));
            assertAt(diagram, FOLD, 1e-12, BRATU_FOLD);
            assertEquals(List.of(0, 1), counts(diagram.branches().getFirst()));
            assertEquals(0.1405392144004718, diagram.report("middle"), 1e-13);
            assertEquals(
                    4.091467246189260,
                    Diagrams.of(diagram, AT).getLast().solution().field("u").at(0.5),
                    1e-10);
        }
    }

    @Test
    void anOpenSizeGrowsUntilEveryPointIsResolved() {
        var bratu = Sketch.of(
                        "u",
                        "dxx(u) + r*exp(u) = 0",
                        "u(walls) = 0",
                        Basis.of(Basis.Family.CHEBYSHEV).on(0, 1))
                .parameter("r", 1);
        Solution diagram = Sketch.solve(bratu, within(1, 4).at(1));
        assertAt(diagram, FOLD, 1e-12, BRATU_FOLD);
        assertEquals(
                4.091467246189260,
                Diagrams.of(diagram, AT).getLast().solution().field("u").at(0.5),
                1e-10);
        assertEquals(List.of(), diagram.warnings());
    }

    @Test
    void aBranchEndsWhereItIsNoLongerResolved() {
        var front = Sketch.of("u", "dt(u) = r*dxx(u) - dx(u)", "u(x=0) = 0; u(x=1) = 1", unit(20))
                .parameter("r", 1);
        Solution diagram = Sketch.solve(front, within(1e-6, 1));
        assertTrue(diagram.branches().getFirst().endings().getFirst().contains("raise n"));
    }

    @Test
    void aFirstOrderSystemWithoutDynamics() {
        var pendulum = Sketch.of("u; v", "dx(u) = v; dx(v) = -r*sin(u)", "u(walls) = 0", unit(24))
                .parameter("r", 0);
        assertAt(Sketch.solve(pendulum, within(0, 50)), BRANCH, 1e-10, PI * PI, 4 * PI * PI);
    }

    /** Mode k oscillates where the trace of its 2 by 2 block vanishes. */
    @Test
    void brusselatorOnSines() {
        var reaction = Sketch.of(
                        "u; v",
                        "dt(u) = 0.008/r^2*dxx(u) + 4.45*u + 4*v + u^2*v; dt(v) = 0.004/r^2*dxx(v) - 5.45*u - 4*v - u^2*v",
                        "u(walls) = 0; v(walls) = 0",
                        Basis.sincos(96).on(0, 1))
                .parameter("r", 0.3);
        Solution diagram = Sketch.solve(reaction, within(0.3, 1.6));
        double first = PI * Math.sqrt(0.012 / 0.45);
        assertAt(diagram, HOPF, 1e-10, first, 2 * first, 3 * first);
        assertEquals(
                Math.sqrt(4 * 5.45 - 4.15 * 4.15),
                diagram.points().getLast().frequency().orElseThrow(),
                1e-9);
        assertEquals(List.of(0, 2, 4, 6), counts(diagram.branches().getFirst()));
    }

    /** The follower load of Beck's column: two frequencies meet, with no damping. */
    @Test
    void flutter() {
        var column = Sketch.of(
                        "w",
                        "dtt(w) + dxxxx(w) + r*dxx(w) = 0",
                        "w(x=0) = 0; dx(w)(x=0) = 0; dxx(w)(x=1) = 0; dxxx(w)(x=1) = 0",
                        unit(24))
                .parameter("r", 0);
        Solution diagram = Sketch.solve(column, within(0, 25));
        assertAt(diagram, HOPF, 1e-5, 20.05095);
        assertEquals(11.0156, diagram.points().getFirst().frequency().orElseThrow(), 1e-4);
        assertEquals(List.of(0, 2), counts(diagram.branches().getFirst()));
    }

    /** Translation doubles every eigenvalue of the flat state, and leaves a neutral mode on every pattern. */
    @Test
    void swiftHohenbergTracesEachPatternOnce() {
        for (Solver.Method method : List.of(Solver.Method.AUTO, Solver.Method.ITERATIVE)) {
            var rolls = Sketch.of(
                            "u",
                            "dt(u) = r*u - u - 2*dxx(u) - dxxxx(u) - u^3",
                            Basis.fourier(64).on(0, 8 * PI))
                    .parameter("r", -0.1)
                    .solver(Solver.auto().method(method));
            Solution diagram =
                    Sketch.solve(rolls, within(-0.1, 0.25).switching(1).at(0.01));
            assertAt(diagram, BRANCH, 1e-11, 0, Math.pow(1 - 0.75 * 0.75, 2));
            assertEquals(
                    List.of(List.of(0, 2, 4), List.of(0), List.of(2)),
                    diagram.branches().stream().map(Diagrams::counts).toList());
            assertEquals(
                    Math.sqrt(4 * 0.01 / 3 * 4 * PI),
                    Diagrams.of(diagram, AT).getLast().norm(),
                    1e-4);
        }
    }

    /** One cell starts to travel near r = 13, and ends on the branch of two cells, which must not be traced again. */
    @Test
    void kuramotoSivashinskyConservesItsMeanAndHasTravellingWaves() {
        var flame = Sketch.of(
                        "u",
                        "dt(u) + 4*dxxxx(u) + r*(dxx(u) + u*dx(u)) = 0",
                        Basis.fourier(40).on(0, 2 * PI))
                .parameter("r", 1);
        Solution diagram = Sketch.solve(flame, within(1, 20).switching(2));
        assertAt(diagram, BRANCH, 2e-3, 4, 13.005, 16, 16.14);
        assertEquals(3, diagram.branches().size());
        assertEquals(List.of("branch-ended", "free-constant"), Sketch.codes(diagram));
        assertTrue(diagram.warnings().getFirst().message().contains("travel"));
    }

    /** A wave of number k is born at r = k^2, and sheds its last growing modes at the Eckhaus limit 3 k^2 - 1/2. */
    @Test
    void ginzburgLandauHasAFreePhase() {
        var wave = Sketch.of(
                        "A",
                        "dt(A) = r*A + dxx(A) - abs(A)^2*A",
                        Basis.fourier(12).on(0, 2 * PI))
                .complex(true)
                .parameter("r", 4)
                .initial("A", "1.7*exp(i*x)");
        Solution diagram = Sketch.solve(wave, within(1.2, 4));
        assertAt(diagram, BRANCH, 1e-11, 2.5);
        assertEquals(List.of(2, 0), counts(diagram.branches().getFirst()));
    }

    /** The field w is defined only up to a constant. Mode k > 0 grows at the rate r - 1 - k^2. */
    @Test
    void aGuessThatOnlyDriftsIsNoSteadyState() {
        var rising = Sketch.of("u", "dt(u) = dxx(u) + dx(u)^2 + r", Basis.fourier(16))
                .parameter("r", 1);
        var failure = assertThrows(SolveFailedException.class, () -> Sketch.solve(rising, within(0, 2)));
        assertTrue(failure.getMessage().contains("are not steady"), failure::getMessage);
    }

    @Test
    void aFreeConstantIsNoMode() {
        var coupled = Sketch.of(
                        "u; w",
                        "dt(u) = dxx(u) - u - r*dxx(w) - u^3; -dxx(w) = u - mean(u)",
                        "dx(u)(walls) = 0; dx(w)(walls) = 0",
                        Basis.chebyshev(20).on(0, PI))
                .parameter("r", 0);
        Solution diagram = Sketch.solve(coupled, within(0, 6).switching(1));
        assertOn(diagram.branches().getFirst(), 2, 5);
        assertEquals(List.of(0, 1, 2), counts(diagram.branches().getFirst()));
    }

    private static void assertOn(Branch branch, double... parameters) {
        assertArrayEquals(
                parameters,
                branch.specialPoints().stream()
                        .mapToDouble(BranchPoint::parameter)
                        .toArray(),
                1e-9);
    }

    @Test
    void aConditionMayHaveDynamics() {
        // The wall value feeds back on itself: with u = x u(1) at rest, it is neutral at r = 1.
        var wall = Sketch.of(
                        "u", "dt(u) = dxx(u)", "u(x=0) = 0; dt(u)(x=1) = r*u(x=1) - dx(u)(x=1) - u(x=1)^3", unit(16))
                .parameter("r", 0);
        Solution diagram = Sketch.solve(wall, within(0, 2).switching(1).at(2));
        assertAt(diagram, BRANCH, 1e-12, 1);
        assertEquals(
                1, Math.abs(diagram.points().getLast().solution().field("u").at(1)), 1e-12);
    }

    @Test
    void onTheWholeLine() {
        var trap = Sketch.of("u", "dt(u) = dxx(u) - x^2*u + r*u - u^3", Basis.hermite(24))
                .parameter("r", 0);
        assertAt(Sketch.solve(trap, within(0, 6)), BRANCH, 1e-10, 1, 3, 5);
    }

    /** The soliton sqrt(2 r) sech(sqrt(r) x) may stand anywhere, and has one growing mode. */
    @Test
    void aPulseOnTheLineCanBeShifted() {
        var pulse = Sketch.of(
                        "u", "dt(u) = dxx(u) - r*u + u^3", Basis.rational(64).scale(4))
                .parameter("r", 1)
                .initial("u", "1.4*sech(x)");
        Solution diagram = Sketch.solve(pulse, within(1, 2).at(2));
        assertEquals(1, diagram.points().size());
        assertEquals(Math.sqrt(4 * Math.sqrt(2)), diagram.points().getFirst().norm(), 1e-7);
        assertEquals(List.of(1), counts(diagram.branches().getFirst()));
    }

    /** Nagumo's front has the speed sqrt(2) (1/2 - r). The condition that pins it must go to the speed. */
    @Test
    void aFrontWithItsSpeed() {
        var front = Sketch.of(
                        "u",
                        "dt(u) = dxx(u) + c*dx(u) + u*(1 - u)*(u - r)",
                        "u(x=-25) = 1; u(x=25) = 0; u(x=0) = 0.5",
                        Basis.chebyshev(112).on(-25, 25))
                .scalar("c")
                .parameter("r", 0.3)
                .initial("u", "(1 - tanh(x/3))/2")
                .solver(Solver.auto().method(Solver.Method.ITERATIVE));
        Solution diagram = Sketch.solve(front, within(0.25, 0.3).at(0.25));
        assertEquals(Math.sqrt(2) / 4, diagram.points().getFirst().values()[0], 1e-7);
    }

    /** The upper branch of Bratu's problem has no branch point, but a grid that is too coarse for its peak has. */
    @Test
    void aPeakEndsItsBranchBeforeTheGridInventsPoints() {
        var bratu = Sketch.of("u", "dt(u) = lap(u) + r*exp(u)", "u(walls) = 0", unit(16), unit(16))
                .parameter("r", 6.5);
        Solution diagram = Sketch.solve(bratu, within(0, 7));
        assertAt(diagram, FOLD, 1e-5, 6.808124423);
        assertAt(diagram, BRANCH, 0);
        assertTrue(Sketch.codes(diagram).contains("branch-ended"));
    }

    /** Of 192 modes, the pair that starts to grow is a thousand times faster than those nearest to zero. */
    @Test
    void aFastOscillationAmongSlowModes() {
        var ringing = Sketch.of(
                        "u; v; w",
                        "dt(u) = dxx(u) + r*u - 3000*v; dt(v) = dxx(v) + 3000*u + r*v; dt(w) = 0.01*dxx(w) - w",
                        "u(walls) = 0; v(walls) = 0; w(walls) = 0",
                        Basis.chebyshev(64).on(0, PI))
                .parameter("r", 0);
        assertAt(Sketch.solve(ringing, within(0, 2)), HOPF, 1e-8, 1);
    }

    /** The waves cos(20 x) and sin(20 x) grow at the rate r, and all others decay. */
    @Test
    void wavesThatGrowBeyondTheGridRaiseAnOpenSizeOrAWarning() {
        String rolls = "dt(u) = (r - 1)*u - dxx(u)/200 - dxxxx(u)/160000 - u^3";
        Continuation job = within(-0.01, 0.002).at(0.001);
        Solution periodic = Sketch.solve(
                Sketch.of("u", rolls, Basis.of(Basis.Family.FOURIER).on(0, 2 * PI))
                        .parameter("r", -0.01),
                job);
        Solution walled = Sketch.solve(
                Sketch.of(
                                "u",
                                rolls,
                                "u(walls) = 0; dxx(u)(walls) = 0",
                                Basis.of(Basis.Family.CHEBYSHEV).on(0, PI))
                        .parameter("r", -0.01),
                job);
        for (Solution diagram : List.of(periodic, walled)) {
            assertAt(diagram, BRANCH, 1e-10, 0);
            assertEquals(List.of(), diagram.warnings());
        }
        assertEquals(2, periodic.points().getLast().unstable());
        assertEquals(1, walled.points().getLast().unstable());
        Solution coarse = Sketch.solve(
                Sketch.of("u", rolls, Basis.fourier(16).on(0, 2 * PI)).parameter("r", -0.01), job);
        assertTrue(
                coarse.warnings().getFirst().message().contains("waves of length 3.1e-01"),
                coarse.warnings()::toString);
    }

    /** The long waves are the least damped of those on the grid. Turing's band opens at r = (1 + 2/sqrt(8))^2 = 2.914. */
    @Test
    void aDistantBandOfGrowthIsNamedOnlyIfItOpens() {
        var turing = Sketch.of(
                        "u; v",
                        "dt(u) = 1e-4*dxx(u) + 2 - (r + 1)*u + u^2*v; dt(v) = 8e-4*dxx(v) + r*u - u^2*v",
                        Basis.fourier(8).on(0, 2 * PI))
                .parameter("r", 2)
                .initial("u", "2")
                .initial("v", "1");
        assertEquals(List.of(), Sketch.codes(Sketch.solve(turing, within(2, 2.91))));
        assertEquals(List.of("under-resolved"), Sketch.codes(Sketch.solve(turing, within(2, 2.92))));
    }

    /** Every wave grows while it travels, but leaves through the wall. */
    @Test
    void wavesThatAreCarriedOutRaiseNoWarning() {
        var stream = Sketch.of("u", "dt(u) = -dx(u) + r*u - u^3", "u(x=0) = 0.1", unit(20))
                .parameter("r", 0);
        assertEquals(List.of(), Sketch.solve(stream, within(0, 1)).warnings());
    }

    /** The front stands at x = r, but a coarse grid pins it to its points. */
    @Test
    void foldsOfACoarseGridAreNamed() {
        var front = Sketch.of(
                        "u",
                        "dt(u) = 0.002*dxx(u) + (u + 0.05*(x - r))*(1 - u^2)",
                        "u(x=-1) = -1; u(x=1) = 1",
                        Basis.chebyshev(40))
                .parameter("r", 0)
                .initial("u", "tanh(x/0.063)");
        Solution diagram = Sketch.solve(front, within(-0.06, 0.06));
        assertTrue(
                diagram.warnings().getLast().message().contains("and 3 more, may belong to the grid alone"),
                diagram.warnings()::toString);
    }

    /** No node sees these, and the state is zero where they stand, or their amplitude is at the start. */
    @Test
    void featuresBetweenTheNodesAreNamed() {
        for (String terms : List.of(
                "-u + 1 + r*exp(-((x - 0.37)/0.001)^2)",
                "(r - 0.5 + 100*exp(-((x - 0.37)/0.002)^2))*u - u^3",
                "250000*(3*r*sech((x - 0.37)/0.002)^2 - 1)*u - u^3")) {
            var narrow = Sketch.of("u", "dt(u) = dxx(u) + " + terms, "dn(u)(walls) = 0", unit(16))
                    .parameter("r", 0);
            assertTrue(Sketch.codes(Sketch.solve(narrow, within(0, 1))).contains("under-resolved"), terms);
        }
    }

    @Test
    void aSmallFieldMustBalanceBesideALargeOne() {
        var pair = Sketch.of(
                        "u; v",
                        "dxx(u) + 1e-9*(r + cos(x)) = 0; dt(v) = dxx(v) - v + 1e12",
                        "mean(u) = 0",
                        Basis.fourier(16).on(0, 2 * PI))
                .parameter("r", 0);
        String warnings = Sketch.solve(pair, within(0, 1)).warnings().toString();
        assertTrue(warnings.contains("does not balance"), warnings);
    }

    @Test
    void aSquareHasADoubleEigenvalue() {
        var square = Sketch.of(
                        "u",
                        "dt(u) = lap(u) + r*u - u^3",
                        "u(walls) = 0",
                        Basis.chebyshev(16).on(0, PI),
                        Basis.chebyshev(16).on(0, PI))
                .parameter("r", 1);
        Solution diagram = Sketch.solve(square, within(1, 5.3).switching(1));
        assertAt(diagram, BRANCH, 1e-8, 2, 5);
        assertEquals(List.of(0, 1, 3), counts(diagram.branches().getFirst()));
        assertEquals(6, diagram.branches().size());
    }
}

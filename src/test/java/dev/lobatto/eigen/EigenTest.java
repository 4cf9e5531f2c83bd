package dev.lobatto.eigen;

import static java.lang.Math.PI;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.field.Complex;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.SweepPlan;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EigenTest {
    private static final Eigen S = Eigen.of("s");
    private static final Basis OPEN = Basis.of(Basis.Family.CHEBYSHEV).on(0, PI);

    private static Problem.Builder on(Basis basis, String equation, String... conditions) {
        return Problem.builder()
                .axis("x", basis)
                .unknown("u")
                .equation(equation)
                .condition(conditions);
    }

    private static Problem.Builder string(int n) {
        return on(OPEN.size(n), "-dxx(u) = s*u", "u(walls) = 0");
    }

    static Solution solve(Problem.Builder problem, Eigen job) {
        try (ProblemPlan plan = Lobatto.planEigen(problem.build(), job)) {
            return plan.execute(Inputs.none());
        }
    }

    static void assertReal(Solution solution, double tolerance, double... expected) {
        assertEquals(List.of(), solution.warnings());
        assertEquals(expected.length, solution.eigenvalues().size());
        for (int k = 0; k < expected.length; k++) {
            assertEquals(
                    expected[k], solution.eigenvalues().get(k).re(), tolerance * Math.max(1, Math.abs(expected[k])));
            assertEquals(0, solution.eigenvalues().get(k).im(), 0);
        }
    }

    private static void assertWarns(Solution solution, String words) {
        assertTrue(
                solution.warnings().stream()
                        .anyMatch(w -> w.code().equals(Warning.UNDER_RESOLVED)
                                && w.message().contains(words)),
                solution.warnings().toString());
    }

    @ParameterizedTest
    @ValueSource(ints = {40, 1000})
    void stringHasRealScaledModesAndReports(int n) {
        Solution solution = solve(string(n).report("pitch", "sqrt(s)").report("ratio", "u(x=1)/u(x=2)"), S.count(4));
        assertReal(solution, 1e-13, 1, 4, 9, 16);
        assertEquals(3, solution.modes().get(2).report("pitch"), 1e-13);
        assertEquals(Math.sin(1) / Math.sin(2), solution.report("ratio"), 1e-13);
        assertEquals(Math.sin(1.4), solution.modes().get(1).field("u").at(0.7), 1e-2);
    }

    @Test
    void everyEigenvalueThatIsReportedIsRight() {
        Solution solution = solve(string(64), S.count(64));
        int found = solution.eigenvalues().size();
        assertTrue(found > 24 && found < 40, found + " survivors");
        IntStream.rangeClosed(1, found)
                .forEach(k -> assertEquals(1, solution.eigenvalues().get(k - 1).re() / (k * k), 2e-6));
        assertWarns(solution, "only " + found);
    }

    @Test
    void aTargetMayBeAnEigenvalue() {
        assertReal(solve(string(300), S.count(3).near(2500, 0)), 1e-13, 2500, 2401, 2601);
        assertReal(solve(on(OPEN.size(32), "-dxx(u) = s*u", "dx(u)(walls) = 0"), S.count(3)), 1e-13, 0, 1, 4);
    }

    @Test
    void unitsDoNotMatter() {
        Solution tiny = solve(on(OPEN.size(32).on(0, 1e-9), "-1e-38*dxx(u) = s*u", "dx(u)(walls) = 0"), S.count(3));
        assertEquals(0, tiny.eigenvalues().get(0).re(), 1e-32);
        assertEquals(4e-20 * PI * PI, tiny.eigenvalues().get(2).re(), 1e-31);
    }

    @Test
    void theSizeGrowsUntilAHighModeIsResolved() {
        assertReal(solve(on(OPEN, "-dxx(u) = s*u", "u(walls) = 0"), S.near(4e6 + 1, 0)), 1e-13, 4e6);
    }

    @Test
    void aCoefficientMayNeedHundredsOfTerms() {
        // The levels of the Poeschl-Teller well.
        Problem.Builder well = on(Basis.chebyshev(400).on(-20, 20), "-dxx(u) - 6*sech(x)^2*u = s*u", "u(walls) = 0");
        assertReal(solve(well, S.count(2).near(-4, 0)), 1e-12, -4, -1);
    }

    @Test
    void aFullBandKeepsConditionsOnHighDerivatives() {
        // Both rigid motions of a free beam have s = 1, whatever its stiffness.
        Problem.Builder beam = on(
                Basis.chebyshev(300), "(2 + sech(8*x))*dxxxx(u) + u = s*u", "dxx(u)(walls) = 0", "dxxx(u)(walls) = 0");
        assertReal(solve(beam, S.count(2)), 1e-11, 1, 1);
    }

    @Test
    void boundStatesAreFoundWithoutResolvingTheContinuumBesideThem() {
        Problem.Builder well = on(Basis.rational(200).scale(3), "-dxx(u) - 6*sech(x)^2*u = s*u");
        assertReal(solve(well, S.count(2).near(-5, 0)), 1e-10, -4, -1);
    }

    @Test
    void onlyAConjugateThatStandsInTheTextIsBlamed() {
        assertReal(solve(on(OPEN.size(48), "exp(10*x)*(dxx(u) + s*u) = 0", "u(walls) = 0"), S), 1e-9, 1);
        assertReal(solve(on(OPEN.size(24), "-dxx(u) = s*conj(conj(u))", "u(walls) = 0"), S), 1e-13, 1);
        Problem.Builder hidden = string(16)
                .define("c", "conj(u)")
                .unknown("v")
                .equation("dxx(v) = c")
                .condition("v(walls) = 0");
        String message = assertThrows(InvalidInputException.class, () -> solve(hidden, S))
                .getMessage();
        assertTrue(message.contains("equations[1]") && message.contains("conj"), message);
    }

    @Test
    void periodicAndSineAxesGiveMultiplicities() {
        for (int n : new int[] {16, 511}) {
            Solution ring = solve(on(Basis.fourier(n).on(0, 2 * PI), "-dxx(u) = s*u"), S.count(5));
            assertReal(ring, 1e-13, 0, 1, 1, 4, 4);
            double[] first = ring.modes().get(1).field("u").values();
            double[] second = ring.modes().get(2).field("u").values();
            assertEquals(
                    0,
                    IntStream.range(0, n).mapToDouble(i -> first[i] * second[i]).sum(),
                    1e-10);
        }
        Problem.Builder square =
                on(Basis.sincos(24).on(0, PI), "-lap(u) = s*u", "u(walls) = 0").axis("y", OPEN.size(24));
        assertReal(solve(square, S.count(6)), 1e-12, 2, 5, 5, 8, 10, 10);
    }

    @Test
    void mathieuCharacteristicValues() {
        // Abramowitz and Stegun, table 20.1, q = 5: a0, b1, a1, b2.
        Problem.Builder mathieu = on(Basis.fourier(48).on(0, 2 * PI), "dxx(u) - 10*cos(2*x)*u = s*u");
        Solution solution = solve(mathieu, S.count(4).which(Eigen.Which.LARGEST_REAL));
        assertReal(solution, 1e-8, 5.80004602, 5.79008060, -1.85818754, -2.09946045);
    }

    @Test
    void orrSommerfeldHasNoSpuriousGrowth() {
        Solution solution = solve(poiseuille(100), S.count(2).which(Eigen.Which.LARGEST_IMAG));
        assertEquals(List.of(), solution.warnings());
        assertEquals(0.237526488820478, solution.eigenvalues().get(0).re(), 1e-12);
        assertEquals(0.00373967062298133, solution.eigenvalues().get(0).im(), 1e-12);
        assertEquals(-0.03516728, solution.eigenvalues().get(1).im(), 1e-8);
    }

    @Test
    void theOneGrowingWaveOfAChannelIsFoundAmongAllWavenumbers() {
        Problem.Builder channel = Problem.builder()
                .axis("x", Basis.fourier(8).on(0, 2 * PI))
                .axis("y", Basis.chebyshev(64))
                .unknown("u")
                .equation("s*lap(u) + (1 - y^2)*dx(lap(u)) + 2*dx(u) = lap(lap(u))/10000")
                .condition("u(walls) = 0", "dy(u)(walls) = 0");
        Solution solution = solve(channel, S.count(2).which(Eigen.Which.LARGEST_REAL));
        assertEquals(0.00373967, solution.eigenvalues().get(1).re(), 1e-7);
        assertEquals(0.23752649, solution.eigenvalues().get(0).im(), 1e-7);
    }

    @Test
    void aLargeProblemIsSurveyedCoarselyAndSaysSo() {
        Problem.Builder well = on(OPEN.size(3000), "dxx(u) + 1000*u = s*u", "u(walls) = 0");
        Solution solution = solve(well, S.count(2).which(Eigen.Which.LARGEST_REAL));
        assertEquals(996, solution.eigenvalues().get(1).re(), 1e-10);
        assertEquals("incomplete-search", solution.warnings().getFirst().code());
    }

    @Test
    void aDeepLevelIsFoundByIterationFarFromAllOthers() {
        Problem.Builder well = on(Basis.fourier(1800).on(-PI, PI), "-dxx(u) - 1800*sech(30*x)^2*u = s*u");
        List<Complex> levels = solve(well, S.count(2).smallestReal()).eigenvalues();
        assertEquals(-900, levels.getFirst().re(), 1e-9);
        // The well reflects nothing: the next mode is tanh(30 x) cos(k x) + k/30 sin(k x), which vanishes at pi.
        double k = Math.sqrt(levels.getLast().re());
        assertEquals(0, 30 * Math.cos(k * PI) + k * Math.sin(k * PI), 1e-8);
    }

    @Test
    void aSpectrumThatIsUnboundedAheadIsNotCutOffInSilence() {
        assertWarns(solve(string(32), S.which(Eigen.Which.LARGEST_REAL)), "comes before");
    }

    @Test
    void quadraticProblemWithTheEigenvalueInACondition() {
        // A string on a dashpot: exp(2 s pi) = -1/3, so s = -log(3)/(2 pi) + i (k + 1/2).
        for (int n : new int[] {32, 200}) {
            Problem.Builder damped =
                    on(OPEN.size(n), "s^2*u = dxx(u)", "u(x=0) = 0", "dx(u)(x=pi) + 0.5*s*u(x=pi) = 0");
            Solution solution = solve(damped, S.count(4));
            double[] frequencies = {0.5, -0.5, 1.5, -1.5};
            for (int k = 0; k < 4; k++) {
                assertEquals(
                        -Math.log(3) / (2 * PI), solution.eigenvalues().get(k).re(), 1e-13);
                assertEquals(frequencies[k], solution.eigenvalues().get(k).im(), 1e-13);
            }
            assertTrue(solution.field("u").isComplex());
        }
    }

    @Test
    void steklovProblemHasOnlyTwoEigenvalues() {
        Solution solution = solve(on(OPEN.size(24), "dxx(u) = u", "dn(u)(walls) = s*u(walls)"), S.count(3));
        assertEquals(2, solution.eigenvalues().size());
        assertEquals(Math.tanh(PI / 2), solution.eigenvalues().get(0).re(), 1e-14);
        assertEquals(1 / Math.tanh(PI / 2), solution.eigenvalues().get(1).re(), 1e-14);
    }

    @Test
    void onsetOfConvectionInPrimitiveVariables() {
        Problem.Builder layer = Problem.builder()
                .axis("x", Basis.fourier(8).on(0, 2 * PI / 3.1163236))
                .axis("z", Basis.chebyshev(24).on(0, 1))
                .unknown("u", "w", "p", "T")
                .equation("lap(u) = dx(p)", "lap(w) + s*T = dz(p)", "dx(u) + dz(w) = 0", "lap(T) + w = 0")
                .condition("u(walls) = 0", "w(walls) = 0", "T(walls) = 0", "mean(p) = 0");
        assertReal(solve(layer, S.count(2)), 1e-9, 1707.761777, 1707.761777);
    }

    @Test
    void plainNumbersWithAConstraint() {
        Problem.Builder matrix =
                Problem.builder().unknown("a", "b", "f").equation("2*a + f = s*a", "6*b - f = s*b", "a = b");
        Solution solution = solve(matrix, S.count(3));
        assertEquals(1, solution.eigenvalues().size());
        assertEquals(4, solution.eigenvalues().getFirst().re(), 1e-14);
        assertEquals(2, solution.field("f").at(), 1e-14);
        assertFalse(solution.warnings().isEmpty());
    }

    @Test
    void sweeps() {
        Problem problem = on(OPEN.size(24), "-dxx(u) + q*u = s*u", "u(walls) = 0")
                .parameter("q", 0)
                .build();
        try (SweepPlan plan = Lobatto.planSweep(problem, S, Sweep.over("q", -1, 0, 2.5))) {
            for (Member member : plan.execute()) {
                assertEquals(
                        1 + member.parameters().get("q"),
                        member.summary().eigenvalues().getFirst().re(),
                        1e-13);
            }
        }
    }

    @Test
    void refusalsNameTheCause() {
        assertRefused("linear in its unknowns", "-dxx(u) + u^3 = s*u", "u(walls) = 0");
        assertRefused("homogeneous", "-dxx(u) = s*u", "u(x=0) = 0", "u(x=pi) = 1");
        assertRefused("polynomial", "-dxx(u) = exp(s)*u", "u(walls) = 0");
        assertRefused("multiplies no unknown", "-dxx(u) = u", "u(walls) = 0");
        assertRefused("in place of dt(u)", "dt(u) = dxx(u)", "u(walls) = 0");
        assertRefused("conj", "-dxx(u) + conj(u) = s*u", "u(walls) = 0");
        assertRefused("conj", "-dxx(u) = re(s)*u", "u(walls) = 0");
        assertRefused("too few", "-dxx(u) = s*u", "u(x=0) = 0");
        String message = assertThrows(SolveFailedException.class, () -> solve(poiseuille(16), S))
                .getMessage();
        assertTrue(message.contains("raise n"), message);
    }

    private static void assertRefused(String words, String equation, String... conditions) {
        String message = assertThrows(
                        InvalidInputException.class, () -> solve(on(OPEN.size(16), equation, conditions), S))
                .getMessage();
        assertTrue(message.contains(words), message);
    }

    private static Problem.Builder poiseuille(int n) {
        String equation = "(1 - x^2 - s)*(dxx(u) - u) + 2*u = (dxxxx(u) - 2*dxx(u) + u)/(i*10000)";
        return on(Basis.chebyshev(n), equation, "u(walls) = 0", "dx(u)(walls) = 0")
                .complex(true);
    }
}

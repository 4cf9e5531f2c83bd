package dev.lobatto.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** An automatic size foresees where it will end. */
class AdaptiveResolutionTest {
    private static final Basis AUTOMATIC = Basis.of(Basis.Family.CHEBYSHEV).on(0, 1);

    private static Convergence law(String function) {
        Solution solution = Sketch.steady(Sketch.of("u", "u = " + function, Basis.chebyshev(257)));
        return Convergence.of(solution, List.of(), List.of("u"), "x", false).orElseThrow();
    }

    @Test
    void theLawOfASpectrumIsThatOfTheory() {
        Convergence kink = law("abs(x - 0.3)^3");
        assertTrue(kink.algebraic());
        assertEquals(4, kink.order(), 0.3);
        assertEquals("x = 0.3", kink.singularity("x"));
        assertEquals("x = -1", law("(1 + x)^0.75").singularity("x"));
        // Poles at 0.02 i and its conjugate make the modes fall as exp(-0.02 k).
        Convergence poles = law("1/(1 + (x/0.02)^2)");
        assertEquals(Math.log(1e14) / 0.02, 257 * poles.growthFor(1e-14, "x"), 150);
    }

    @Test
    void algebraicConvergenceStopsEarlyWithItsPlaceAndItsError() {
        // The solution is |x - 0.3|^2.5 + 1.
        String equation = "-dxx(u) + abs(x - 0.3)*u = -3.75*abs(x - 0.3)^0.5 + abs(x - 0.3)^3.5 + abs(x - 0.3)";
        Solution solution =
                Sketch.steady(Sketch.of("u", equation, "u(x=0) = 0.3^2.5 + 1; u(x=1) = 0.7^2.5 + 1", AUTOMATIC));
        String message = solution.warnings().getLast().message();
        assertTrue(message.contains("n = 513") && message.contains("near x = 0.3."), message);
        Matcher estimate = Pattern.compile("estimated at (\\S+)\\. ").matcher(message);
        assertTrue(estimate.find(), message);
        double ratio = Double.parseDouble(estimate.group(1))
                / Math.abs(solution.field("u").at(0.3) - 1);
        assertTrue(ratio > 0.5 && ratio < 100, message);
    }

    /** Michalke (1964) gives the growth rate 0.0949 for the tanh shear layer at k = 0.4446. */
    @Test
    void dearEigenvaluesAreConfirmedByASmallStep() {
        String equation = "((1 + tanh(x))/2 - c)*(dxx(v) - 0.4446^2*v) = dxx(tanh(x)/2)*v";
        Solution solution = Sketch.solve(
                Sketch.of("v", equation, Basis.of(Basis.Family.RATIONAL)),
                Eigen.of("c").count(1).which(Eigen.Which.LARGEST_IMAG));
        assertEquals(List.of(), solution.warnings());
        assertEquals(0.0949, 0.4446 * solution.eigenvalues().getFirst().im(), 1e-4);
        assertTrue(solution.field("v").nodes("x").length < 257);
    }

    /** The characteristics of a sine first cross at t = 1, in the middle of the range. */
    @Test
    void aShockEndsTheGrowthAndIsLocated() {
        Basis ring = Basis.of(Basis.Family.FOURIER).on(0, 2 * Math.PI);
        Solution solution =
                Sketch.solve(Sketch.of("u", "dt(u) + u*dx(u) = 0", ring).initial("u", "sin(x)"), Time.until(1));
        String message = solution.warnings().getLast().message();
        assertTrue(message.contains("t = 1.00") && message.contains("near x = 3.1"), message);
        assertTrue(solution.field("u").nodes("x").length <= 4096, message);
        assertEquals(Math.sin(1), solution.field("u").at(1 + Math.sin(1)), 1e-3);
    }

    @Test
    void theFinerModesShowWhichSizeIsEnough() {
        // sin(300 x) on [0, pi] has about 471 + 70 Chebyshev coefficients, between two sizes of the doubling.
        Solution solution = Sketch.solve(
                Sketch.of("u", "-dxx(u) = s*u", "u(walls) = 0", AUTOMATIC.on(0, Math.PI)),
                Eigen.of("s").near(90001, 0));
        assertEquals(List.of(), solution.warnings());
        assertEquals(90000, solution.eigenvalues().getFirst().re(), 1e-8);
        assertTrue(solution.field("u").nodes("x").length < 700);
    }

    @Test
    void aThinLayerIsNotTakenForASingularity() {
        Solution solution = Sketch.steady(
                Sketch.of("u", "1e-7*dxx(u) + (x - 0.4)*dx(u) = 0", "u(x=0) = -1; u(x=1) = 1", AUTOMATIC));
        assertEquals(List.of(), solution.warnings());
        assertEquals(0.6826894921370859, solution.field("u").at(0.4 + Math.sqrt(1e-7)), 1e-6);
    }

    @Test
    void aCancelledRunKeepsTheLastFinishedSize() {
        List<Solution> kept = new ArrayList<>();
        Observer impatient = new Observer() {
            private int sizes;

            @Override
            public void progress(double fraction) {
                sizes++;
            }

            @Override
            public void saved(Solution solution) {
                kept.add(solution);
            }

            @Override
            public boolean isCancelled() {
                return sizes > 4;
            }
        };
        try (var plan = Lobatto.plan(
                Sketch.of("u", "-dxx(u) = x^-0.9", "u(walls) = 0", AUTOMATIC).build(), Steady.state())) {
            assertThrows(CancellationException.class, () -> plan.execute(Inputs.none(), impatient));
        }
        assertEquals(1, kept.size());
        assertEquals(
                (0.5 - Math.pow(0.5, 1.1)) / 0.11, kept.getFirst().field("u").at(0.5), 1e-3);
        assertTrue(kept.getFirst().warnings().getLast().message().contains("interrupted"));
    }
}

package dev.lobatto.linalg.newton;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.linalg.newton.NewtonIteration.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class NewtonIterationTest {
    private static final NewtonOptions PLAIN = NewtonOptions.of(1e-14, 40);
    private static final NewtonOptions DAMPED = PLAIN.damped(1e-5);

    /** One equation. Where its slope vanishes the correction is zero, as that of a pseudo-inverse is. */
    private static final class Scalar implements NonlinearSystem<RuntimeException> {
        final DoubleUnaryOperator function;
        final DoubleUnaryOperator derivative;
        final List<Double> path = new ArrayList<>();
        double value;
        double slope;
        int jacobians;
        double root;

        Scalar(DoubleUnaryOperator function, DoubleUnaryOperator derivative) {
            this.function = function;
            this.derivative = derivative;
        }

        Verdict from(double guess, NewtonOptions options) {
            double[] x = {guess};
            Verdict verdict = new NewtonIteration(1, options).solve(this, x);
            root = x[0];
            return verdict;
        }

        @Override
        public double residual(double[] x) {
            value = function.applyAsDouble(x[0]);
            return Math.abs(value);
        }

        @Override
        public void linearize(double[] x) {
            slope = derivative.applyAsDouble(x[0]);
            jacobians++;
        }

        @Override
        public boolean solve(double[] x, double[] correction) {
            correction[0] = slope == 0 ? 0 : value / slope;
            return slope != 0;
        }

        @Override
        public double size(double[] correction, double[] x) {
            return Math.abs(correction[0]);
        }

        @Override
        public void moved(double[] x, double[] correction) {
            path.add(x[0]);
        }
    }

    private static Scalar squareRootOf(double square) {
        return new Scalar(x -> x * x - square, x -> 2 * x);
    }

    @Test
    void eachErrorIsTheSquareOfTheLastOverTwiceTheIterate() {
        for (NewtonOptions options : List.of(PLAIN, DAMPED)) {
            Scalar system = squareRootOf(2);
            assertEquals(Verdict.CONVERGED, system.from(3, options));
            assertEquals(Math.sqrt(2), system.root, 4e-16);
            for (int k = 0; k < 4; k++) {
                double x = system.path.get(k);
                assertEquals(Math.pow(x - Math.sqrt(2), 2) / (2 * x), system.path.get(k + 1) - Math.sqrt(2), 1e-15);
            }
        }
    }

    @Test
    void dampingReachesTheRootFromWhichFullStepsFlee() {
        Scalar system = new Scalar(x -> Math.atan(x - 1), x -> 1 / (1 + (x - 1) * (x - 1)));
        assertFalse(system.from(10, PLAIN).isSolved());
        assertEquals(Verdict.DIVERGED, system.from(10, PLAIN.divergingAbove(1)));
        assertEquals(Verdict.CONVERGED, system.from(10, DAMPED));
        assertEquals(1, system.root, 1e-15);
    }

    @Test
    void dampingStaysWhereTheEquationIsDefined() {
        Scalar system = new Scalar(Math::log, x -> 1 / x);
        assertEquals(Verdict.BROKE_DOWN, system.from(10, PLAIN));
        assertEquals(Verdict.CONVERGED, system.from(10, DAMPED));
        assertEquals(1, system.root, 1e-15);
    }

    @Test
    void anEquationWithoutARootIsNeverSolved() {
        assertEquals(Verdict.UNFINISHED, squareRootOf(-1).from(0.7, PLAIN));
        assertEquals(Verdict.DIVERGED, squareRootOf(-1).from(0.7, DAMPED));
    }

    @Test
    void aSmallCorrectionFromASingularJacobianProvesNothing() {
        assertEquals(Verdict.BROKE_DOWN, squareRootOf(2).from(0, PLAIN));
        assertEquals(Verdict.BROKE_DOWN, squareRootOf(2).from(0, DAMPED));
        assertEquals(Verdict.CONVERGED, squareRootOf(0).from(0, PLAIN));
    }

    @Test
    void aNearlySingularJacobianDoesNotCarryASolutionOff() {
        Scalar system = new Scalar(x -> x == 1 ? 1e-9 : 1e-17, x -> x == 1 ? 1 : 1e-16);
        assertEquals(Verdict.STALLED, system.from(1, PLAIN));
        assertEquals(1 - 1e-9, system.root);
    }

    @Test
    void chordStepsKeepAGoodJacobianAndReplaceABadOne() {
        for (double slope : new double[] {2.83, 20, -1, Double.NaN}) {
            Scalar system = squareRootOf(2);
            system.slope = slope;
            assertEquals(Verdict.CONVERGED, system.from(1.41, PLAIN.reusingJacobianBelow(0.05)));
            assertEquals(Math.sqrt(2), system.root, 2e-14);
            assertEquals(slope == 2.83, system.jacobians == 0);
        }
    }

    @Test
    void noiseInTheResidualStallsItOnlyBelowTheLevelAllowed() {
        for (NewtonOptions options : List.of(PLAIN, DAMPED)) {
            Random random = new Random(1);
            Scalar system = new Scalar(x -> x * x - 2 + 1e-10 * random.nextGaussian(), x -> 2 * x);
            assertEquals(Verdict.STALLED, system.from(3, options));
            assertEquals(Math.sqrt(2), system.root, 1e-9);
            assertTrue(system.jacobians < 12);
            assertFalse(system.from(3, options.withNoise(1e-14)).isSolved());
        }
    }
}

package dev.lobatto.branch.trace;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CorrectorTest {
    private static final Scales UNITS = new Scales(1, 1, 1);

    /** Along the line p = 0 this is Heron's method for the root of 1, whose error e becomes e^2 / 2x. */
    @Test
    void eachCorrectionSquaresTheError() throws StepFailure {
        SmallEquations circle = SmallEquations.circle();
        circle.solvers(false).corrector().across(new Point(new double[] {1.5, 0}, new double[] {0, 1}), UNITS);
        for (int step = 0; step < 4; step++) {
            double x = circle.visited.get(step)[0];
            assertEquals((x - 1) * (x - 1) / (2 * x), circle.visited.get(step + 1)[0] - 1, 1e-15);
        }
    }

    @Test
    void itPassesAFoldInThePlaneOfTheGuessAndKeepsTheDirection() throws StepFailure {
        Point guess = new Point(new double[] {-0.6, 1.1}, new double[] {-1, 0});
        Point point = SmallEquations.circle().solvers(false).corrector().across(guess, UNITS);
        assertArrayEquals(new double[] {-0.6, 0.8}, point.z(), 1e-15);
        assertArrayEquals(new double[] {-0.8, -0.6}, point.tangent(), 1e-14);
    }

    @Test
    void beyondAFoldItAsksForAShorterStep() {
        Corrector corrector = SmallEquations.circle().solvers(false).corrector();
        assertFalse(assertThrows(StepFailure.class, () -> corrector.atParameter(new double[] {0.3, 1.1}, UNITS))
                .isFatal());
    }

    /** Full steps on the arctangent diverge from 1.4 away. A root at zero must be found exactly, since it has no scale. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 2})
    void dampingBringsAFarGuessHome(double root) throws StepFailure {
        SmallEquations arctangent = new SmallEquations(1, z -> new double[] {Math.atan(z[0] - z[1])}, z -> {
            double slope = 1 / (1 + Math.pow(z[0] - z[1], 2));
            return new double[][] {{slope, -slope}};
        });
        double[] z = arctangent.solvers(false).corrector().fromAfar(new double[] {30, root}, UNITS, () -> {});
        assertArrayEquals(new double[] {root, root}, z, 1e-14 * root);
        assertTrue(arctangent.visited.size() < 15, "no other strategy was needed");
    }
}

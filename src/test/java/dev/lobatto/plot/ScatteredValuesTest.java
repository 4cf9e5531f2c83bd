package dev.lobatto.plot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;

class ScatteredValuesTest {
    private final Random random = new Random(3);
    private final double[] x = random.doubles(900).toArray();
    private final double[] y = random.doubles(900).toArray();

    private ScatteredValues of(DoubleBinaryOperator function) {
        double[] values = new double[x.length];
        Arrays.setAll(values, i -> function.applyAsDouble(x[i], y[i]));
        return new ScatteredValues(x, y, values);
    }

    @Test
    void aQuadraticIsExactAndAZeroContourLiesWhereItShould() {
        ScatteredValues saddle = of((a, b) -> 1 + 2 * a - 3 * a * b);
        ScatteredValues bowl = of((a, b) -> Math.hypot(a - 0.5, b - 0.5) - 0.4);
        for (double angle = 0; angle < 6.3; angle += 0.05) {
            double a = 0.5 + 0.4 * Math.cos(angle);
            double b = 0.5 + 0.4 * Math.sin(angle);
            assertEquals(1 + 2 * a - 3 * a * b, saddle.at(a, b), 1e-6);
            assertEquals(0, bowl.at(a, b), 5e-4);
        }
        assertEquals(Math.hypot(x[5] - 0.5, y[5] - 0.5) - 0.4, bowl.at(x[5], y[5]));
    }

    @Test
    void thereIsNoValueWhereMembersFailedOrWhereThereAreNone() {
        ScatteredValues half = of((a, b) -> a < 0.5 ? b : Double.NaN);
        assertEquals(0.3, half.at(0.45, 0.3), 1e-6);
        assertTrue(Double.isNaN(half.at(0.6, 0.3)));
        Arrays.setAll(x, i -> x[i] / 2);
        assertTrue(Double.isNaN(of((_, b) -> b).at(0.7, 0.3)));
    }
}

package dev.lobatto.field.series;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class TimeInterpolationTest {
    private final SplittableRandom random = new SplittableRandom(1);

    private double[] unevenTimes(int count) {
        double[] times = new double[count];
        Arrays.setAll(times, i -> i + random.nextDouble(0.6));
        return times;
    }

    private static double at(double[] times, double[] values, double time, int order) {
        TimeInterpolation interpolation = new TimeInterpolation(times);
        int first = interpolation.weigh(time, order);
        double sum = 0;
        for (int j = 0; j < interpolation.weights().length; j++) {
            sum += interpolation.weights()[j] * values[first + j];
        }
        return sum;
    }

    @Test
    void powersAndTheirDerivativesAreExact() {
        for (int count = 2; count < 10; count++) {
            double[] times = unevenTimes(count);
            int degree = Math.min(4, count - 1);
            double[] values = Arrays.stream(times).map(t -> Math.pow(t, degree)).toArray();
            for (int trial = 0; trial < 20; trial++) {
                double time = random.nextDouble(times[0], times[count - 1]);
                for (int order = 0, factor = 1; order <= 4; factor *= degree - order++) {
                    assertEquals(factor * Math.pow(time, degree - order), at(times, values, time, order), 1e-7);
                }
            }
        }
    }

    @Test
    void anyRecordsAreMetWithThreeContinuousDerivatives() {
        double[] times = unevenTimes(12);
        double[] values = random.doubles(12).toArray();
        for (int i = 1; i < 11; i++) {
            assertEquals(values[i], at(times, values, times[i], 0), 1e-13);
            for (int order = 0; order <= 3; order++) {
                assertEquals(
                        at(times, values, Math.nextDown(times[i]), order), at(times, values, times[i], order), 1e-9);
                double inside = times[i] + 0.1;
                double slope =
                        (at(times, values, inside + 1e-6, order) - at(times, values, inside - 1e-6, order)) / 2e-6;
                assertEquals(slope, at(times, values, inside, order + 1), 1e-5 * (1 + Math.abs(slope)));
            }
        }
    }
}

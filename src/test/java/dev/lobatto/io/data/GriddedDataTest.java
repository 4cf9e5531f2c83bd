package dev.lobatto.io.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.basis.Basis;
import dev.lobatto.field.series.AxisMatch;
import dev.lobatto.field.series.KnownValues;
import dev.lobatto.io.data.StoredArray.Extent;
import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GriddedDataTest {
    private static final double[] POINTS = sequence(401, i -> i / 200.0 - 1);

    private static double[] sequence(int count, IntToDoubleFunction term) {
        return IntStream.range(0, count).mapToDouble(term).toArray();
    }

    private static GriddedData sampled(DoubleUnaryOperator function, double[] nodes, Basis basis) {
        StoredArray array = new StoredArray(
                List.of(new Extent("x", "", nodes.length, Optional.of(nodes))),
                List.of(Arrays.stream(nodes).map(function).toArray()));
        return new GriddedData(array, Map.of("x", basis));
    }

    private static double error(GriddedData data, DoubleUnaryOperator function, Basis basis) {
        double[] values = ((KnownValues) data.data()).valuesOn(Map.of("x", basis), false, POINTS);
        return IntStream.range(0, POINTS.length)
                .mapToDouble(i -> Math.abs(values[i] - function.applyAsDouble(POINTS[i])))
                .max()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(ints = {32, 33})
    void aPeriodIsInterpolatedToRoundingWhereverItStarts(int n) {
        DoubleUnaryOperator wave = x -> Math.exp(Math.sin(Math.PI * x));
        for (int repeatedEnd = 0; repeatedEnd < 2; repeatedEnd++) {
            GriddedData data = sampled(
                    wave,
                    sequence(n + repeatedEnd, i -> 0.3 + 2.0 * i / n),
                    Basis.fourier(8).on(-1, 1));
            assertEquals(0, error(data, wave, Basis.fourier(8).on(-1, 1)), 1e-13);
            assertEquals(List.of(), data.roughAxes());
        }
    }

    @Test
    void fallingChebyshevNodesAreInterpolatedToRounding() {
        GriddedData data = sampled(Math::exp, sequence(20, i -> Math.cos(Math.PI * i / 19)), Basis.legendre(50));
        assertEquals(0, error(data, Math::exp, Basis.legendre(50)), 1e-14);
        assertEquals(List.of(), data.roughAxes());
    }

    @Test
    void equalStepsBetweenWallsConvergeAtFourthOrderEvenOnRungesFunction() {
        DoubleUnaryOperator runge = x -> 1 / (1 + 25 * x * x);
        GriddedData coarse = sampled(runge, sequence(97, i -> i / 48.0 - 1), Basis.chebyshev(32));
        GriddedData fine = sampled(runge, sequence(193, i -> i / 96.0 - 1), Basis.chebyshev(32));
        assertEquals(
                4,
                Math.log(error(coarse, runge, Basis.chebyshev(32)) / error(fine, runge, Basis.chebyshev(32)))
                        / Math.log(2),
                0.3);
        assertEquals(List.of("x"), fine.roughAxes());
    }

    @Test
    void threeDimensionsAreReorderedRightly() {
        double[] stored = sequence(24, i -> i);
        double[] turned = AxisMatch.permuted(stored, new int[] {2, 3, 4}, new int[] {2, 0, 1});
        assertArrayEquals(new double[] {0, 4, 8, 12, 16, 20, 1, 5}, Arrays.copyOf(turned, 8));
    }

    @Test
    void coordinatesOutOfOrderAreRefused() {
        var refusal = assertThrows(
                InvalidInputException.class, () -> sampled(x -> x, new double[] {-1, 0.5, 0, 1}, Basis.chebyshev(4)));
        assertTrue(refusal.reason().contains("in order"));
    }
}

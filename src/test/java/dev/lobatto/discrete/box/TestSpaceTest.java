package dev.lobatto.discrete.box;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.GeneralizedJacobi;
import dev.lobatto.basis.Nodes;
import dev.lobatto.basis.Polynomials;
import dev.lobatto.basis.Quadrature;
import dev.lobatto.solve.box.ResidualProjection;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the reduction of a residual takes away must be invisible to the test functions. */
class TestSpaceTest {
    private static final int N = 12;
    private static final Polynomials CHEBYSHEV = Polynomials.chebyshev();

    @Test
    void collocationKeepsTheValuesAtTheInteriorNodes() {
        double[] removed = removed(ResidualProjection.COLLOCATION, List.of(0), List.of(1));
        double[] nodes =
                Arrays.copyOfRange(CHEBYSHEV.quadrature(Nodes.LOBATTO, N).nodes(), 1, N - 1);
        assertArrayEquals(new double[N - 2], CHEBYSHEV.evaluate(removed, nodes), 1e-13);
    }

    @Test
    void tauKeepsTheLeadingCoefficients() {
        double[] removed = removed(ResidualProjection.TAU, List.of(0), List.of(0));
        assertArrayEquals(new double[N - 2], Arrays.copyOf(removed, N - 2), 0);
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "2, 2", "2, 1"})
    void galerkinKeepsTheProductsWithWhatMeetsTheConditions(int low, int high) {
        List<Integer> orders = List.of(0, 1);
        assertOrthogonal(
                removed(ResidualProjection.GALERKIN, orders.subList(0, low), orders.subList(0, high)),
                GeneralizedJacobi.of(-high, -low),
                N - low - high);
    }

    @Test
    void aDivergenceKeepsItsProductsWithThePressures() {
        assertOrthogonal(removed(ResidualProjection.PRESSURE, List.of(), List.of()), GeneralizedJacobi.of(0, 0), N - 2);
    }

    private static void assertOrthogonal(double[] series, GeneralizedJacobi functions, int count) {
        Quadrature rule = Quadrature.gauss(N, 0, 0);
        double[] products = new double[count];
        for (int q = 0; q < N; q++) {
            double x = rule.nodes()[q];
            for (int k = 0; k < count; k++) {
                products[k] += rule.weights()[q]
                        * CHEBYSHEV.evaluate(series, x)
                        * functions.values(count, x)[k];
            }
        }
        assertArrayEquals(new double[count], products, 1e-12);
    }

    private static double[] removed(ResidualProjection projection, List<Integer> low, List<Integer> high) {
        TestSpace space = new TestSpace(Basis.chebyshev(N), N, projection, low, high, false);
        double[] series = new Random(1).doubles(N, 0.5, 1).toArray();
        double[] reduced = series.clone();
        TauFunctions.of(space).reduce(reduced, 0, 1, 1);
        assertArrayEquals(new double[space.dropped()], Arrays.copyOfRange(reduced, N - space.dropped(), N), 0);
        Arrays.setAll(series, k -> series[k] - reduced[k]);
        return series;
    }
}

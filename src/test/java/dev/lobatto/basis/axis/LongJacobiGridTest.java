package dev.lobatto.basis.axis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Nodes;
import dev.lobatto.basis.Quadrature;
import dev.lobatto.fft.engine.LineEngine;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LongJacobiGridTest {
    private static final int MODES = 12;
    private static final int OUTER = 2;
    private static final int INNER = 3;

    @ParameterizedTest
    @CsvSource({"0, 0", "1, 0.5"})
    void agreesWithDirectSums(double alpha, double beta) {
        JacobiAxis axis = new JacobiAxis(Basis.jacobi(MODES, alpha, beta).on(1, 4), Padding.EXACT);
        List<Grid> grids = List.of(
                LongJacobiGrid.onChebyshevNodes(axis, 20),
                LongJacobiGrid.onOwnNodes(axis, PointGrid.of(axis, Quadrature.gauss(17, alpha, beta)), Nodes.GAUSS),
                LongJacobiGrid.onOwnNodes(axis, axis.grid(), Nodes.LOBATTO));
        double[] series = new Random(1).doubles(OUTER * MODES * INNER, -1, 1).toArray();
        try (LineCache lines = new LineCache(LineEngine.JAVA_SCALAR)) {
            for (Grid grid : grids) {
                double[] values = new double[OUTER * grid.size() * INNER];
                double[] expected = values.clone();
                for (int order = 2; order >= 0; order--) {
                    grid.transform(Symmetry.NONE, order, OUTER, INNER, lines).synthesize(series, 0, values, 0);
                    new PointGrid(axis, grid.nodes())
                            .transform(Symmetry.NONE, order, OUTER, INNER, lines)
                            .synthesize(series, 0, expected, 0);
                    assertArrayEquals(expected, values, 1e-13 * Math.pow(30, order));
                }
                double[] back = new double[series.length];
                grid.transform(Symmetry.NONE, 0, OUTER, INNER, lines).analyze(values, 0, back, 0);
                assertArrayEquals(series, back, 1e-13);
            }
        }
    }
}

package dev.lobatto.basis.axis;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Points of an axis that has no fast transform. Its matrices are made when first used, and applied as products. */
final class MatrixGrid implements Grid {
    /** Entries below this are flushed, since products with them would be subnormal, which is slow. */
    private static final double NEGLIGIBLE = 1e-120;

    private final Axis axis;
    private final double[] nodes;
    private final double[] weights;
    private final Function<MatrixGrid, double[]> analyst;
    private final Map<Integer, double[]> syntheses = new HashMap<>();
    private double @Nullable [] analysis;

    /**
     * Creates a grid.
     *
     * @param weights which integrate against dx
     * @param analyst makes the matrix of the analysis, modes by points
     */
    MatrixGrid(Axis axis, double[] nodes, double[] weights, Function<MatrixGrid, double[]> analyst) {
        this.axis = axis;
        this.nodes = nodes;
        this.weights = weights;
        this.analyst = analyst;
    }

    @Override
    public int size() {
        return nodes.length;
    }

    @Override
    public double[] nodes() {
        return nodes;
    }

    @Override
    public double[] weights() {
        return weights;
    }

    /** Returns a derivative of every function at every point, points by modes. */
    synchronized double[] synthesis(int derivative) {
        return syntheses.computeIfAbsent(derivative, key -> {
            double[] row = new double[axis.modes()];
            double[] matrix = new double[Math.multiplyExact(nodes.length, row.length)];
            for (int j = 0; j < nodes.length; j++) {
                axis.evaluate(Symmetry.NONE, derivative, nodes[j], row);
                for (int k = 0; k < row.length; k++) {
                    matrix[j * row.length + k] = Math.abs(row[k]) < NEGLIGIBLE ? 0 : row[k];
                }
            }
            return matrix;
        });
    }

    private synchronized double[] analysis() {
        if (analysis == null) {
            analysis = analyst.apply(this);
        }
        return analysis;
    }

    @Override
    public AxisTransform transform(Symmetry symmetry, int derivative, int outer, int inner, LineCache lines) {
        return new AxisTransform() {
            private @Nullable MatrixLines backward;
            private @Nullable MatrixLines forward;

            @Override
            public void synthesize(double[] coefficients, int from, double[] values, int to) {
                if (backward == null) {
                    backward = new MatrixLines(synthesis(derivative), size(), outer, inner, lines);
                }
                backward.apply(coefficients, from, values, to);
            }

            @Override
            public void analyze(double[] values, int from, double[] coefficients, int to) {
                if (forward == null) {
                    forward = new MatrixLines(analysis(), axis.modes(), outer, inner, lines);
                }
                forward.apply(values, from, coefficients, to);
            }
        };
    }
}

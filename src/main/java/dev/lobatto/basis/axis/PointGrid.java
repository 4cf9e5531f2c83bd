package dev.lobatto.basis.axis;

import dev.lobatto.basis.Quadrature;
import dev.lobatto.basis.family.Tables;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Any points along an axis, reached by direct sums: the plain twin of each fast transform. With weights under which the
 * functions are orthogonal it can also analyse. Its matrices are kept while they are small, and otherwise recomputed row by
 * row.
 */
public final class PointGrid extends AbstractGrid {
    /** Matrices with more entries than this are not worth keeping. */
    static final long MOST_KEPT_ENTRIES = 1 << 23;

    private final Axis axis;
    private final double[] nodes;

    private final Map<List<Object>, double[][]> matrices = new HashMap<>();

    /** Creates a grid that can only synthesize. */
    public PointGrid(Axis axis, double[] nodes) {
        this(axis, nodes, null);
    }

    PointGrid(Axis axis, double[] nodes, double @Nullable [] weights) {
        super(nodes, weights);
        this.axis = axis;
        this.nodes = nodes;
    }

    static PointGrid gaussLegendre(Axis axis, int points) {
        return of(axis, Quadrature.gauss(points, 0, 0));
    }

    /** Moves a rule from [-1, 1] to the range of the axis. */
    static PointGrid of(Axis axis, Quadrature rule) {

        double[] weights = rule.weights();
        double half = (axis.basis().to() - axis.basis().from()) / 2;
        return new PointGrid(
                axis,
                Ranges.fromReference(axis.basis(), rule.nodes()),
                Tables.of(weights.length, j -> half * weights[j]));
    }

    @Override
    public AxisTransform transform(Symmetry symmetry, int derivative, int outer, int inner, LineCache lines) {
        return new Sums(symmetry, derivative, outer, inner);
    }

    private synchronized double[][] matrix(Symmetry symmetry, int derivative) {
        int width = axis.parts() * axis.modes();
        if ((long) nodes.length * width > MOST_KEPT_ENTRIES) {
            return new double[0][];
        }
        return matrices.computeIfAbsent(List.of(symmetry, derivative), key -> {
            double[][] rows = new double[nodes.length][width];
            for (int j = 0; j < nodes.length; j++) {
                axis.evaluate(symmetry, derivative, nodes[j], rows[j]);
            }
            return rows;
        });
    }

    private final class Sums implements AxisTransform {
        private final Symmetry symmetry;
        private final int derivative;
        private final int outer;
        private final int inner;
        private final int modes = axis.modes();
        private final double[][] kept;
        private final double[] spare = new double[axis.parts() * modes];
        private double[] inverseNorms = new double[0];

        Sums(Symmetry symmetry, int derivative, int outer, int inner) {
            this.symmetry = symmetry;
            this.derivative = derivative;
            this.outer = outer;
            this.inner = inner;
            this.kept = matrix(symmetry, derivative);
        }

        private double[] row(int point) {
            if (kept.length > 0) {
                return kept[point];
            }
            axis.evaluate(symmetry, derivative, nodes[point], spare);
            return spare;
        }

        @Override
        public void synthesize(double[] coefficients, int from, double[] values, int to) {
            Arrays.fill(values, to, to + outer * nodes.length * inner, 0);
            for (int j = 0; j < nodes.length; j++) {
                double[] row = row(j);
                for (int line = 0; line < axis.parts() * outer; line++) {
                    int source = from + line * modes * inner;
                    int target = to + (line % outer * nodes.length + j) * inner;
                    int first = line / outer * modes;
                    // From the small terms to the large, which loses the least.
                    for (int i = 0; i < inner; i++) {
                        double sum = 0;
                        for (int k = modes - 1; k >= 0; k--) {
                            sum += row[first + k] * coefficients[source + k * inner + i];
                        }
                        values[target + i] += sum;
                    }
                }
            }
        }

        @Override
        public void analyze(double[] values, int from, double[] coefficients, int to) {
            double[] rule = weights();
            if (inverseNorms.length == 0) {
                inverseNorms = inverseNorms(rule);
            }
            Arrays.fill(coefficients, to, to + outer * modes * inner, 0);
            for (int j = 0; j < nodes.length; j++) {
                double[] row = row(j);
                for (int o = 0; o < outer; o++) {
                    for (int i = 0; i < inner; i++) {
                        double value = rule[j] * values[from + (o * nodes.length + j) * inner + i];
                        int target = to + o * modes * inner + i;
                        for (int k = 0; k < modes; k++) {
                            coefficients[target + k * inner] += row[k] * inverseNorms[k] * value;
                        }
                    }
                }
            }
        }

        /** The discrete norms, since a Lobatto rule is not exact for the last function. */
        private double[] inverseNorms(double[] rule) {
            double[] norms = new double[modes];
            for (int j = 0; j < nodes.length; j++) {
                double[] row = row(j);
                for (int k = 0; k < modes; k++) {
                    norms[k] += rule[j] * row[k] * row[k];
                }
            }
            return Tables.of(modes, k -> 1 / norms[k]);
        }
    }
}

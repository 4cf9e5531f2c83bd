package dev.lobatto.basis.axis;

import dev.lobatto.basis.family.StretchedFunctions;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Points of an axis that has no fast transform. Its matrices are made when first used, and applied as products. */
final class MatrixGrid extends AbstractGrid {
    private final StretchedFunctions functions;
    private final Function<MatrixGrid, double[]> analyst;
    private final Map<Integer, double[]> syntheses = new HashMap<>();
    private double @Nullable [] analysis;

    /**
     * Creates a grid.
     *
     * @param weights which integrate against dx
     * @param analyst makes the matrix of the analysis, modes by points
     */
    MatrixGrid(
            StretchedFunctions functions,
            double[] nodes,
            double @Nullable [] weights,
            Function<MatrixGrid, double[]> analyst) {
        super(nodes, weights);
        this.functions = functions;
        this.analyst = analyst;
    }

    /** Returns a derivative of every function at every point, points by modes. */
    synchronized double[] synthesis(int derivative) {
        return syntheses.computeIfAbsent(derivative, key -> functions.matrix(derivative, nodes()));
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
                    forward = new MatrixLines(analysis(), functions.modes(), outer, inner, lines);
                }
                forward.apply(values, from, coefficients, to);
            }
        };
    }
}

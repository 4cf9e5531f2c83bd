package dev.lobatto.basis.axis;

import dev.lobatto.basis.family.StretchedFunctions;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.tensor.AxisProduct;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Points of an axis that has no fast transform. Its matrices are made when first used, and applied as products. */
final class MatrixGrid extends AbstractGrid {
    /** The uses to expect of a transform in a job so short that it has scalar code, and in any other. */
    private static final double FEW_CALLS = 300;

    private static final double MANY_CALLS = 4000;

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
        double calls = lines.engine() == LineEngine.JAVA_SCALAR ? FEW_CALLS : MANY_CALLS;
        return new AxisTransform() {
            private @Nullable AxisProduct backward;
            private @Nullable AxisProduct forward;

            @Override
            public void synthesize(double[] coefficients, int from, double[] values, int to) {
                if (backward == null) {
                    backward = AxisProduct.ofFull(synthesis(derivative), size(), outer, inner, calls);
                }
                backward.apply(coefficients, from, values, to);
            }

            @Override
            public void analyze(double[] values, int from, double[] coefficients, int to) {
                if (forward == null) {
                    forward = AxisProduct.ofFull(analysis(), functions.modes(), outer, inner, calls);
                }
                forward.apply(values, from, coefficients, to);
            }
        };
    }
}

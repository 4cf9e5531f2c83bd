package dev.lobatto.basis;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.AxisTransform;
import dev.lobatto.basis.axis.LineCache;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.fft.engine.LineEngine;

/** The transform of an axis of the engine on its own grid. */
final class AxisNodalMap implements NodalMap {
    private final Axis axis;
    private final LineCache lines = new LineCache(LineEngine.JAVA_VECTOR);
    private final AxisTransform transform;
    private final double[] input;

    AxisNodalMap(Axis axis) {
        this.axis = axis;
        transform = axis.grid().transform(Symmetry.NONE, 0, 1, 1, lines);
        input = new double[axis.size()];
    }

    /** Returns the matrix from values to coefficients, row-major. */
    static double[] analysisMatrix(Axis axis) {
        int n = axis.size();
        double[] identity = new double[n * n];
        for (int i = 0; i < n; i++) {
            identity[i * n + i] = 1;
        }
        double[] matrix = new double[n * n];
        try (LineCache cache = new LineCache(LineEngine.JAVA_SCALAR)) {
            axis.grid().transform(Symmetry.NONE, 0, 1, n, cache).analyze(identity, 0, matrix, 0);
        }
        return matrix;
    }

    @Override
    public double[] nodes() {
        return axis.grid().nodes().clone();
    }

    @Override
    public void toCoefficients(double[] values, double[] series) {
        System.arraycopy(values, 0, input, 0, input.length);
        transform.analyze(input, 0, series, 0);
    }

    @Override
    public void toValues(double[] series, double[] values) {
        System.arraycopy(series, 0, input, 0, input.length);
        transform.synthesize(input, 0, values, 0);
    }

    @Override
    public String describe() {
        boolean fast = axis.basis().family() == Basis.Family.RATIONAL
                && Double.isInfinite(axis.basis().from());
        return fast ? "fast cosine transforms" : "matrix products";
    }

    @Override
    public void close() {
        lines.close();
    }
}

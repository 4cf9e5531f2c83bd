package dev.lobatto.basis.axis;

import dev.lobatto.tensor.LineMap;

/** Points along one axis, with the transforms between them and its coefficients. Arrays must not be changed. */
public interface Grid {
    int size();

    double[] nodes();

    /** Returns the weights that integrate over the range; only a quadrature grid has them. */
    default double[] weights() {
        throw new IllegalStateException("this is not a quadrature grid");
    }

    /**
     * Plans the transform between coefficients {@code [parts][outer][modes][inner]} and the values of their derivative
     * {@code [outer][points][inner]}.
     */
    AxisTransform transform(Symmetry symmetry, int derivative, int outer, int inner, LineCache lines);

    /** Returns the transform of the values, to coefficients or from them, as a dense map. */
    default LineMap denseMap(boolean analysis) {
        throw new IllegalStateException("this grid has no dense map");
    }

    /** Returns whether many lines go faster through the {@link #denseMap} than through the {@link #transform}. */
    default boolean hasDenseMap() {
        return false;
    }
}

package dev.lobatto.solve.box;

import dev.lobatto.tensor.Shape;
import java.util.List;

/** {@code sum a_i d^2u/dx_i^2 - s u} on a product of axes. A solver shares it with its kernels, and may change the numbers. */
final class HelmholtzOperator {
    final List<BoxAxis> axes;
    final Shape shape;
    final double[] weights;
    double shift;

    HelmholtzOperator(List<BoxAxis> axes, double[] weights, double shift) {
        this.axes = axes;
        this.weights = weights.clone();
        this.shift = shift;
        shape = new Shape(axes.stream().mapToInt(BoxAxis::size).toArray());
    }

    /** Returns whether constants solve the homogeneous problem. */
    boolean isSingular() {
        boolean singular = shift == 0;
        for (int axis = 0; axis < axes.size(); axis++) {
            singular &= axes.get(axis).holdsConstant();
        }
        return singular;
    }
}

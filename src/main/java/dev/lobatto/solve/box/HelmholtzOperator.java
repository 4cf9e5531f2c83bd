package dev.lobatto.solve.box;

import java.util.List;

/** The numbers in {@code sum a_i d^2u/dx_i^2 - s u}. A solver shares them with its kernels, and may change them. */
final class HelmholtzOperator {
    final double[] weights;
    double shift;

    HelmholtzOperator(double[] weights, double shift) {
        this.weights = weights.clone();
        this.shift = shift;
    }

    /** Returns whether constants solve the homogeneous problem. */
    boolean isSingularOn(List<BoxAxis> axes) {
        boolean singular = shift == 0;
        for (int axis = 0; axis < axes.size(); axis++) {
            singular &= axes.get(axis).holdsConstant();
        }
        return singular;
    }
}

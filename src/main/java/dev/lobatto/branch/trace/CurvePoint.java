package dev.lobatto.branch.trace;

import dev.lobatto.problem.BranchPoint;

/**
 * A point of a traced branch.
 *
 * @param z the state, then the parameter
 * @param unstable the number of growing modes
 * @param frequency that of a Hopf point, otherwise zero
 * @param mode at a special point, the real part of a critical mode; otherwise empty
 */
public record CurvePoint(double[] z, BranchPoint.Kind kind, int unstable, double frequency, double[] mode) {
    static CurvePoint of(double[] z, BranchPoint.Kind kind, int unstable) {
        return new CurvePoint(z, kind, unstable, 0, new double[0]);
    }

    public double parameter() {
        return z[z.length - 1];
    }
}

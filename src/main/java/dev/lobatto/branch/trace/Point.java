package dev.lobatto.branch.trace;

/**
 * A place on a branch.
 *
 * @param z the state, then the parameter
 * @param tangent the direction of travel, of any length
 */
record Point(double[] z, double[] tangent) {
    double parameter() {
        return z[z.length - 1];
    }

    /** Returns dp/ds, between -1 and 1. */
    double slope(Scales scales) {
        return tangent[z.length - 1] / scales.parameter() / scales.norm(tangent);
    }

    Point reversed() {
        return new Point(z, Span.times(-1, tangent));
    }
}

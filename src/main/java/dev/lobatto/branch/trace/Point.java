package dev.lobatto.branch.trace;

import dev.lobatto.linalg.krylov.Vectors;
import java.util.Arrays;

/**
 * A place on a branch.
 *
 * @param z the state, then the parameter
 * @param tangent the direction of travel, of any length
 */
record Point(double[] z, double[] tangent) {
    /** Returns the place, or the direction, with a state and a parameter. */
    static double[] place(double[] state, double parameter) {
        double[] z = Arrays.copyOf(state, state.length + 1);
        z[state.length] = parameter;
        return z;
    }

    /** Returns the norm of the state of a place. */
    static double stateNorm(double[] z) {
        return Vectors.norm(z.length - 1, z);
    }

    double parameter() {
        return z[z.length - 1];
    }

    /** Returns dp/ds, between -1 and 1. */
    double slope(Scales scales) {
        return tangent[z.length - 1] / scales.parameter() / scales.norm(tangent);
    }

    Point reversed() {
        return new Point(z, Vectors.times(-1, tangent));
    }
}

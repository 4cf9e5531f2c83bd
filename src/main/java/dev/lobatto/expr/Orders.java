package dev.lobatto.expr;

import dev.lobatto.plan.InvalidInputException;

/**
 * The orders of a mixed derivative along up to three axes.
 *
 * @param packed eight bits for each axis, the first axis lowest
 */
public record Orders(int packed) {
    /** The most axes of a domain. */
    public static final int AXES = 3;

    /** The highest order of a derivative. */
    public static final int HIGHEST = 24;

    /** No derivative. */
    public static final Orders NONE = new Orders(0);

    public int along(int axis) {
        return (packed >> (8 * axis)) & 0xFF;
    }

    /** Returns the orders with {@code more}, which may be negative, added along an axis. */
    public Orders plus(int axis, int more) {
        if (along(axis) + more > HIGHEST) {
            throw new InvalidInputException("derivatives of an order above " + HIGHEST + " are not supported");
        }
        return new Orders(packed + (more << (8 * axis)));
    }

    /** Returns the orders of one derivative applied to another. */
    public Orders plus(Orders other) {
        Orders sum = this;
        for (int axis = 0; axis < AXES; axis++) {
            sum = sum.plus(axis, other.along(axis));
        }
        return sum;
    }

    /** Returns the sum of the orders. */
    public int total() {
        return along(0) + along(1) + along(2);
    }

    /** Returns the set of axes with a derivative, one bit each. */
    public int axes() {
        return Integer.signum(along(0)) | Integer.signum(along(1)) << 1 | Integer.signum(along(2)) << 2;
    }
}

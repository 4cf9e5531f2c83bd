package dev.lobatto.solve;

import dev.lobatto.plan.InvalidInputException;

/**
 * One face of a box.
 *
 * @param axis the axis that is normal to it, from 0
 * @param upper whether it lies at the upper end of that axis
 */
public record Face(int axis, boolean upper) {
    /** Refuses an axis that no box has. */
    public Face {
        if (axis < 0 || axis >= BoxArguments.MOST_AXES) {
            throw new InvalidInputException("the axis of a face is 0, 1 or 2, not " + axis);
        }
    }

    /** Returns the face at the lower end of an axis. */
    public static Face low(int axis) {
        return new Face(axis, false);
    }

    /** Returns the face at the upper end of an axis. */
    public static Face high(int axis) {
        return new Face(axis, true);
    }

    int index() {
        return 2 * axis + (upper ? 1 : 0);
    }

    @Override
    public String toString() {
        return "the " + (upper ? "upper" : "lower") + " face of axis " + axis;
    }
}

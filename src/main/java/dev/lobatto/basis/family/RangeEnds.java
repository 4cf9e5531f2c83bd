package dev.lobatto.basis.family;

import dev.lobatto.numerics.Tolerances;

/** Where a position lies in a range whose ends may be infinite. A position within rounding of an end is on it. */
public final class RangeEnds {
    private RangeEnds() {}

    /** Returns -1 on the lower end, 1 on the upper one, and 0 elsewhere. */
    public static int side(double from, double to, double position) {
        double slack = Tolerances.CANCELLATION * Math.max(finiteSize(from), finiteSize(to));
        if (position == from || Math.abs(position - from) <= slack) {
            return -1;
        }
        return position == to || Math.abs(position - to) <= slack ? 1 : 0;
    }

    private static double finiteSize(double end) {
        return Double.isFinite(end) ? Math.abs(end) : 0;
    }

    /** Returns whether a position lies on the ends or between them. */
    public static boolean enclose(double from, double to, double position) {
        return side(from, to, position) != 0 || (position > from && position < to);
    }

    /** Returns where a position of a finite range stands in [-1, 1]. */
    public static double toReference(double from, double to, double position) {
        int side = side(from, to, position);
        return side != 0 ? side : (position - (from + to) / 2) / ((to - from) / 2);
    }

    public static String outside(String axis, double from, double to, double position) {
        return axis + " = " + position + " lies outside the range [" + from + ", " + to + "]";
    }
}

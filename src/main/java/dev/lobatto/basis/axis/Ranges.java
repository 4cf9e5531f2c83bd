package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;

/** Where a position lies on an axis. A position within rounding of a wall is on it. */
public final class Ranges {
    private static final double ROUNDING = 4e-15;

    private Ranges() {}

    /** Returns -1 on the lower wall, 1 on the upper one, and 0 elsewhere or if the axis is periodic. */
    public static int side(Basis basis, double position) {
        double slack = ROUNDING * Math.max(finiteSize(basis.from()), finiteSize(basis.to()));
        if (basis.family() == Basis.Family.FOURIER) {
            return 0;
        } else if (position == basis.from() || Math.abs(position - basis.from()) <= slack) {
            return -1;
        }
        return position == basis.to() || Math.abs(position - basis.to()) <= slack ? 1 : 0;
    }

    private static double finiteSize(double end) {
        return Double.isFinite(end) ? Math.abs(end) : 0;
    }

    /** Returns a position inside the range that is unlikely to be special. */
    public static double inside(Basis basis) {
        if (AxisTraits.of(basis).isUnbounded()) {
            return (Double.isFinite(basis.from()) ? basis.from() : 0) + 0.618 * basis.scale();
        }
        return 0.382 * basis.from() + 0.618 * basis.to();
    }

    /** Returns whether a field has a value at a position; on a periodic axis it has one at every finite position. */
    public static boolean contains(Basis basis, double position) {
        return basis.family() == Basis.Family.FOURIER
                ? Double.isFinite(position)
                : side(basis, position) != 0 || (position > basis.from() && position < basis.to());
    }

    /** Returns the position that stands where {@code s} does in [-1, 1]; the ends map exactly. */
    static double fromReference(Basis basis, double s) {
        if (Math.abs(s) == 1) {
            return s < 0 ? basis.from() : basis.to();
        }
        return (basis.from() + basis.to()) / 2 + (basis.to() - basis.from()) / 2 * s;
    }

    /** Returns where a position stands in [-1, 1]. */
    static double toReference(Basis basis, double position) {
        int side = side(basis, position);
        return side != 0 ? side : (position - (basis.from() + basis.to()) / 2) / ((basis.to() - basis.from()) / 2);
    }

    /** Returns the message for a position outside the range. */
    public static String outside(String axis, Basis basis, double position) {
        return axis + " = " + position + " lies outside the range [" + basis.from() + ", " + basis.to() + "]";
    }
}

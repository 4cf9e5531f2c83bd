package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.family.RangeEnds;
import dev.lobatto.basis.family.Tables;

/** Where a position lies on an axis. A position within rounding of a wall is on it. */
public final class Ranges {

    private Ranges() {}

    /** Returns -1 on the lower wall, 1 on the upper one, and 0 elsewhere or if the axis is periodic. */
    public static int side(Basis basis, double position) {
        return isPeriodic(basis) ? 0 : RangeEnds.side(basis.from(), basis.to(), position);
    }

    private static boolean isPeriodic(Basis basis) {
        return AxisFamilies.ends(basis) == AxisTraits.Ends.PERIODIC;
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
        return isPeriodic(basis) ? Double.isFinite(position) : RangeEnds.enclose(basis.from(), basis.to(), position);
    }

    /** Returns the positions that stand where the references do in [-1, 1]; the ends map exactly. */
    static double[] fromReference(Basis basis, double[] references) {
        double middle = (basis.from() + basis.to()) / 2;
        double half = (basis.to() - basis.from()) / 2;
        return Tables.of(references.length, j -> {
            double s = references[j];
            return s == -1 ? basis.from() : s == 1 ? basis.to() : middle + half * s;
        });
    }

    public static String outside(String axis, Basis basis, double position) {
        return RangeEnds.outside(axis, basis.from(), basis.to(), position);
    }
}

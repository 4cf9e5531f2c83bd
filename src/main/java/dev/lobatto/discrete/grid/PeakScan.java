package dev.lobatto.discrete.grid;

import dev.lobatto.numerics.Tolerances;

/**
 * The local maxima among samples on a product of grids that could hide the largest value, the most hopeful first. Between
 * its neighbours a function that the samples resolve rises above one of them by less than it falls towards them.
 */
final class PeakScan {
    private final int[] sizes;
    private final int[] strides;

    /** For each axis, the first and the last point that count. */
    final int[] first;

    final int[] last;
    private final int[] points;
    private final double[] hopes;
    private int count;

    /** Plans scans of a row-major array whose entries lie a stride apart, which keep at most so many points. */
    PeakScan(int[] sizes, int stride, int most) {
        this.sizes = sizes;
        strides = new int[sizes.length];
        for (int axis = sizes.length - 1; axis >= 0; axis--) {
            strides[axis] = axis == sizes.length - 1 ? stride : strides[axis + 1] * sizes[axis + 1];
        }
        first = new int[sizes.length];
        last = new int[sizes.length];
        points = new int[most];
        hopes = new double[most];
    }

    /** Scans the values from an offset for the points that may rise above a height. Allocates nothing. */
    void scan(double[] values, int from, double height) {
        count = 0;
        scan(values, from, 0, 0, height);
    }

    private void scan(double[] values, int from, int point, int axis, double height) {
        int stride = strides[axis];
        for (int j = first[axis], end = last[axis]; j <= end; j++) {
            int at = from + point + j * stride;
            if (axis < sizes.length - 1) {
                scan(values, from, point + j * stride, axis + 1, height);
            } else if (!(j > first[axis] && values[at - stride] > values[at])
                    && !(j < end && values[at + stride] > values[at])) {
                double hope = hope(values, from, at - from);
                if (hope > height) {
                    keep(values, from, at - from, hope);
                }
            }
        }
    }

    /** Returns how high the function may rise near a point, or NaN if that is no local maximum. */
    private double hope(double[] values, int from, int point) {
        double here = values[from + point];
        double hope = here;
        for (int axis = 0; axis < sizes.length; axis++) {
            int own = point / strides[axis] % sizes[axis];
            int start = Math.max(first[axis], Math.min(own - 1, last[axis] - 2));
            double fall = 0;
            for (int j = start; j <= Math.min(start + 2, last[axis]); j++) {
                double drop = here - values[from + point + (j - own) * strides[axis]];
                if (drop < 0 && Math.abs(j - own) == 1) {
                    return Double.NaN;
                }
                fall = Math.abs(drop) > fall ? Math.abs(drop) : fall;
            }
            hope += fall;
        }
        return hope;
    }

    /** A point with the height and the hope of another is its image under a symmetry, and is left out. */
    private void keep(double[] values, int from, int point, double hope) {
        if (count == points.length && hope <= hopes[count - 1]) {
            return;
        }
        double same = Tolerances.ELIMINATION_NOISE * Math.abs(hope);
        int place = 0;
        for (int other = 0; other < count; other++) {
            if (Math.abs(hopes[other] - hope) <= same
                    && Math.abs(values[from + points[other]] - values[from + point]) <= same) {
                return;
            }
            place += hopes[other] >= hope ? 1 : 0;
        }
        count = Math.min(count + 1, points.length);
        System.arraycopy(points, place, points, place + 1, count - place - 1);
        System.arraycopy(hopes, place, hopes, place + 1, count - place - 1);
        points[place] = point;
        hopes[place] = hope;
    }

    /** Returns how high the function may rise near the point of a rank; minus infinity beyond the last. */
    double hope(int rank) {
        return rank < count ? hopes[rank] : Double.NEGATIVE_INFINITY;
    }

    /** Returns the index along an axis of the point of a rank. */
    int index(int rank, int axis) {
        return points[rank] / strides[axis] % sizes[axis];
    }
}

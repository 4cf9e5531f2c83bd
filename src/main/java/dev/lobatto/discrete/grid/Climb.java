package dev.lobatto.discrete.grid;

/**
 * The ascent from one point to a maximum in a box of up to three dimensions, from values alone. Each step samples a patch of
 * 3 points along every axis, and goes to the highest point of the quadratic through them. The patch shrinks around a top,
 * grows on a slope, and falls back on the best point after a step that lost height, as at a kink. Allocates nothing.
 */
final class Climb {
    private static final int MOST_STEPS = 150;

    /** A patch that holds the top shrinks by this; the quadratic's error in the height falls as its fourth power. */
    private static final double SHRINK = 32;

    /** A patch this much smaller than the first has no more doubles in it. */
    private static final double SMALLEST = 1e-15;

    private final int dimension;
    private final double[] low;
    private final double[] high;
    private final double[] cell;
    private final double[] centre;
    private final double[] summit;
    private final double[] slope = new double[3];
    private final double[] bend = new double[9];
    private final double[] system = new double[12];
    private final double[] step = new double[3];
    private double size;
    private double earlierSize;
    private double best;
    private int idle;
    private int steps = MOST_STEPS;

    /** Plans climbs between two corners. */
    Climb(double[] low, double[] high) {
        dimension = low.length;
        this.low = low;
        this.high = high;
        cell = new double[dimension];
        centre = low.clone();
        summit = new double[dimension];
    }

    /** Sets where the next climb starts along an axis, and how far its first patch reaches. */
    void place(int axis, double position, double reach) {
        centre[axis] = Math.clamp(position, low[axis], high[axis]);
        summit[axis] = centre[axis];
        cell[axis] = Math.min(reach, (high[axis] - low[axis]) / 2);
    }

    void begin() {
        size = 1;
        earlierSize = 1;
        best = Double.NEGATIVE_INFINITY;
        idle = 0;
        steps = 0;
    }

    boolean isOver() {
        return steps >= MOST_STEPS || idle >= 2 || size < SMALLEST;
    }

    void abandon() {
        steps = MOST_STEPS;
    }

    /** Returns the largest value that this climb has seen. */
    double best() {
        return best;
    }

    /** Returns a position along an axis, in units of the patch from its middle. */
    double position(int axis, double offset) {
        double reach = size * cell[axis];
        double middle = Math.min(Math.max(centre[axis], low[axis] + reach), high[axis] - reach);
        return Math.clamp(middle + offset * reach, low[axis], high[axis]);
    }

    /** Takes the values on the patch, in row-major order, and the rounding error of one. */
    void advance(double[] values, double noise) {
        int top = 0;
        for (int at = 1; at < values.length; at++) {
            top = values[at] > values[top] || Double.isNaN(values[top]) ? at : top;
        }
        boolean lost = !(values[top] >= best - noise);
        for (int axis = 0; axis < dimension && values[top] > best; axis++) {
            summit[axis] = position(axis, offset(top, axis));
        }
        best = values[top] > best ? values[top] : best;
        steps++;
        double gain = lost ? Double.NaN : highest(values, noise) - best;
        if (!Double.isFinite(gain)) {
            System.arraycopy(summit, 0, centre, 0, dimension);
            size = earlierSize / 4;
            earlierSize = size;
            return;
        }
        boolean onSlope = false;
        for (int axis = 0; axis < dimension; axis++) {
            centre[axis] = position(axis, step[axis]);
            double margin = Math.min(centre[axis] - low[axis], high[axis] - centre[axis]);
            onSlope |= Math.abs(step[axis]) == 1 && margin > size * cell[axis] / SHRINK;
        }
        idle = gain <= noise && !(onSlope && values[top] > values[values.length / 2] + noise) ? idle + 1 : 0;
        earlierSize = size;
        size = onSlope && idle == 0 ? Math.min(1, 2 * size) : size / SHRINK;
    }

    private int stride(int axis) {
        return axis == dimension - 1 ? 1 : axis == dimension - 2 ? 3 : 9;
    }

    private int offset(int point, int axis) {
        return point / stride(axis) % 3 - 1;
    }

    /** Returns the top of the quadratic on the patch, and leaves its place in the step. It tries the inside and every face. */
    private double highest(double[] values, double noise) {
        int middle = values.length / 2;
        for (int a = 0; a < dimension; a++) {
            int above = middle + stride(a);
            int below = middle - stride(a);
            slope[a] = (values[above] - values[below]) / 2;
            step[a] = 0;
            for (int b = 0; b < dimension; b++) {
                int side = stride(b);
                bend[3 * a + b] = a == b
                        ? values[above] - 2 * values[middle] + values[below]
                        : (values[above + side] - values[above - side] - values[below + side] + values[below - side])
                                / 4;
            }
        }
        double highest = 0;
        for (int turn = 0; turn < values.length; turn++) {
            solve((middle + turn) % values.length);
            double rise = 0;
            for (int a = 0; a < dimension; a++) {
                rise += Math.abs(system[4 * a + 3]) <= 1 ? slope[a] * system[4 * a + 3] : Double.NaN;
                for (int b = 0; b < dimension; b++) {
                    rise += bend[3 * a + b] * system[4 * a + 3] * system[4 * b + 3] / 2;
                }
            }
            if (rise > highest + (turn == 0 ? 0 : noise)) {
                highest = rise;
                for (int a = 0; a < dimension; a++) {
                    step[a] = system[4 * a + 3];
                }
            }
        }
        return Double.isFinite(slope[0] + slope[1] + slope[2]) ? values[middle] + highest : Double.NaN;
    }

    /** Finds the stationary point on the face whose middle is a point of the patch, by Gauss-Jordan elimination. */
    private void solve(int face) {
        for (int a = 0; a < dimension; a++) {
            int fixed = offset(face, a);
            for (int b = 0; b < dimension; b++) {
                system[4 * a + b] = fixed == 0 ? bend[3 * a + b] : a == b ? 1 : 0;
            }
            system[4 * a + 3] = fixed == 0 ? -slope[a] : fixed;
        }
        for (int a = 0; a < dimension; a++) {
            // Along an axis on which the quadratic is flat, the point stays in the middle.
            double pivot = system[5 * a] == 0 ? Double.POSITIVE_INFINITY : system[5 * a];
            for (int column = 0; column < 4; column++) {
                system[4 * a + column] /= pivot;
            }
            for (int row = 0; row < dimension; row++) {
                double factor = row == a ? 0 : system[4 * row + a];
                for (int column = 0; column < 4; column++) {
                    system[4 * row + column] -= factor * system[4 * a + column];
                }
            }
        }
    }
}

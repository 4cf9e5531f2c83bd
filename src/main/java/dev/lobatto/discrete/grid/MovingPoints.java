package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.numerics.Memory;
import dev.lobatto.plan.InvalidInputException;

/** Sums a series along one axis at a tensor of positions. The functions' values are kept if they fit, or else recomputed. */
final class MovingPoints {
    private static final double MOST_KEPT = 1 << 26;

    /** A derivative of the functions of a named axis. */
    record Functions(Axis axis, String name, Symmetry symmetry, int derivative) {
        void evaluate(double position, double[] row) {
            if (!Ranges.contains(axis.basis(), position)) {
                throw new InvalidInputException(
                        "equations", "under an integral, " + Ranges.outside(name, axis.basis(), position));
            }
            axis.evaluate(symmetry, derivative, position, row);
        }

        /** Returns the values of all of so many functions, as [position][function]. */
        double[] at(double[] positions, int count) {
            double[] row = new double[count];
            double[] values = new double[Math.multiplyExact(positions.length, count)];
            for (int point = 0; point < positions.length; point++) {
                evaluate(positions[point], row);
                System.arraycopy(row, 0, values, point * count, count);
            }
            return values;
        }
    }

    private final Functions functions;
    private final StridedArray positions;
    private final StridedArray coefficients;
    private final StridedArray result;
    private final int dimension;
    private final int[] positionAt;
    private final int[][] moving = new int[2][];
    private final int[][] others = new int[2][];
    private final double[] row;
    private final StridedArray rows;
    private final boolean kept;

    /** Plans the sums over one dimension of the coefficients, into a tensor that spans the rest and the positions. */
    MovingPoints(
            Functions functions,
            StridedArray positions,
            StridedArray coefficients,
            int dimension,
            StridedArray result,
            int[] sizes) {
        this.functions = functions;
        this.positions = positions;
        this.coefficients = coefficients;
        this.result = result;
        this.dimension = dimension;
        int rest = result.set() & ~positions.set();
        positionAt = positions.places(positions.set(), sizes);
        moving[0] = coefficients.places(positions.set(), sizes);
        moving[1] = result.places(positions.set(), sizes);
        others[0] = coefficients.places(rest, sizes);
        others[1] = result.places(rest, sizes);
        row = new double[sizes[dimension]];
        double entries = (double) positionAt.length * row.length;
        kept = entries <= MOST_KEPT && Memory.fits(16.0 * Double.BYTES * entries);
        rows = StridedArray.over(kept ? new double[(int) entries] : row, 0, sizes, dimension);
    }

    /** Takes in the current positions. */
    void move() {
        for (int point = 0; point < positionAt.length && kept; point++) {
            evaluate(point);
            System.arraycopy(row, 0, rows.data(), point * row.length, row.length);
        }
    }

    void sum() {
        for (int point = 0; point < positionAt.length; point++) {
            if (!kept) {
                evaluate(point);
            }
            for (int other = 0; other < others[0].length; other++) {
                int series = moving[0][point] + others[0][other] - coefficients.start();
                result.data()[moving[1][point] + others[1][other] - result.start()] = StridedArray.dot(
                        rows, kept ? point * row.length : 0, coefficients, series, dimension, row.length);
            }
        }
    }

    private void evaluate(int point) {
        functions.evaluate(positions.data()[positionAt[point]], row);
    }
}

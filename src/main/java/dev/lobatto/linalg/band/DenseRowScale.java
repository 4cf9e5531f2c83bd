package dev.lobatto.linalg.band;

import dev.lobatto.numerics.Tolerances;

/**
 * The scale of a full row, taken from its leading entries.
 *
 * <p>A condition on a derivative grows along the row, as k^6 for the third. Scaled by its largest entry it would be
 * lost in rounding on the low modes, where the solution lives. So the row is scaled by max |a_c| w_c, with w_c = 1 up to
 * a knee just behind the first entry and (knee / c)^8 after it.
 */
final class DenseRowScale {
    private static final int LEADING_COLUMNS = 32;

    private DenseRowScale() {}

    /** Returns the factor for one full row of one system of {@code a * first + b * second}. */
    static double of(
            BorderedBands first, double a, BorderedBands second, double b, ColumnWeights weights, int system, int row) {
        int size = first.shape().size();
        int start = Math.min(first.firstColumn(row), second.firstColumn(row));
        while (start < size && magnitude(first, a, second, b, weights, system, row, start) == 0) {
            start++;
        }
        int end = Math.min(size, start + LEADING_COLUMNS + 2 * first.shape().dense());
        double largest = 0;
        for (int column = start; column < end; column++) {
            largest = Math.max(largest, magnitude(first, a, second, b, weights, system, row, column));
        }
        while (start < end
                && magnitude(first, a, second, b, weights, system, row, start)
                        < Tolerances.ELIMINATION_NOISE * largest) {
            start++;
        }
        double knee = Math.max(first.shape().dense(), start + 1);
        double weighted = 0;
        for (int column = start; column < end; column++) {
            double ratio = column <= knee ? 1 : knee / column;
            double fourth = ratio * ratio * ratio * ratio;
            weighted =
                    Math.max(weighted, fourth * fourth * magnitude(first, a, second, b, weights, system, row, column));
        }
        return weighted < BandKernel.NEGLIGIBLE ? 1 : 1 / weighted;
    }

    private static double magnitude(
            BorderedBands first,
            double a,
            BorderedBands second,
            double b,
            ColumnWeights weights,
            int system,
            int row,
            int column) {
        return weights.of(system, column)
                * Math.abs(a * first.get(system, row, column) + b * second.get(system, row, column));
    }
}

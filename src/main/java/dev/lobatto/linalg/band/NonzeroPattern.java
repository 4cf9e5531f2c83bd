package dev.lobatto.linalg.band;

import java.util.Arrays;

/** The places in which any combination of two sets of matrices may be nonzero, row by row. */
final class NonzeroPattern {
    /** The entries of row r are those from {@code rowStart[r]} up to {@code rowStart[r + 1]}. */
    final int[] rowStart;

    int[] columns = {};

    /** Where each entry lies in a block of {@link BorderedBands}. */
    int[] places = {};

    private final BandShape shape;
    private final int width;

    NonzeroPattern(BandShape shape, int width) {
        this.shape = shape;
        this.width = width;
        rowStart = new int[shape.size() + 1];
    }

    void fit(BorderedBands first, BorderedBands second) {
        int next = 0;
        for (int row = 0; row < shape.size(); row++) {
            int last = Math.max(first.lastColumn(row), second.lastColumn(row));
            for (int column = Math.min(first.firstColumn(row), second.firstColumn(row)); column <= last; column++) {
                if (first.isOccupied(row, column) || second.isOccupied(row, column)) {
                    if (next == columns.length) {
                        columns = Arrays.copyOf(columns, 2 * next + shape.size());
                        places = Arrays.copyOf(places, columns.length);
                    }
                    columns[next] = column;
                    places[next++] = BandKernel.START + shape.slot(row, column) * width;
                }
            }
            rowStart[row + 1] = next;
        }
    }
}

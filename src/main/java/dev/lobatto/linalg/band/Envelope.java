package dev.lobatto.linalg.band;

/**
 * The part of a band that the QR factorization touches, found from the pattern of nonzeros and shared by all systems.
 * Interleaved fields leave much of a rectangular band empty, and a solve is limited by the bytes it reads.
 */
final class Envelope {
    final int size;
    final int dense;

    /** Reflection {@code j} acts on rows {@code j .. bottom[j]}. Never decreases. */
    final int[] bottom;

    /** Row {@code j} of R is explicit in columns {@code j .. end[j]}. Never decreases. */
    final int[] end;

    /** The dense rows that are nonzero in column {@code c} are {@code denseRow[denseStart[c] .. denseStart[c + 1])}. */
    final int[] denseStart;

    final int[] denseRow;

    /** The number of slots that all rows of R take. */
    int triangleSlots;

    Envelope(BandShape shape) {
        size = shape.size();
        dense = shape.dense();
        bottom = new int[size];
        end = new int[size];
        denseStart = new int[size + 1];
        denseRow = new int[size * dense];
    }

    /** Fits the envelope to any combination of the two sets of matrices. */
    void fit(BorderedBands first, BorderedBands second) {
        for (int j = 0; j < size; j++) {
            bottom[j] = Math.max(j, dense - 1);
        }
        for (int row = dense; row < size; row++) {
            int column = Math.min(row, Math.min(first.firstColumn(row), second.firstColumn(row)));
            bottom[column] = Math.max(bottom[column], row);
        }
        int lastRow = dense - 1;
        int lastColumn = 0;
        int nonzeros = 0;
        triangleSlots = 0;
        for (int j = 0; j < size; j++) {
            while (lastRow < bottom[j]) {
                lastRow++;
                lastColumn = Math.max(lastColumn, Math.max(first.lastColumn(lastRow), second.lastColumn(lastRow)));
            }
            bottom[j] = lastRow;
            end[j] = Math.max(j, lastColumn);
            triangleSlots += rowSlots(j);
            for (int row = 0; row < dense; row++) {
                if (first.isOccupied(row, j) || second.isOccupied(row, j)) {
                    denseRow[nonzeros++] = row;
                }
            }
            denseStart[j + 1] = nonzeros;
        }
    }

    /** Returns the length of row {@code j} of R: the inverse pivot, the explicit entries, the weights of dense rows. */
    int rowSlots(int j) {
        return end[j] - j + 1 + dense;
    }
}

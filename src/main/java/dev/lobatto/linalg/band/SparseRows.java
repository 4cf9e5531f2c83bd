package dev.lobatto.linalg.band;

import java.util.Arrays;

/**
 * A list of assignments y[target] = y[start] + sum of entry y[operand] among the slots of one array, which are carried out
 * in order. A product with a sparse matrix is such a list, and so is a solve with sparse factors. Places are array indices.
 */
final class SparseRows {
    /** The operand of each entry; that of the last entry of a row is complemented. */
    int[] operands = {};

    /** For each row, its start and its target. */
    int[] ends = {};

    /** One slot for each entry, unless the entries are kept elsewhere. */
    double[] entries = {};

    int count;

    private final LaneBlocks blocks;
    private int rows;

    SparseRows(LaneBlocks blocks) {
        this.blocks = blocks;
    }

    int rows() {
        return rows;
    }

    /** Keeps so many of the rows. */
    void truncate(int kept) {
        if (kept == 0) {
            count = 0;
            rows = 0;
        }
        while (count > 0 && (rows > kept || operands[count - 1] >= 0)) {
            rows -= operands[--count] < 0 ? 1 : 0;
        }
    }

    /** Adds an operand to the current row. */
    void addOperand(int place) {
        if (count == operands.length) {
            operands = Arrays.copyOf(operands, grown(count));
        }
        operands[count++] = place;
    }

    /** Adds an operand with an entry, and returns the place in {@link #entries} where the caller must store that. */
    int addEntry(int place) {
        int at = BandKernel.START + count * blocks.width;
        addOperand(place);
        if (at >= entries.length) {
            double[] longer = blocks.allocate(operands.length);
            System.arraycopy(entries, 0, longer, 0, entries.length);
            entries = longer;
        }
        return at;
    }

    /** Ends the current row. One without operands is dropped, so its start must be its target. */
    void endRow(int start, int target) {
        if (count == 0 || operands[count - 1] < 0) {
            return;
        } else if (2 * rows == ends.length) {
            ends = Arrays.copyOf(ends, 2 * grown(rows));
        }
        operands[count - 1] = ~operands[count - 1];
        ends[2 * rows] = start;
        ends[2 * rows++ + 1] = target;
    }

    private static int grown(int length) {
        return 256 + length + length / 2;
    }
}

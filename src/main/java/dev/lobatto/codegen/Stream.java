package dev.lobatto.codegen;

import java.util.List;

/**
 * A position that moves through the array of one slot.
 *
 * @param laneStep the distance from one lane of a row to the next
 * @param step how far a pass moves the stream in each iteration, or {@link PassBuilder#TABLED}
 */
record Stream(int slot, int laneStep, int step) {
    /** Returns how many of the first streams are tabled: the column of the next in a row of the table. */
    static int columns(List<Stream> streams, int end) {
        int columns = 0;
        for (int stream = 0; stream < end; stream++) {
            columns += streams.get(stream).isTabled() ? 1 : 0;
        }
        return columns;
    }

    boolean isTabled() {
        return step == PassBuilder.TABLED;
    }
}

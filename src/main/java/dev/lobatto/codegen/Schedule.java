package dev.lobatto.codegen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The count and the table with which a short pass always runs. Vector code takes them as constants, which spares it most
 * of the work of entering a loop: with a few iterations that costs more than their arithmetic.
 *
 * @param table as {@link PassBuilder} describes it
 */
record Schedule(int count, List<Integer> table) {
    /** Stands for a count and a table that are known only when the loop runs. */
    static final Schedule OPEN = new Schedule(0, List.of());

    private static final int MOST_ITERATIONS = 64;

    /** Bounds the scratch array of a {@link WarmUpRun}. */
    private static final int FARTHEST = 1 << 18;

    /** Returns the schedule, or {@link #OPEN} if the pass is too long to gain from one. */
    static Schedule of(int count, int[] table, List<Stream> streams) {
        if (count > MOST_ITERATIONS) {
            return OPEN;
        }
        List<Integer> entries = new ArrayList<>();
        for (int entry : table) {
            entries.add(entry);
        }
        Schedule schedule = new Schedule(count, entries);
        return schedule.farthest(streams) <= FARTHEST ? schedule : OPEN;
    }

    boolean isFixed() {
        return count > 0;
    }

    /** Returns how far from the offset of its slot a stream is in an iteration. */
    int position(List<Stream> streams, int stream, int iteration) {
        if (!streams.get(stream).isTabled()) {
            return table.get(stream) + iteration * streams.get(stream).step();
        }
        int columns = Stream.columns(streams, streams.size());
        return table.get(streams.size() + iteration * columns + Stream.columns(streams, stream));
    }

    /** Returns the greatest distance of a stream from the offset of its slot, in either direction. */
    int farthest(List<Stream> streams) {
        int farthest = 0;
        for (int stream = 0; stream < streams.size(); stream++) {
            for (int iteration = 0; iteration < count; iteration++) {
                farthest = Math.max(farthest, Math.abs(position(streams, stream, iteration)));
            }
        }
        return farthest;
    }

    int[] tableArray() {
        int[] entries = new int[table.size()];
        Arrays.setAll(entries, table::get);
        return entries;
    }
}

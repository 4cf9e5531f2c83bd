package dev.lobatto.linalg.band;

import dev.lobatto.plan.crew.Crew;
import java.util.Arrays;

/** What one thread needs to work on a block of systems: two vectors in slots, and the copies into and out of them. */
record Workspace(LaneBlocks blocks, double[] first, double[] second) {
    /** The rows of blocks that are worth handing to another thread: some tens of microseconds of work. */
    private static final int ROWS_PER_WORKER = 1000;

    /** Returns one for each thread of the crew that the systems can keep busy. */
    static Workspace[] forEachWorker(BandShape shape, int systems, boolean vector, Crew crew) {
        int count = new LaneBlocks(systems, vector).count;
        int workers = Math.clamp((long) count * shape.size() / ROWS_PER_WORKER, 1, Math.min(count, crew.size()));
        Workspace[] spaces = new Workspace[workers];
        Arrays.setAll(spaces, _ -> {
            LaneBlocks blocks = new LaneBlocks(systems, vector);
            return new Workspace(blocks, blocks.allocate(shape.size()), blocks.allocate(shape.size()));
        });
        return spaces;
    }

    /** Runs a task for each block, on as many threads as there are workspaces. */
    static void forEachBlock(Workspace[] spaces, Crew crew, Crew.Task task) {
        crew.share(spaces[0].blocks.count, spaces.length, task);
    }

    void gatherRows(int block, double[] from, Addresses at, double[] slots) {
        blocks.gather(block, from, at.rowAt(), at.negatedRows(), at.systemAt(), slots);
    }

    void gatherColumns(int block, double[] from, Addresses at, double[] slots) {
        blocks.gather(block, from, at.columnAt(), at.negatedColumns(), at.systemAt(), slots);
    }

    void scatterRows(int block, double[] slots, Addresses at, double[] to) {
        blocks.scatter(block, slots, at.rowAt(), at.negatedRows(), at.systemAt(), to);
    }

    void scatterColumns(int block, double[] slots, Addresses at, double[] to) {
        blocks.scatter(block, slots, at.columnAt(), at.negatedColumns(), at.systemAt(), to);
    }
}

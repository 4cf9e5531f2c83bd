package dev.lobatto.linalg.band;

import static dev.lobatto.linalg.band.BandKernel.START;

import dev.lobatto.plan.crew.Crew;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one thread needs to work on a block of systems: two arrays of slots, and the copies into and out of them. Each array
 * has a slot for each row, then one for each column, and then one of zeros.
 */
final class Workspace {
    /** The rows of blocks that are worth handing to another thread: some tens of microseconds of work. */
    private static final int ROWS_PER_WORKER = 1000;

    final double[] first;
    final double[] second;
    final int columnsAt;
    private final LaneBlocks blocks;
    private final int width;

    /** For each list of entries that has been met. */
    private final IdentityHashMap<int[], Optional<LaneTransposer>> transposers = new IdentityHashMap<>();

    private Workspace(LaneBlocks blocks, int size) {
        this.blocks = blocks;
        width = blocks.width;
        first = blocks.allocate(2L * size + 1);
        second = blocks.allocate(2L * size + 1);
        columnsAt = columnsAt(blocks, size);
    }

    /** Returns the place of the slot of the first column. */
    static int columnsAt(LaneBlocks blocks, int size) {
        return START + size * blocks.width;
    }

    /** Returns one for each thread of the crew that the systems can keep busy. */
    static Workspace[] forEachWorker(LaneBlocks blocks, int size, Crew crew) {
        int workers = Math.clamp((long) blocks.count * size / ROWS_PER_WORKER, 1, Math.min(blocks.count, crew.size()));
        Workspace[] spaces = new Workspace[workers];
        Arrays.setAll(spaces, _ -> new Workspace(blocks, size));
        return spaces;
    }

    /** Copies the block's vectors, by rows or by columns, into slots with their signs, and zeros into idle lanes. */
    void gather(int block, double[] from, Addresses at, boolean rows, double[] slots) {
        int first = rows ? START : columnsAt;
        int[] entryAt = rows ? at.rowAt() : at.columnAt();
        int spacing = spacing(block, at.systemAt());
        LaneTransposer transposer = transposer(entryAt, spacing);
        if (spacing == 1) {
            blocks.kernel.gather(from, entryAt, at.systemAt()[block * width], entryAt.length, slots, first);
        } else if (transposer != null) {
            transposer.copy(true, from, at.systemAt()[block * width], slots, first);
        } else {
            if (blocks.lanes(block) < width) {
                Arrays.fill(slots, first, first + entryAt.length * width, 0);
            }
            for (int lane = 0; lane < blocks.lanes(block); lane++) {
                int base = at.systemAt()[block * width + lane];
                for (int i = 0, slot = first + lane; i < entryAt.length; i++, slot += width) {
                    slots[slot] = from[entryAt[i] + base];
                }
            }
        }
        blocks.kernel.negate(rows ? at.negatedRows() : at.negatedColumns(), slots, first);
    }

    /** Copies them back from the slots that begin at a place, which changes the signs in the slots. */
    void scatter(int block, double[] slots, int first, Addresses at, boolean rows, double[] to) {
        blocks.kernel.negate(rows ? at.negatedRows() : at.negatedColumns(), slots, first);
        int[] entryAt = rows ? at.rowAt() : at.columnAt();
        int spacing = spacing(block, at.systemAt());
        LaneTransposer transposer = transposer(entryAt, spacing);
        if (spacing == 1) {
            blocks.kernel.scatter(slots, first, entryAt, at.systemAt()[block * width], entryAt.length, to);
        } else if (transposer != null) {
            transposer.copy(false, to, at.systemAt()[block * width], slots, first);
        } else {
            for (int lane = 0; lane < blocks.lanes(block); lane++) {
                int base = at.systemAt()[block * width + lane];
                for (int i = 0, slot = first + lane; i < entryAt.length; i++, slot += width) {
                    to[entryAt[i] + base] = slots[slot];
                }
            }
        }
    }

    private @Nullable LaneTransposer transposer(int[] entryAt, int spacing) {
        if (spacing == 0 || spacing == 1) {
            return null;
        }
        Optional<LaneTransposer> known = transposers.get(entryAt);
        if (known == null) {
            known = LaneTransposer.attempt(entryAt, spacing);
            transposers.put(entryAt, known);
        }
        return known.isPresent() && known.get().spacing == spacing ? known.get() : null;
    }

    /** Returns the distance between the systems of a full block, or 0 if it is not full or they are unevenly spaced. */
    private int spacing(int block, int[] systemAt) {
        if (blocks.lanes(block) < width) {
            return 0;
        }
        int first = block * width;
        int spacing = width == 1 ? 1 : systemAt[first + 1] - systemAt[first];
        for (int lane = 2; lane < width; lane++) {
            if (systemAt[first + lane] != systemAt[first] + lane * spacing) {
                return 0;
            }
        }
        return spacing;
    }
}

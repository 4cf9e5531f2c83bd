package dev.lobatto.linalg.band;

import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.simd.Lanes;
import java.util.IdentityHashMap;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The division of many systems into blocks of one system for each lane, and the copies into and out of a block. */
final class LaneBlocks {
    /** With fewer systems than this, the idle lanes cost more memory traffic than the vectors save. */
    private static final int FEWEST_VECTOR_SYSTEMS = 3;

    final BandKernel kernel;
    final int width;
    final int systems;
    final int count;

    /** For each list of entries that has been met. */
    private final IdentityHashMap<int[], Optional<LaneTransposer>> transposers = new IdentityHashMap<>();

    LaneBlocks(int systems, boolean vector) {
        if (systems < 1) {
            throw new IllegalArgumentException("there must be at least one system, not " + systems);
        }
        this.systems = systems;
        width = vector ? widthFor(systems) : 1;
        kernel = width > 1 ? VectorBandKernel.create() : new ScalarBandKernel();
        count = Math.ceilDiv(systems, width);
    }

    static int widthFor(int systems) {
        return systems >= FEWEST_VECTOR_SYSTEMS && Lanes.available() ? Lanes.width() : 1;
    }

    /** Returns an array of the given number of slots, each of one number for each lane. */
    double[] allocate(long slots) {
        long length = BandKernel.START + slots * width;
        if (length > Integer.MAX_VALUE - 8) {
            throw new InvalidInputException("a banded matrix needs " + length
                    + " numbers, more than one array holds; lower the resolution or smooth the coefficients");
        }
        return new double[(int) length];
    }

    /** Returns the number of lanes of the block that hold a system. */
    int lanes(int block) {
        return Math.min(width, systems - block * width);
    }

    /** Copies the block's vectors into {@code slots}, with zeros in idle lanes, and negates some entries. */
    void gather(int block, double[] from, int[] entryAt, int[] negated, int[] systemAt, double[] slots) {
        copyIn(block, from, entryAt, systemAt, slots);
        kernel.negate(negated, slots);
    }

    private void copyIn(int block, double[] from, int[] entryAt, int[] systemAt, double[] slots) {
        int size = entryAt.length;
        int spacing = spacing(block, systemAt);
        if (spacing == 1) {
            kernel.gather(from, entryAt, systemAt[block * width], size, slots);
            return;
        }
        LaneTransposer transposer = transposer(entryAt, spacing);
        if (transposer != null) {
            transposer.copy(true, from, systemAt[block * width], slots);
            return;
        }
        int lanes = lanes(block);
        for (int lane = 0; lane < lanes; lane++) {
            int base = systemAt[block * width + lane];
            for (int i = 0, at = BandKernel.START + lane; i < size; i++, at += width) {
                slots[at] = from[entryAt[i] + base];
            }
        }
        for (int lane = lanes; lane < width; lane++) {
            for (int i = 0, at = BandKernel.START + lane; i < size; i++, at += width) {
                slots[at] = 0;
            }
        }
    }

    /** Negates some entries of the block's vectors, and stores them all. */
    void scatter(int block, double[] slots, int[] entryAt, int[] negated, int[] systemAt, double[] to) {
        kernel.negate(negated, slots);
        int size = entryAt.length;
        int spacing = spacing(block, systemAt);
        if (spacing == 1) {
            kernel.scatter(slots, entryAt, systemAt[block * width], size, to);
            return;
        }
        LaneTransposer transposer = transposer(entryAt, spacing);
        if (transposer != null) {
            transposer.copy(false, to, systemAt[block * width], slots);
            return;
        }
        for (int lane = 0; lane < lanes(block); lane++) {
            int base = systemAt[block * width + lane];
            for (int i = 0, at = BandKernel.START + lane; i < size; i++, at += width) {
                to[entryAt[i] + base] = slots[at];
            }
        }
    }

    private @Nullable LaneTransposer transposer(int[] entryAt, int spacing) {
        if (spacing == 0) {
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
        if (lanes(block) < width) {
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

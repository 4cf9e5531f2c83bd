package dev.lobatto.linalg.band;

import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.simd.Lanes;

/** The division of many systems into blocks of one system for each lane, and the copies into and out of a block. */
final class LaneBlocks {
    /** With fewer systems than this, the idle lanes cost more memory traffic than the vectors save. */
    private static final int FEWEST_VECTOR_SYSTEMS = 3;

    final BandKernel kernel;
    final int width;
    final int systems;
    final int count;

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

    /** Copies the block's vectors into {@code slots}, with zeros in idle lanes. */
    void gather(int block, double[] from, int[] entryAt, int[] systemAt, int size, double[] slots) {
        if (isConsecutive(block, systemAt)) {
            kernel.gather(from, entryAt, systemAt[block * width], size, slots);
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

    /** Stores or adds {@code factor} times the block's vectors. */
    void scatter(
            int block,
            double[] slots,
            double factor,
            boolean accumulate,
            int[] entryAt,
            int[] systemAt,
            int size,
            double[] to) {
        if (isConsecutive(block, systemAt)) {
            kernel.scatter(slots, factor, accumulate, entryAt, systemAt[block * width], size, to);
            return;
        }
        int lanes = lanes(block);
        for (int lane = 0; lane < lanes; lane++) {
            int base = systemAt[block * width + lane];
            for (int i = 0, at = BandKernel.START + lane; i < size; i++, at += width) {
                int target = entryAt[i] + base;
                to[target] = accumulate ? to[target] + factor * slots[at] : factor * slots[at];
            }
        }
    }

    private boolean isConsecutive(int block, int[] systemAt) {
        if (lanes(block) < width) {
            return false;
        }
        int first = block * width;
        for (int lane = 1; lane < width; lane++) {
            if (systemAt[first + lane] != systemAt[first] + lane) {
                return false;
            }
        }
        return true;
    }
}

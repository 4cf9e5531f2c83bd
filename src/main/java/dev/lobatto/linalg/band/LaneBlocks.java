package dev.lobatto.linalg.band;

import dev.lobatto.numerics.MultiplyAdd;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.simd.Lanes;

/** The division of many systems into blocks of one system for each lane. */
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
        return systems >= FEWEST_VECTOR_SYSTEMS && Lanes.available() && MultiplyAdd.isFused() ? Lanes.width() : 1;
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
}

package dev.lobatto.linalg.band;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.PassBuilder;
import dev.lobatto.codegen.Routine;
import dev.lobatto.simd.Lanes;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/** Copies the vectors of a block to its slots and back, square by square, where each vector lies in runs of its own. */
final class LaneTransposer {
    private static final int VECTORS = 0;
    private static final int SLOTS = 1;
    private static final double[] NO_CONSTANTS = {};

    /** The distance between the vectors of successive systems. */
    final int spacing;

    private final int squares;
    private final int[] table;
    private final Routine gathering;
    private final Routine scattering;
    private final double[][] arrays = new double[2][];
    private final int[] offsets = new int[2];

    private LaneTransposer(int spacing, int[] table) {
        this.spacing = spacing;
        this.table = table;
        squares = table.length / (1 + Lanes.width()) - 1;
        gathering = generate(true);
        scattering = generate(false);
    }

    /** Plans the copies, if the entries lie in runs that are at least as long as a vector. */
    static Optional<LaneTransposer> attempt(int[] entryAt, int spacing) {
        int width = Lanes.width();
        if (spacing < width) {
            return Optional.empty();
        }
        int[] order = IntStream.range(0, entryAt.length)
                .boxed()
                .sorted(Comparator.comparingInt(entry -> entryAt[entry]))
                .mapToInt(Integer::intValue)
                .toArray();
        IntStream.Builder table = IntStream.builder();
        IntStream.rangeClosed(0, width).forEach(_ -> table.add(0));
        for (int first = 0, end = 1; end <= order.length; end++) {
            int gap = end == order.length ? 2 : entryAt[order[end]] - entryAt[order[end - 1]];
            if (gap == 0 || (gap > 1 && end - first < width)) {
                return Optional.empty();
            }
            for (; gap > 1 && first < end; first = Math.min(first + width, end)) {
                // The last square of a run overlaps its neighbour.
                int corner = Math.min(first, end - width);
                table.add(entryAt[order[corner]]);
                IntStream.range(corner, corner + width).forEach(rank -> table.add(order[rank] * width));
            }
        }
        return Optional.of(new LaneTransposer(spacing, table.build().toArray()));
    }

    /** Copies between the slots and the vectors, of which the first has its entries {@code base} further on. */
    void copy(boolean toSlots, double[] vectors, int base, double[] slots, int slotsAt) {
        arrays[VECTORS] = vectors;
        arrays[SLOTS] = slots;
        offsets[VECTORS] = base;
        offsets[SLOTS] = slotsAt;
        (toSlots ? gathering : scattering).run(arrays, offsets, NO_CONSTANTS, table, 0, squares);
    }

    private Routine generate(boolean toSlots) {
        PassBuilder pass = new PassBuilder(Lanes.width());
        int square = pass.stream(VECTORS, spacing);
        for (int entry = 0; entry < Lanes.width(); entry++) {
            int slot = pass.stream(SLOTS, 1);
            if (toSlots) {
                pass.store(slot, 0, pass.load(square, entry));
            } else {
                pass.store(square, entry, pass.load(slot, 0));
            }
        }
        return pass.build(Backend.VECTOR);
    }
}

package dev.lobatto.tensor;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.PassBuilder;
import dev.lobatto.codegen.Routine;
import dev.lobatto.simd.Lanes;
import org.jspecify.annotations.Nullable;

/** Splits the lines of a tile into an aligned stage of the same orientation, or joins them from it. */
final class ParityFolding {
    private static final double[] NO_CONSTANTS = {};

    /** The four runs of a butterfly: the two halves of the line, and its two parts in the stage. */
    private static final int HIGH = 0;

    private static final int LOW = 1;
    private static final int EVEN = 2;
    private static final int ODD = 3;

    /** Where a run has fewer vectors than this, the generated loop goes across the runs, which takes fewer calls. */
    private static final int FEWEST_ALONG = 8;

    private final ParitySplit split;
    private final boolean joining;
    private final Tile tile;

    private final int n;
    private final int highStep;
    private final int lanes;

    /** The number of runs, and the pairs of entries at the start of each that the generated loop takes. */
    private final int runs;

    private final int vectorised;
    private final boolean along;

    /** For each stream, its step from one entry of a run to the next, and from one run to the next. */
    private final int[] entrySteps;

    private final int[] runSteps;

    private final @Nullable Routine butterflies;
    private final double[][] arrays = new double[4][];
    private final int[] offsets = new int[4];
    private final int[] origins = new int[4];
    final Tile staged;
    final double[] stage;

    ParityFolding(ParitySplit split, boolean joining, Tile tile, int n, Workload workload) {
        this.split = split;
        this.joining = joining;
        this.tile = tile;
        this.n = n;
        staged = tile.aligned(n);
        stage = new double[Lanes.ALIGNED_START + staged.extent(n)];
        highStep = tile.across() ? 1 : -1;
        boolean strided = split == ParitySplit.MIRROR || (split == ParitySplit.PARITY && !tile.across());
        lanes = strided && workload.backend(stage.length) == Backend.VECTOR ? Lanes.width() : 1;
        runs = tile.across() ? n / 2 : tile.lines();
        vectorised = lanes == 1 ? 0 : (tile.across() ? tile.lines() : n / 2) / lanes * lanes;
        along = vectorised >= FEWEST_ALONG * lanes;
        entrySteps = new int[] {highStep, split == ParitySplit.PARITY ? 2 : 1, 1, 1};
        runSteps = new int[] {-highStep * tile.stride(), tile.stride(), staged.stride(), staged.stride()};
        butterflies = vectorised > 0 ? generate() : null;
        arrays[EVEN] = stage;
        arrays[ODD] = stage;
    }

    /** Moves the tile that starts at an index of an array to the stage, or from it. */
    void apply(double[] array, int at) {
        if (split == ParitySplit.NONE) {
            if (joining) {
                staged.copy(stage, Lanes.ALIGNED_START, tile, array, at, n);
            } else {
                tile.copy(array, at, staged, stage, Lanes.ALIGNED_START, n);
            }
            return;
        }
        if (butterflies != null) {
            runVectors(butterflies, array, at);
        }
        int evens = (n + 1) / 2;
        int unpaired = split == ParitySplit.PARITY ? n - 1 : n / 2;
        int stride = tile.stride();
        int pitch = staged.stride();
        if (tile.across()) {
            int lines = tile.lines();
            for (int j = 0; j < n / 2 && vectorised < lines; j++) {
                int even = Lanes.ALIGNED_START + j * pitch;
                if (split == ParitySplit.PARITY) {
                    move(array, at + 2 * j * stride, 1, even, lines);
                    move(array, at + (2 * j + 1) * stride, 1, even + evens * pitch, lines);
                } else {
                    mirror(array, at + (n - 1 - j) * stride, at + j * stride, even, even + evens * pitch, lines);
                }
            }
            move(array, at + unpaired * stride, 1, Lanes.ALIGNED_START + n / 2 * pitch, n % 2 * lines);
        } else {
            for (int line = 0; line < tile.lines() && 2 * vectorised < n; line++) {
                int first = at + line * stride;
                int even = Lanes.ALIGNED_START + line * pitch;
                if (split == ParitySplit.PARITY) {
                    int next = first + 2 * vectorised;
                    move(array, next, 2, even + vectorised, n / 2 - vectorised);
                    move(array, next + 1, 2, even + evens + vectorised, n / 2 - vectorised);
                } else {
                    mirror(array, first + n - 1, first, even, even + evens, n / 2);
                }
                move(array, first + unpaired, 2, even + n / 2, n % 2);
            }
        }
    }

    private void runVectors(Routine loop, double[] array, int at) {
        arrays[HIGH] = array;
        arrays[LOW] = array;
        offsets[HIGH] = at + (n - 1) * tile.entryStride();
        offsets[LOW] = at;
        offsets[EVEN] = Lanes.ALIGNED_START;
        offsets[ODD] = Lanes.ALIGNED_START + (n + 1) / 2 * staged.entryStride();
        for (int call = 0, calls = along ? runs : vectorised / lanes; call < calls; call++) {
            loop.run(arrays, offsets, NO_CONSTANTS, origins, 0, along ? vectorised / lanes : runs);
            for (int stream = HIGH; stream <= ODD; stream++) {
                offsets[stream] += along ? runSteps[stream] : entrySteps[stream] * lanes;
            }
        }
        arrays[HIGH] = stage;
        arrays[LOW] = stage;
    }

    /** Copies a run whose step in the array is 1 or 2. */
    private void move(double[] array, int at, int step, int slot, int count) {
        if (step == 1) {
            System.arraycopy(
                    joining ? stage : array, joining ? slot : at, joining ? array : stage, joining ? at : slot, count);
        } else if (joining) {
            for (int i = 0; i < count; i++) {
                array[at + 2 * i] = stage[slot + i];
            }
        } else {
            for (int i = 0; i < count; i++) {
                stage[slot + i] = array[at + 2 * i];
            }
        }
    }

    private void mirror(double[] array, int high, int low, int even, int odd, int count) {
        for (int i = vectorised; i < count; i++) {
            if (joining) {
                array[high + i * highStep] = stage[even + i] + stage[odd + i];
                array[low + i] = stage[even + i] - stage[odd + i];
            } else {
                stage[even + i] = 0.5 * (array[high + i * highStep] + array[low + i]);
                stage[odd + i] = 0.5 * (array[high + i * highStep] - array[low + i]);
            }
        }
    }

    private Routine generate() {
        PassBuilder pass = new PassBuilder(lanes);
        for (int run = HIGH; run <= ODD; run++) {
            pass.advance(pass.stream(run, entrySteps[run]), along ? entrySteps[run] * lanes : runSteps[run]);
        }
        if (split == ParitySplit.PARITY) {
            for (int part = 0; part < 2; part++) {
                if (joining) {
                    pass.store(LOW, part, pass.load(EVEN + part, 0));
                } else {
                    pass.store(EVEN + part, 0, pass.load(LOW, part));
                }
            }
            return pass.build(Backend.VECTOR);
        }
        int a = pass.load(joining ? EVEN : HIGH, 0);
        int b = pass.load(joining ? ODD : LOW, 0);
        if (joining) {
            pass.store(HIGH, 0, pass.add(a, b));
            pass.store(LOW, 0, pass.subtract(a, b));
        } else {
            pass.store(EVEN, 0, pass.multiply(pass.constant(0.5), pass.add(a, b)));
            pass.store(ODD, 0, pass.multiply(pass.constant(0.5), pass.subtract(a, b)));
        }
        return pass.build(Backend.VECTOR);
    }
}

package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.PassBuilder;
import dev.lobatto.simd.Lanes;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Movements of data between lanes, in registers. */
final class Shuffles {
    private Shuffles() {}

    /** Returns the lanes with which a back end covers a run of {@code length} adjacent numbers. */
    static int lanesFor(Backend backend, int length) {
        return backend.isVector() && Lanes.available() && length >= Lanes.width() ? Lanes.width() : 1;
    }

    /** Returns where tile i starts, when the last tile overlaps its neighbour rather than the end. */
    static int tileStart(int i, int tile, int length) {
        return Math.min(i * tile, length - tile);
    }

    static int reverse(PassBuilder code, int row) {
        return shuffle(code, row, row, lane -> code.lanes() - 1 - lane);
    }

    /** Loads adjacent pairs of numbers, and returns the row of first parts and the row of second parts. */
    static int[] loadPairs(PassBuilder code, int stream, int displacement) {
        int low = code.load(stream, displacement);
        int high = code.load(stream, displacement + code.lanes());
        return new int[] {shuffle(code, low, high, lane -> 2 * lane), shuffle(code, low, high, lane -> 2 * lane + 1)};
    }

    /** Undoes {@link #loadPairs}. */
    static void storePairs(PassBuilder code, int stream, int displacement, int first, int second) {
        int lanes = code.lanes();
        for (int half = 0; half < 2; half++) {
            int start = half * lanes;
            int row = shuffle(code, first, second, lane -> (start + lane) / 2 + (start + lane) % 2 * lanes);
            code.store(stream, displacement + start, row);
        }
    }

    /** Returns the pass that transposes a contiguous matrix from one slot to another. Both sides span the lanes. */
    static Pass transposition(int from, int to, int height, int width, int lanes, Backend backend) {
        int across = Math.ceilDiv(width, lanes);
        PassDraft draft = new PassDraft(lanes, Math.ceilDiv(height, lanes) * across);
        IntUnaryOperator top = i -> tileStart(i / across, lanes, height);
        IntUnaryOperator left = i -> tileStart(i % across, lanes, width);
        int source = draft.stream(from, i -> top.applyAsInt(i) * width + left.applyAsInt(i));
        int target = draft.stream(to, i -> left.applyAsInt(i) * height + top.applyAsInt(i));
        int[] rows = new int[lanes];
        Arrays.setAll(rows, row -> draft.code.load(source, row * width));
        transpose(draft.code, rows);
        for (int row = 0; row < lanes; row++) {
            draft.code.store(target, row * height, rows[row]);
        }
        return draft.build(backend);
    }

    /** Transposes a square of rows by exchanging its off-diagonal blocks at each scale. */
    private static void transpose(PassBuilder code, int[] rows) {
        int lanes = rows.length;
        for (int scale = 1; scale < lanes; scale *= 2) {
            int bit = scale;
            for (int row = 0; row < lanes; row++) {
                if ((row & bit) == 0) {
                    int upper = rows[row];
                    int lower = rows[row + bit];
                    rows[row] = shuffle(code, upper, lower, lane -> (lane & bit) == 0 ? lane : lanes + lane - bit);
                    rows[row + bit] =
                            shuffle(code, upper, lower, lane -> (lane & bit) == 0 ? lane + bit : lanes + lane);
                }
            }
        }
    }

    private static int shuffle(PassBuilder code, int a, int b, IntUnaryOperator source) {
        int[] pattern = new int[code.lanes()];
        Arrays.setAll(pattern, source);
        return code.shuffle(a, b, pattern);
    }
}

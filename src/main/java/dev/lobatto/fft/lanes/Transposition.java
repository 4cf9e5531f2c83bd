package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import java.util.function.IntUnaryOperator;

/** The transposition of a contiguous matrix, in squares of {@code lanes} rows. Both sides must be at least that long. */
record Transposition(int height, int width, int lanes) {
    /** Returns the pass from a position in one slot to a position in another. */
    GeneratedPass pass(int from, int fromAt, int to, int toAt, Backend backend) {
        int across = Math.ceilDiv(width, lanes);
        PassDraft draft = new PassDraft(lanes, Math.ceilDiv(height, lanes) * across);
        // The last square on each side overlaps its neighbour.
        IntUnaryOperator top = i -> Math.min(i / across * lanes, height - lanes);
        IntUnaryOperator left = i -> Math.min(i % across * lanes, width - lanes);
        int source = draft.stream(from, i -> fromAt + top.applyAsInt(i) * width + left.applyAsInt(i));
        int target = draft.stream(to, height, i -> toAt + left.applyAsInt(i) * height + top.applyAsInt(i));
        for (int row = 0; row < lanes; row++) {
            draft.code.store(target, row, draft.code.load(source, row * width));
        }
        return draft.build(backend);
    }
}

package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.PassBuilder;
import java.util.function.IntToDoubleFunction;

/**
 * A pass whose lanes lie along one line, on its element k. The last vector overlaps its neighbour, so outputs must not
 * be inputs. A number has its parts in a slot and the next if the step is 1, and adjacent in one slot if it is 2.
 */
final class LinePass {
    final PassBuilder code;
    private final PassDraft draft;
    private final int length;
    private final int lanes;
    private final Backend backend;

    LinePass(int length, Backend backend) {
        this.length = length;
        this.backend = backend;
        lanes = Shuffles.lanesFor(backend, length);
        draft = new PassDraft(lanes, Math.ceilDiv(length, lanes));
        code = draft.code;
    }

    private int start(int iteration) {
        return Shuffles.tileStart(iteration, lanes, length);
    }

    int factor(IntToDoubleFunction value) {
        return draft.laneFactor(this::start, value);
    }

    /** Returns both parts of element k. */
    int[] load(int slot, int step) {
        if (step == 2) {
            return Shuffles.loadPairs(code, draft.stream(slot, i -> 2 * start(i)), 0);
        }
        return new int[] {
            code.load(draft.stream(slot, this::start), 0), code.load(draft.stream(slot + 1, this::start), 0)
        };
    }

    /** Returns both parts of element {@code mirror - k}, at a step of 1. */
    int[] loadMirrored(int slot, int mirror) {
        int[] parts = new int[2];
        for (int part = 0; part < 2; part++) {
            int stream = draft.stream(slot + part, i -> mirror - start(i) - (lanes - 1));
            parts[part] = Shuffles.reverse(code, code.load(stream, 0));
        }
        return parts;
    }

    void store(int slot, int step, int first, int second) {
        if (step == 2) {
            Shuffles.storePairs(code, draft.stream(slot, i -> 2 * start(i)), 0, first, second);
        } else {
            code.store(draft.stream(slot, this::start), 0, first);
            code.store(draft.stream(slot + 1, this::start), 0, second);
        }
    }

    Pass build() {
        return draft.build(backend);
    }
}

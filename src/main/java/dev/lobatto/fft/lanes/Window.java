package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.PassBuilder;
import dev.lobatto.simd.Lanes;
import java.util.ArrayList;
import java.util.List;

/**
 * How a program sees a tile of one operand of a {@link Sweep}: where it lies, or through a buffer in which the lines are
 * side by side. A tile holds one block of lanes or a few.
 */
final class Window {
    private final int slot;
    private final int parts;
    private final int step;
    private final int blockStep;

    // Where each part lies: in which slot of the sweep's frame, and how far from the tile's start.
    private final int[] slots = new int[2];
    private final int[] shifts = new int[2];
    private final List<Stage> copies = new ArrayList<>();
    private double[] buffer = {};

    private Window(int slot, Operand operand, int step, int blockStep) {
        this.slot = slot;
        this.parts = operand.parts();
        this.step = step;
        this.blockStep = blockStep;
    }

    /** Returns a view of the data in place. Its lanes are adjacent numbers, so pairs need a single lane. */
    static Window direct(int slot, Operand operand, int inner, int lanes) {
        Window window = new Window(slot, operand, inner * operand.width(), lanes * operand.width());
        window.slots[0] = slot;
        window.slots[1] = slot + operand.arrays() - 1;
        window.shifts[1] = operand.width() - 1;
        return window;
    }

    /** Returns a view through a copy of {@code blocks} adjacent blocks, with pairs separated. */
    static Window panel(int slot, Operand operand, int inner, int lanes, int blocks, Backend backend) {
        int parts = operand.parts();
        Window window = new Window(slot, operand, parts * lanes, (operand.rows() + 1) * parts * lanes);
        window.useBuffer((long) blocks * window.blockStep, lanes);
        PassDraft draft = new PassDraft(lanes, operand.rows());
        PassBuilder code = draft.code;
        int inside = draft.stream(window.slots[0], row -> row * window.step);
        int[] outside = new int[operand.arrays()];
        for (int part = 0; part < outside.length; part++) {
            outside[part] = draft.stream(slot + part, row -> row * inner * operand.width());
        }
        for (int block = 0; block < blocks; block++) {
            int at = block * window.blockStep;
            int outsideAt = block * lanes * operand.width();
            if (operand.width() == 1) {
                for (int part = 0; part < parts; part++) {
                    if (slot == Frame.IN) {
                        code.store(inside, at + part * lanes, code.load(outside[part], outsideAt));
                    } else {
                        code.store(outside[part], outsideAt, code.load(inside, at + part * lanes));
                    }
                }
            } else if (slot == Frame.IN) {
                int[] pair = Shuffles.loadPairs(code, outside[0], outsideAt);
                code.store(inside, at, pair[0]);
                code.store(inside, at + lanes, pair[1]);
            } else {
                Shuffles.storePairs(code, outside[0], outsideAt, code.load(inside, at), code.load(inside, at + lanes));
            }
        }
        window.copies.add(draft.build(backend));
        return window;
    }

    /** Returns a view through the transpose of {@code lanes} successive slabs, with a block for each inner index. */
    static Window transposed(int slot, Operand operand, int inner, int lanes, Backend backend) {
        int number = operand.width() * lanes;
        int slab = operand.rows() * inner * operand.width();
        Window window = new Window(slot, operand, inner * number, number);
        window.useBuffer((long) operand.arrays() * slab * lanes, operand.width() == 2 ? lanes : slab * lanes);
        int inside = window.slots[0];
        for (int part = 0; part < operand.arrays(); part++) {
            Pass pass = slot == Frame.IN
                    ? Shuffles.transposition(slot + part, inside, lanes, slab, lanes, backend)
                    : Shuffles.transposition(inside, slot + part, slab, lanes, lanes, backend);
            int shift = window.shifts[part];
            window.copies.add(frame -> {
                frame.offsets[inside] += shift;
                pass.run(frame);
                frame.offsets[inside] -= shift;
            });
        }
        return window;
    }

    private void useBuffer(long length, int secondPart) {
        buffer = Frame.buffer(length);
        slots[0] = slot == Frame.IN ? Frame.WORK : Frame.SPARE;
        slots[1] = slots[0];
        shifts[1] = secondPart;
    }

    /** Returns the distance between rows, as the program sees them. */
    int step() {
        return step;
    }

    /** Gives the sweep's frame the buffer, if there is one. */
    void attach(Frame tile) {
        if (buffer.length > 0) {
            tile.bind(slots[0], buffer, Lanes.ALIGNED_START);
        }
    }

    /** Fills the buffer of an input, or empties that of an output. */
    void copy(Frame tile) {
        for (int index = 0; index < copies.size(); index++) {
            copies.get(index).run(tile);
        }
    }

    /** Points a program at one block of the tile. */
    void show(Frame tile, int block, Frame program) {
        for (int part = 0; part < parts; part++) {
            program.bind(slot + part, tile, slots[part], shifts[part] + block * blockStep);
        }
    }
}

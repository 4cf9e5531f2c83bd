package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.simd.Lanes;
import java.util.ArrayList;
import java.util.List;

/**
 * A buffer through which a program sees one operand of a {@link Sweep}, with the lines side by side. It holds a tile of
 * one block of lanes or a few.
 */
final class TileBuffer {
    private final int slot;
    final Port port;
    private final int blockStep;
    private final Object buffer;
    private final List<Stage> copies = new ArrayList<>();

    private TileBuffer(int slot, Port port, int blockStep, Object buffer) {
        this.slot = slot;
        this.port = port;
        this.blockStep = blockStep;
        this.buffer = buffer;
    }

    /** Returns a view through a copy of {@code blocks} adjacent blocks. */
    static TileBuffer panel(int slot, Operand operand, int inner, int lanes, int blocks, Backend backend) {
        int step = operand.parts() * lanes;
        int blockStep = (operand.rows() + 1) * step;
        Port port = new Port(slot, slot, lanes, 1, step, 0);
        TileBuffer window = new TileBuffer(slot, port, blockStep, Bindings.buffer(backend, (long) blocks * blockStep));
        PassDraft draft = new PassDraft(lanes, operand.rows());
        Port data = operand.port(slot, 1);
        ButterflyRows outside = data.open(draft, row -> row * inner * data.step(), lanes);
        int stream = draft.stream(window.bufferSlot(), row -> row * step);
        ButterflyRows inside = new ButterflyRows(stream, stream, lanes, blockStep);
        ButterflyRows from = slot == Bindings.IN ? outside : inside;
        ButterflyRows to = slot == Bindings.IN ? inside : outside;
        for (int block = 0; block < blocks; block++) {
            for (int part = 0; part < operand.parts(); part++) {
                to.store(draft, block, part, from.load(draft, block, part));
            }
        }
        window.copies.add(draft.build(backend));
        return window;
    }

    /** Returns a view through the transpose of {@code lanes} successive slabs, with a block for each inner index. */
    static TileBuffer transposed(int slot, Operand operand, int inner, int lanes, Backend backend) {
        int number = operand.width() * lanes;
        int slab = operand.rows() * inner * operand.width();
        Port port = new Port(slot, slot, operand.width() == 2 ? lanes : slab * lanes, 1, inner * number, 0);
        TileBuffer window =
                new TileBuffer(slot, port, number, Bindings.buffer(backend, (long) operand.arrays() * slab * lanes));
        for (int part = 0; part < operand.arrays(); part++) {
            int at = part * slab * lanes;
            window.copies.add(
                    slot == Bindings.IN
                            ? new Transposition(lanes, slab, lanes)
                                    .pass(slot + part, 0, window.bufferSlot(), at, backend)
                            : new Transposition(slab, lanes, lanes)
                                    .pass(window.bufferSlot(), at, slot + part, 0, backend));
        }
        return window;
    }

    private int bufferSlot() {
        return slot == Bindings.IN ? Bindings.WORK : Bindings.SPARE;
    }

    /** Fills the buffer of an input, or empties that of an output. */
    void copy(Bindings tile) {
        tile.bind(bufferSlot(), buffer);
        for (int index = 0; index < copies.size(); index++) {
            copies.get(index).run(tile);
        }
    }

    /** Points a program at one block in the buffer. */
    void show(int block, Bindings program) {
        program.bind(slot, buffer, Lanes.ALIGNED_START + block * blockStep);
    }
}

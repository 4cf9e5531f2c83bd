package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import java.util.function.Function;

/**
 * Runs a program on every line of an array of the shape [outer][rows][inner]. The lanes lie across {@code inner} if it
 * is wide enough, or else across {@code outer}. The last tile overlaps its neighbour, so the output must not overlap the
 * input. As a stage, a sweep takes its data and weights from the frame that it is given.
 */
final class Sweep implements Stage {
    /** With fewer lines than this a contiguous one is on its own. It is not the vector width, since it affects bits. */
    private static final int COMPANY = 8;

    /** A slab of more doubles than this is copied in panels, since a block would use one cache line in each page. */
    private static final int LARGE_SLAB = 1 << 18;

    private static final int PANEL_BLOCKS = 4;

    private final int outer;
    private final int inner;
    private final Operand in;
    private final Operand out;
    private final int tileOuter;
    private final int tileInner;
    private final int blocks;
    private final Window source;
    private final Window target;
    private final Program program;
    private final Frame tile = new Frame();

    Sweep(int outer, int inner, Operand in, Operand out, Backend backend, Function<Block, Program> planner) {
        this.outer = outer;
        this.inner = inner;
        this.in = in;
        this.out = out;
        boolean alone = inner == 1 && outer < COMPANY;
        int shortestSlab = inner * Math.min(in.rows() * in.width(), out.rows() * out.width());
        int across = Shuffles.lanesFor(backend, inner);
        int down = alone || across > 1 ? 1 : Shuffles.lanesFor(backend, Math.min(outer, shortestSlab));
        int lanes = across * down;
        tileOuter = down;
        if (down > 1) {
            tileInner = inner;
            blocks = inner;
            source = Window.transposed(Frame.IN, in, inner, lanes, backend);
            target = Window.transposed(Frame.OUT, out, inner, lanes, backend);
        } else {
            boolean large = (long) inner * Math.max(in.rows(), out.rows()) > LARGE_SLAB;
            boolean paired = in.width() + out.width() > 2;
            blocks = lanes > 1 && (large || paired) ? panelBlocks(inner, lanes) : 1;
            tileInner = blocks * lanes;
            source = window(Frame.IN, in, lanes, large, backend);
            target = window(Frame.OUT, out, lanes, large, backend);
        }
        source.attach(tile);
        target.attach(tile);
        program = planner.apply(new Block(lanes, source.step(), target.step(), backend, alone));
    }

    /** Returns the blocks in a panel: as many as allowed, unless the overlap of the last panel would waste much. */
    private static int panelBlocks(int inner, int lanes) {
        int needed = Math.ceilDiv(inner, lanes);
        int blocks = Math.min(PANEL_BLOCKS, inner / lanes);
        while (Math.ceilDiv(needed, blocks) * blocks > needed + needed / 16) {
            blocks--;
        }
        return blocks;
    }

    private Window window(int slot, Operand operand, int lanes, boolean large, Backend backend) {
        return lanes > 1 && (large || operand.width() == 2)
                ? Window.panel(slot, operand, inner, lanes, blocks, backend)
                : Window.direct(slot, operand, inner, lanes);
    }

    @Override
    public void run(Frame frame) {
        program.frame.bind(Frame.WEIGHTS, frame, Frame.WEIGHTS, 0);
        program.frame.bind(Frame.WEIGHTS_SECOND, frame, Frame.WEIGHTS_SECOND, 0);
        for (int slab = 0; slab < outer; slab += tileOuter) {
            for (int line = 0; line < inner; line += tileInner) {
                runTile(frame, Math.min(slab, outer - tileOuter), Math.min(line, inner - tileInner));
            }
        }
    }

    private void runTile(Frame frame, int slab, int line) {
        aim(frame, Frame.IN, in, slab, line);
        aim(frame, Frame.OUT, out, slab, line);
        source.copy(tile);
        for (int block = 0; block < blocks; block++) {
            source.show(tile, block, program.frame);
            target.show(tile, block, program.frame);
            program.run();
        }
        target.copy(tile);
    }

    private void aim(Frame frame, int slot, Operand operand, int slab, int line) {
        int shift = (slab * operand.rows() * inner + line) * operand.width();
        for (int part = 0; part < operand.arrays(); part++) {
            tile.bind(slot + part, frame, slot + part, shift);
        }
    }
}

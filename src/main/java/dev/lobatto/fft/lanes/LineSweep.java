package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.simd.Precision;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs a program on every line of an array of the shape [outer][rows][inner]. The lanes lie across {@code inner} if it
 * is wide enough, or else across {@code outer}. The last tile overlaps its neighbour, so the output must not overlap the
 * input. As a stage, a sweep takes its data and weights from the frame that it is given.
 */
final class LineSweep implements Stage {
    /** With fewer lines than this a contiguous one is on its own. It is not the vector width, since it affects bits. */
    private static final int COMPANY = 8;

    /** A slab of more doubles than this is copied in panels, since a block would use one cache line in each page. */
    private static final int LARGE_SLAB = 1 << 18;

    private static final int PANEL_BLOCKS = 4;

    /** Rows a multiple of this apart share a few cache sets, which makes panels pay in a slab an eighth as large. */
    private static final int CROWDING_STRIDE = 128;

    /** Panels of at most this many rows stay in the second cache at twice the width. */
    private static final int FEW_ROWS = 512;

    private final Precision precision;
    private final int outer;
    private final int inner;
    private final Operand in;
    private final Operand out;
    private final int tileOuter;
    private final int tileInner;
    private final int blocks;
    private final int tilesAcross;
    private final int tiles;
    private final @Nullable TileBuffer source;
    private final @Nullable TileBuffer target;
    private final Program program;

    /** The frame that points at the current tile: the program's own, unless there are windows. */
    private final Bindings tile;

    /** Plans the sweep. If {@code solitary}, contiguous lines are taken one at a time however many there are. */
    LineSweep(
            int outer,
            int inner,
            Operand in,
            Operand out,
            Backend backend,
            boolean solitary,
            Function<LineBlock, Program> planner) {
        this.precision = backend.precision();
        this.outer = outer;
        this.inner = inner;
        this.in = in;
        this.out = out;
        // A line of floats by itself fills half of a vector only.
        boolean alone = inner == 1 && ((solitary && precision == Precision.DOUBLE) || outer < COMPANY);
        int shortestSlab = inner * Math.min(in.rows() * in.width(), out.rows() * out.width());
        int across = PassDraft.lanesFor(backend, inner);
        tileOuter = alone || across > 1 ? 1 : PassDraft.lanesFor(backend, Math.min(outer, shortestSlab));
        int lanes = across * tileOuter;
        if (tileOuter > 1) {
            blocks = inner;
            source = TileBuffer.transposed(Bindings.IN, in, inner, lanes, backend);
            target = TileBuffer.transposed(Bindings.OUT, out, inner, lanes, backend);
        } else if (lanes > 1 && repaysPanels(inner, Math.max(in.rows(), out.rows()))) {
            blocks = panelBlocks(inner, lanes, Math.max(in.rows(), out.rows()));
            source = TileBuffer.panel(Bindings.IN, in, inner, lanes, blocks, backend);
            target = TileBuffer.panel(Bindings.OUT, out, inner, lanes, blocks, backend);
        } else {
            blocks = 1;
            source = null;
            target = null;
        }
        tileInner = blocks * across;
        tilesAcross = Math.ceilDiv(inner, tileInner);
        tiles = Math.ceilDiv(outer, tileOuter) * tilesAcross;
        Port from = source == null ? in.port(Bindings.IN, inner) : source.port;
        Port to = target == null ? out.port(Bindings.OUT, inner) : target.port;
        program = planner.apply(new LineBlock(lanes, from, to, backend, alone));
        tile = source == null ? program.frame : new Bindings();
    }

    /** Returns the blocks in a panel: as many as allowed, unless the overlap of the last panel would waste much. */
    private static int panelBlocks(int inner, int lanes, int rows) {
        int needed = Math.ceilDiv(inner, lanes);
        int blocks = Math.min(rows <= FEW_ROWS ? 2 * PANEL_BLOCKS : PANEL_BLOCKS, inner / lanes);
        while (Math.ceilDiv(needed, blocks) * blocks > needed + needed / 16) {
            blocks--;
        }
        return blocks;
    }

    private static boolean repaysPanels(int inner, int rows) {
        return (long) inner * rows > (inner % CROWDING_STRIDE == 0 ? LARGE_SLAB / 8 : LARGE_SLAB);
    }

    /** Returns whether the output may lie on the input: each tile then writes only what no other reads. */
    boolean worksInPlace() {
        return tiles == 1 || (in.equals(out) && outer % tileOuter == 0 && inner % tileInner == 0);
    }

    /**
     * Returns this sweep from the output of a frame onto itself. It {@link #worksInPlace}, or has a single slab whose numbers
     * keep their form. The lines
     * that the last two tiles share are put back before the last one runs.
     */
    Stage overwriting() {
        int shared = (tilesAcross * tileInner - inner) * out.width();
        int pitch = inner * out.width();
        int start = (inner - tileInner) * out.width();
        int rows = shared == 0 ? 0 : out.rows();
        Object saved = precision.newArray(rows * shared);
        return frame -> {
            Object input = frame.arrays[Bindings.IN];
            int inputAt = frame.offsets[Bindings.IN];
            Object data = frame.arrays[Bindings.OUT];
            int at = frame.offsets[Bindings.OUT] + start;
            frame.bind(Bindings.IN, frame, Bindings.OUT, 0);
            run(frame, 0, Math.max(0, tiles - 2));
            for (int row = 0; row < rows; row++) {
                Precision.copy(data, at + row * pitch, saved, row * shared, shared);
            }
            run(frame, Math.max(0, tiles - 2), tiles - 1);
            for (int row = 0; row < rows; row++) {
                Precision.copy(saved, row * shared, data, at + row * pitch, shared);
            }
            run(frame, tiles - 1, tiles);
            frame.bind(Bindings.IN, input, inputAt);
        };
    }

    int tiles() {
        return tiles;
    }

    /** Returns the program if the sweep is one run of it on the data where they lie, and otherwise null. */
    @Nullable
    Program onlyProgram() {
        return tiles == 1 && source == null ? program : null;
    }

    @Override
    public void run(Bindings frame) {
        run(frame, 0, tiles());
    }

    /** Runs the tiles [first, end). Where tiles overlap they write the same values, so threads may share them out. */
    void run(Bindings frame, int first, int end) {
        program.frame.bind(Bindings.WEIGHTS, frame, Bindings.WEIGHTS, 0);
        program.frame.bind(Bindings.WEIGHTS_SECOND, frame, Bindings.WEIGHTS_SECOND, 0);
        // A division takes a tenth of the time of a short transform.
        int slab = first == 0 ? 0 : first / tilesAcross * tileOuter;
        int line = first == 0 ? 0 : first % tilesAcross * tileInner;
        for (int left = end - first; left > 0; left--) {
            aim(frame, Bindings.IN, in, slab, line);
            aim(frame, Bindings.OUT, out, slab, line);
            runTile();
            line += tileInner;
            if (line >= inner) {
                line = 0;
                slab += tileOuter;
            }
        }
    }

    private void aim(Bindings frame, int slot, Operand operand, int slab, int line) {
        int first = Math.min(slab, outer - tileOuter) * operand.rows() * inner + Math.min(line, inner - tileInner);
        tile.bind(slot, frame, slot, first * operand.width());
        if (operand.arrays() == 2) {
            tile.bind(slot + 1, frame, slot + 1, first);
        }
    }

    private void runTile() {
        if (source == null || target == null) {
            program.run();
            return;
        }
        source.copy(tile);
        for (int block = 0; block < blocks; block++) {
            source.show(block, program.frame);
            target.show(block, program.frame);
            program.run();
        }
        target.copy(tile);
    }
}

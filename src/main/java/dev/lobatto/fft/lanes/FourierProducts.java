package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.Script;
import dev.lobatto.fft.lines.FourierLines;
import dev.lobatto.fft.lines.ModeWeights;
import dev.lobatto.simd.Lanes;
import dev.lobatto.simd.Precision;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Pointwise functions of Fourier series, from coefficients to coefficients: what {@link FourierLines#synthesize} of each
 * input, a kernel on the grid and {@link FourierLines#analyze} of each output would give. One block of lines goes all the
 * way while it is in cache, and its grid values are never put in order.
 *
 * <p>Planes have the shape [outer][modes][inner], with the lanes of the kernel innermost. The kernel loads input i from slot i and
 * stores output o in slot {@code inputs + o}. An instance allocates nothing and serves one thread at a time.
 */
final class FourierProducts {
    private final int outer;
    private final int inner;
    private final int slab;
    private final int tileInner;
    private final int across;
    private final int tileOuter;
    private final int inputs;
    private final Program[] sides;
    private final @Nullable TileBuffer source;
    private final @Nullable TileBuffer target;
    private final Program middle;

    // A table of known fields holds each tile as [field][ladder], with the rows in these places for these points.
    private final LadderRows rows;
    private final int knownStep;
    private final int[] rowPlaces;
    private final int[] rowPoints;

    // For each side, the frame in which its planes are bound, and where they start.
    private final Bindings[] planes;
    private final int[][] starts;

    /** Joins the levels of a ladder to the planes of one side. */
    private interface Top {
        Program plan(boolean synthesis, Port port, ModeWeights weights, List<Stage> levels);
    }

    /** Returns whether a shape can be planned, and fills the lanes of the back end. */
    static boolean suits(int modes, int points, int outer, int inner, Backend backend) {
        // An odd length would leave a sequence half empty, and the kernel would turn its zeros into anything.
        if (Radices.roughPart(points) > 1 || points % 2 == 1) {
            return false;
        }
        return inner > 1
                ? PassDraft.lanesFor(backend, inner) > 1
                : folds(points, outer) || PassDraft.lanesFor(backend, Math.min(outer, modes)) > 1;
    }

    /** Returns whether contiguous lines are so few that each fills the lanes by itself. Those take no known fields. */
    static boolean folds(int points, int outer) {
        return outer < FoldedLine.SIDE && FoldedLine.isNative(points / 2);
    }

    /** Plans a shape that {@link #suits}: by itself, or {@code nested} in the levels of other axes. */
    FourierProducts(
            SeriesProducts.Shape shape,
            boolean nested,
            List<ModeWeights> inputWeights,
            SeriesProducts.Formula formula,
            List<ModeWeights> outputWeights,
            Backend backend) {
        int modes = shape.axes().getFirst().modes();
        int points = shape.axes().getFirst().points();
        outer = shape.outer();
        inner = shape.inner();
        slab = modes * inner;
        inputs = inputWeights.size();
        boolean folded = inner == 1 && folds(points, outer);
        int lanes = folded ? 1 : PassDraft.lanesFor(backend, inner > 1 ? inner : Math.min(outer, modes));
        tileInner = Math.min(lanes, inner);
        tileOuter = lanes / tileInner;
        across = Math.ceilDiv(inner, tileInner);
        Operand operand = new Operand(modes, Operand.Packing.SPLIT);
        source = tileOuter > 1 ? TileBuffer.transposed(Bindings.IN, operand, 1, lanes, backend) : null;
        target = tileOuter > 1 ? TileBuffer.transposed(Bindings.OUT, operand, 1, lanes, backend) : null;
        Port in = source == null ? operand.port(Bindings.IN, inner) : source.port;
        Port out = target == null ? operand.port(Bindings.OUT, inner) : target.port;

        RealSeries series = new RealSeries(modes, points, 1.0 / points);
        int fields = Math.max(inputs, outputWeights.size());
        RadixLadder ladder;
        Top top;
        if (folded) {
            ladder = FoldedLine.ladder(
                    points / 2,
                    backend,
                    new Radices()
                            .fused(points / 2 / FoldedLine.SIDE, fields, false)
                            .radices());
            top = foldedTop(series, ladder);
        } else {
            List<Integer> radices = new Radices().fusedReal(points, fields).radices();
            if (nested && fields > GridLevel.fieldsHeld(radices.getLast())) {
                // Little would be fused, so the kernel gets a level of its own under the loops of the other axes.
                radices = new ArrayList<>(FourierLevel.radices(points));
                radices.add(1);
            }
            int radix = radices.getFirst();
            ladder = new RadixLadder(
                    points / radix, radix / 2, lanes, backend, radices.subList(1, radices.size()), true);
            top = hermitianTop(new HermitianLevel(series, radix, ladder), nested || outer > 1 || across > 1);
        }
        GridLevel grid = new GridLevel(ladder, formula.kernel(), inputs, outputWeights.size(), formula.knowns());
        rows = new LadderRows(ladder);
        knownStep = grid.placeOf(formula.knowns());
        rowPlaces =
                IntStream.range(0, knownStep == 0 ? 0 : points).map(rows::place).toArray();
        rowPoints = IntStream.range(0, rowPlaces.length).map(rows::point).toArray();
        middle = grid.program();

        sides = new Program[inputs + outputWeights.size()];
        planes = new Bindings[sides.length];
        starts = new int[sides.length][2];
        for (int side = 0; side < sides.length; side++) {
            int field = side < inputs ? side : side - inputs;
            int depth = grid.takesBottomOf(field) ? ladder.bottom() : ladder.bottom() + 1;
            sides[side] = side < inputs
                    ? top.plan(true, in, inputWeights.get(field), ladder.inPlace(0, depth, 1, true))
                    : top.plan(
                            false,
                            out,
                            outputWeights.get(field).times(grid.factorOf(field)),
                            ladder.inPlace(0, depth, -1, false));
            sides[side].frame.bind(Bindings.WORK, middle.frame, Bindings.WORK, grid.placeOf(field));
            TileBuffer window = side < inputs ? source : target;
            planes[side] = window == null ? sides[side].frame : new Bindings();
            if (window != null) {
                window.show(0, sides[side].frame);
            }
        }
    }

    private static Top hermitianTop(HermitianLevel level, boolean few) {
        return (synthesis, port, weights, levels) -> {
            List<Stage> stages = new ArrayList<>(levels);
            stages.addAll(
                    synthesis ? 0 : stages.size(),
                    few ? level.fewPasses(synthesis, port, weights) : level.passes(synthesis, port, weights));
            return new Program(stages);
        };
    }

    private static Top foldedTop(RealSeries series, RadixLadder ladder) {
        return (synthesis, port, weights, levels) -> {
            FoldedRealLine line = new FoldedRealLine(series, ladder.backend, weights);
            List<Stage> stages = new ArrayList<>(levels);
            stages.add(
                    synthesis ? 0 : stages.size(),
                    FoldedLine.fold(ladder, FoldedRealLine.SPECTRUM, synthesis ? 1 : -1, synthesis));
            stages.addAll(synthesis ? 0 : stages.size(), synthesis ? line.toSpectrum(port) : line.fromSpectrum(port));
            return new Program(line.newFrame(), stages);
        };
    }

    /** Says where the cosine and sine planes of a slot of the kernel lie. Outputs may overlap inputs in a single tile only. */
    void bind(int slot, Object array, int cosAt, int sinAt) {
        int first = slot < inputs ? Bindings.IN : Bindings.OUT;
        planes[slot].bind(first, array, cosAt);
        planes[slot].bind(first + 1, array, sinAt);
        starts[slot][0] = cosAt;
        starts[slot][1] = sinAt;
    }

    /** Returns the number of tiles of lines. Instances on several threads may each take some. */
    int tiles() {
        return Math.ceilDiv(outer, tileOuter) * across;
    }

    /** Returns the outer index of a tile's first lane. The last tile overlaps its neighbour. */
    private int outerOf(int tile) {
        return Math.min(tile / across * tileOuter, outer - tileOuter);
    }

    private int innerOf(int tile) {
        return Math.min(tile % across * tileInner, inner - tileInner);
    }

    /** Returns where a lane of a tile starts in a grid of the shape [outer][points][inner]. */
    int lineStart(int tile, int lane) {
        return (outerOf(tile) + lane / tileInner) * rows.count() * inner + innerOf(tile) + lane % tileInner;
    }

    /** Returns a table for the known fields on some tiles. */
    Object newTable(int tiles) {
        return Bindings.buffer(rows.ladder().backend, (long) tiles * knownStep);
    }

    /** Copies a known field into an entry of a table, from lines that start at a place for each lane and have a step. */
    void tabulate(int field, double[] values, IntUnaryOperator lineStart, int step, Object table, int entry) {
        for (int lane = 0; lane < rows.ladder().lanes; lane++) {
            int from = lineStart.applyAsInt(lane);
            int to = Lanes.ALIGNED_START + entry * knownStep + field * rows.size() + lane;
            for (int row = 0; row < rowPlaces.length; row++) {
                Precision.set(table, to + rowPlaces[row], values[from + rowPoints[row] * step]);
            }
        }
    }

    /** Computes the outputs in the tiles [first, end), whose known fields are in a table from some entry on. */
    void run(Object uniforms, int first, int end, Object table, int entry) {
        middle.frame.bind(GridLevel.UNIFORMS, uniforms, 0);
        for (int index = first; index < end; index++) {
            int shift = outerOf(index) * slab + innerOf(index);
            middle.frame.bind(GridLevel.KNOWNS, table, Lanes.ALIGNED_START + (entry + index - first) * knownStep);
            // The first input goes last, since the grid level is the likeliest to finish it.
            for (int side = inputs - 1; side >= 0; side--) {
                aim(side, Bindings.IN, shift);
                if (source != null) {
                    source.copy(planes[side]);
                }
                sides[side].run();
            }
            middle.run();
            for (int side = inputs; side < sides.length; side++) {
                aim(side, Bindings.OUT, shift);
                sides[side].run();
                if (target != null) {
                    target.copy(planes[side]);
                }
            }
        }
    }

    /** Returns whether the planes are one block of lines that is transformed where it lies, and so can be recorded. */
    boolean isOneBlock() {
        return tiles() == 1 && source == null;
    }

    /** Appends the run of {@link #isOneBlock one block}, on the planes that are bound now. */
    void record(Script script, Object uniforms, Object table) {
        middle.frame.bind(GridLevel.KNOWNS, table);
        middle.frame.bind(GridLevel.UNIFORMS, uniforms, 0);
        for (int side = inputs - 1; side >= 0; side--) {
            sides[side].recordAsBound(script);
        }
        middle.recordAsBound(script);
        for (int side = inputs; side < sides.length; side++) {
            sides[side].recordAsBound(script);
        }
    }

    private void aim(int side, int slot, int shift) {
        planes[side].offsets[slot] = starts[side][0] + shift;
        planes[side].offsets[slot + 1] = starts[side][1] + shift;
    }
}

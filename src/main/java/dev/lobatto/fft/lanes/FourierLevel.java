package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.fft.lanes.SeriesProducts.Waves;
import dev.lobatto.fft.lines.ModeWeights;
import dev.lobatto.simd.Lanes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * One of the leading axes of {@link NestedProducts}. It transforms a panel, [cosines, sines][modes][blocks][lanes], and
 * deals the values out to slices that lie a fixed distance apart; an analysis takes the same way back. The points are
 * never put in order.
 *
 * <p>A slice is one point, which gets a row of the panel. If the level is transposing, a slice is as many points as there
 * are lanes, and gets a vector of them for each column of the panel. Where the rows of the last
 * butterflies make whole squares, those are transposed in the same pass.
 */
final class FourierLevel {
    private final Waves axis;
    private final int lanes;
    private final int blocks;
    private final boolean transposing;
    private final RadixLadder ladder;

    /** The levels of the ladder that have passes of their own. */
    private final int depth;

    private final HermitianLevel top;

    /** How far apart the ladders of the blocks lie. A transposing level empties one before it fills the next. */
    private final int ladderStep;

    private final Object work;
    private final LadderRows rows;

    /** The first row of the ladder in each slice. */
    private final int[] firstRows;

    private final GeneratedPass dealing;
    private final GeneratedPass gathering;
    private final Bindings copy = new Bindings();
    private final Program[] syntheses;
    private final Program analysis;

    /** Plans the syntheses of derivatives of some orders, and the analysis. */
    FourierLevel(Waves axis, int[] orders, int lanes, int blocks, boolean transposing, int sliceStep, Backend backend) {
        this.axis = axis;
        this.lanes = lanes;
        this.blocks = blocks;
        this.transposing = transposing;
        List<Integer> radices = radices(axis.points());
        int radix = radices.getFirst();
        int length = axis.points() / radix;
        ladder = new RadixLadder(length, radix / 2, lanes, backend, radices.subList(1, radices.size()), true);
        top = new HermitianLevel(new RealSeries(axis.modes(), axis.points(), 1.0 / axis.points()), radix, ladder);
        rows = new LadderRows(ladder);
        boolean whole = transposing && 2 * ladder.radix(ladder.bottom()) % lanes == 0;
        depth = whole ? ladder.bottom() : ladder.bottom() + 1;
        ladderStep = transposing ? 0 : rows.size();
        work = Bindings.buffer(backend, rows.size() + (blocks - 1L) * ladderStep);
        copy.bind(Bindings.WORK, work);

        firstRows = transposing ? squares() : IntStream.range(0, rows.count()).toArray();
        dealing = copying(sliceStep, true);
        gathering = copying(sliceStep, false);
        syntheses = new Program[Arrays.stream(orders).max().orElseThrow() + 1];
        Arrays.stream(orders).distinct().forEach(order -> syntheses[order] = synthesis(order));
        List<Stage> stages = new ArrayList<>(ladder.inPlace(0, depth, -1, false));
        stages.addAll(top.fewPasses(false, port(Bindings.OUT), ModeWeights.ones(axis.modes())));
        analysis = new Program(stages);
    }

    /** Returns the radix of the {@link HermitianLevel}, then those of the ladder. */
    static List<Integer> radices(int points) {
        Radices choice = new Radices();
        int radix = choice.ofRealPass(points);
        // An odd radix would leave rows of the ladder that are not points.
        radix = radix % 2 == 0 ? radix : choice.fusedReal(points, 1).radices().getFirst();
        return points == radix
                ? List.of(radix, 1)
                : choice.of(points / radix).after(radix, 0).radices();
    }

    private Port port(int slot) {
        return new Operand(axis.modes(), Operand.Packing.SPLIT).port(slot, blocks * lanes);
    }

    private Program synthesis(int order) {
        List<Stage> stages = new ArrayList<>(
                top.fewPasses(true, port(Bindings.IN), axis.derivative().apply(order)));
        stages.addAll(ladder.inPlace(0, depth, 1, true));
        return new Program(stages);
    }

    /** Returns the first rows of squares that cover all rows. The last before a gap overlaps its neighbour. */
    private int[] squares() {
        IntStream.Builder starts = IntStream.builder();
        int first = 0;
        for (int end = 1; end <= rows.count(); end++) {
            if (end == rows.count() || rows.place(end) != rows.place(end - 1) + lanes) {
                if (end - first < lanes) {
                    throw new IllegalStateException("the gaps of a ladder must leave room for a square");
                }
                for (int row = first; row < end; row += lanes) {
                    starts.add(Math.min(row, end - lanes));
                }
                first = end;
            }
        }
        return starts.build().toArray();
    }

    private GeneratedPass copying(int sliceStep, boolean outwards) {
        boolean transforms = depth == ladder.bottom();
        int squares = transforms ? 2 * ladder.radix(depth) / lanes : 1;
        PassDraft draft = new PassDraft(lanes, slices() / squares);
        int inside = draft.stream(Bindings.WORK, i -> rows.place(firstRows[i * squares]));
        int outside = draft.stream(Bindings.SPARE, transposing ? lanes : 1, i -> i * squares * sliceStep);
        IntUnaryOperator inLadder = row -> row * (transposing ? lanes : ladderStep);
        IntUnaryOperator inSlices = row -> transposing ? row / lanes * sliceStep + row % lanes : row * lanes;
        ScaledValue[] values = new ScaledValue[transposing ? squares * lanes : blocks];
        Arrays.setAll(
                values,
                row -> ScaledValue.of(
                        outwards
                                ? draft.code.load(inside, inLadder.applyAsInt(row))
                                : draft.code.load(outside, inSlices.applyAsInt(row))));
        Butterflies butterflies = new Butterflies(draft);
        ScaledValue[] results = transforms ? butterflies.transformRows(values, outwards ? 1 : -1) : values;
        for (int row = 0; row < results.length; row++) {
            draft.code.store(
                    outwards ? outside : inside,
                    (outwards ? inSlices : inLadder).applyAsInt(row),
                    butterflies.value(results[row]));
        }
        return draft.build(ladder.backend);
    }

    int slices() {
        return firstRows.length;
    }

    /** Returns the index on the grid of the point in a lane of a slice. */
    int point(int slice, int lane) {
        return rows.point(firstRows[slice] + (transposing ? lane : 0));
    }

    /** Deals a derivative of a panel out to the slices, from a place in the first. */
    void synthesize(int order, Object panel, int cosAt, int sinAt, Object store, int at) {
        Program program = syntheses[order];
        boolean odd = order % 2 == 1;
        for (int block = 0; block < blocks; block++) {
            program.frame.bind(Bindings.IN, panel, (odd ? sinAt : cosAt) + block * lanes);
            program.frame.bind(Bindings.IN_SECOND, panel, (odd ? cosAt : sinAt) + block * lanes);
            program.frame.bind(Bindings.WORK, work, Lanes.ALIGNED_START + block * ladderStep);
            program.run();
            if (transposing || block == blocks - 1) {
                move(dealing, store, transposing ? at + block * lanes * lanes : at);
            }
        }
    }

    /** Gathers values from the slices, and stores their coefficients in a panel. */
    void analyze(Object store, int at, Object panel, int cosAt, int sinAt) {
        for (int block = 0; block < blocks; block++) {
            if (transposing || block == 0) {
                move(gathering, store, at + block * lanes * lanes);
            }
            analysis.frame.bind(Bindings.OUT, panel, cosAt + block * lanes);
            analysis.frame.bind(Bindings.OUT_SECOND, panel, sinAt + block * lanes);
            analysis.frame.bind(Bindings.WORK, work, Lanes.ALIGNED_START + block * ladderStep);
            analysis.run();
        }
    }

    private void move(GeneratedPass pass, Object store, int at) {
        copy.bind(Bindings.SPARE, store, at);
        pass.run(copy);
    }
}

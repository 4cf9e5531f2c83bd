package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.fft.lines.ModeWeights;
import dev.lobatto.plan.crew.Crew;
import dev.lobatto.simd.Lanes;
import dev.lobatto.simd.Precision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@link SeriesProducts} along two or three axes, in three sweeps over memory.
 *
 * <ol>
 *   <li>Each of the {@link SeriesPanels} of a source is transformed along the first axis, and dealt out to slices.
 *   <li>Each slice goes through the other axes and the kernel, and back to its place, while it is in cache.
 *   <li>Panels are gathered from the slices and transformed back, and a {@link DerivativeSum} makes the results.
 * </ol>
 *
 * <p>The slices that {@link FourierProducts} takes are tiles, [cosines, sines][modes][lanes]. With three axes those of the
 * first axis are slabs, [last part][group][middle part][middle modes][width], each of which is dealt out to tiles in its
 * turn. No zero of the padding is stored or transformed. Derivatives of a source share the transforms along the leading
 * axes in which they agree, and all derivatives of an output share all of theirs.
 */
final class NestedProducts extends SeriesProducts {
    private static final int START = Lanes.ALIGNED_START;

    private static final int CACHE_LINE = 64 / Double.BYTES;

    /** Slices of more doubles than this in all, 8 MB, are taken to have left the caches by the time that they are needed. */
    private static final int MOST_CACHED = 1 << 20;

    /** A derivative along one axis of a field of the axis before, or of a source. */
    private record Branch(int parent, int order) {}

    private final Precision precision;
    private final SeriesPanels panels;
    private final int outputs;

    /** For each axis the fields that are transformed along it. Those of the last are the inputs of the kernel. */
    private final Branch[][] branches;

    private final int tileStep;
    private final int slabStep;

    // The sources and the results.
    private final Object[] sources;
    private final int[] sourceStarts;
    private final Object[] results;
    private final int[] resultStarts;
    private Object uniforms = new double[0];

    /** The known fields, with an entry for each tile of each slice of each problem. */
    private final Object table;

    private final Crew crew;
    private final Worker[] workers;
    private final Crew.Task spreading = (worker, index) -> worker(worker).spread(0, index);
    private final Crew.Task multiplying = (worker, index) -> worker(worker).multiply(0, index);
    private final Crew.Task collecting = (worker, index) -> worker(worker).collect(0, index);
    private final Crew.Task solving = (worker, index) -> worker(worker).solve(index);

    static boolean fillsLanes(Shape shape, Backend backend) {
        int lanes = SeriesPanels.lanes(shape, backend);
        return lanes > 1
                && shape.axes().stream()
                        .allMatch(axis -> axis.points() >= lanes
                                && FourierProducts.suits(axis.modes(), axis.points(), 1, lanes, backend));
    }

    NestedProducts(Shape shape, Formula formula, Backend backend, Crew crew) {
        this.crew = crew;
        precision = backend.precision();
        panels = new SeriesPanels(shape, backend);
        outputs = formula.outputs();
        branches = new Branch[shape.axes().size()][];
        int[] parents = formula.inputs().stream().mapToInt(Derivative::of).toArray();
        sources = new Object[Arrays.stream(parents).max().orElseThrow() + 1];
        sourceStarts = new int[sources.length];
        results = new Object[formula.results().size()];
        resultStarts = new int[results.length];
        for (int axis = 0; axis < branches.length; axis++) {
            List<Branch> distinct = new ArrayList<>();
            for (int input = 0; input < parents.length; input++) {
                Branch branch = new Branch(
                        parents[input], formula.inputs().get(input).orders().get(axis));
                if (axis == branches.length - 1 || !distinct.contains(branch)) {
                    distinct.add(branch);
                }
                parents[input] = distinct.indexOf(branch);
            }
            branches[axis] = distinct.toArray(Branch[]::new);
        }
        int piece = panels.acrossModes ? panels.lanes * panels.lanes : panels.width;
        tileStep = staggered(2 * panels.last.modes() * panels.lanes, piece);
        slabStep = staggered(4 * panels.count() * panels.width, panels.width);

        workers = new Worker[shape.tasks(crew.size())];
        for (int index = 0; index < workers.length; index++) {
            // Threads share the slices of a single problem, or else take whole problems.
            workers[index] = new Worker(formula, backend, index > 0 && panels.problems() == 1 ? workers[0] : null);
        }
        table = workers[0].last.newTable(workers[0].entries());
    }

    /** Returns an odd number of pieces that hold a slice, so that the same piece of each falls in other cache sets. */
    private static int staggered(int length, int piece) {
        return (Math.ceilDiv(length, piece) | 1) * piece;
    }

    private Worker worker(int index) {
        return workers[index];
    }

    @Override
    public void read(int source, Object array, int at) {
        sources[source] = array;
        sourceStarts[source] = at;
    }

    @Override
    public void write(int result, Object array, int at) {
        results[result] = array;
        resultStarts[result] = at;
    }

    @Override
    public void tabulate(int known, double[] values, int at) {
        Worker any = workers[0];
        for (int index = 0; index < any.entries(); index++) {
            int entry = index;
            any.last.tabulate(
                    known, values, lane -> at + any.lineStart(entry, lane), panels.shape.inner(), table, entry);
        }
    }

    @Override
    public void run(Object given) {
        uniforms = given;
        if (panels.problems() > 1) {
            crew.share(panels.problems(), workers.length, solving);
            return;
        }
        crew.share(sourcePanels(), workers.length, spreading);
        crew.share(workers[0].first.slices(), workers.length, multiplying);
        crew.share(panels.count(), workers.length, collecting);
    }

    private int sourcePanels() {
        return sources.length * panels.laterParts() * panels.count();
    }

    /** Returns where a group of one part of the last axis lies in the first tile. */
    private int inTile(int part, int group) {
        return START + (part * panels.last.modes() + panels.lastMode(group, 0)) * panels.lanes;
    }

    /** Returns where a panel of one of the later parts lies in the first slice. */
    private int inSlice(int part, int panel) {
        if (!panels.hasMiddle()) {
            return inTile(part, panel);
        }
        int modes = panels.middleModes;
        int group = part % 2 * panels.groups + panel / modes;
        return START + ((2 * group + part / 2) * modes + panel % modes) * panels.width;
    }

    /** The programs and buffers of one thread. */
    private final class Worker {
        private final FourierLevel first;
        private final @Nullable FourierLevel middle;
        private final FourierProducts last;

        // An array for each field. Output i takes the place of field i, slice by slice.
        private final Object[] slices;
        private final Object[] tiles;

        /** Holds a panel of a source, or a panel of each later part of each output. */
        private final Object buffer;

        private final int half = panels.first.modes() * panels.width;
        private final GeneratedPass fetching;
        private final Bindings fetched = new Bindings();
        private final DerivativeSum[][] sums;

        /** Keeps the compiler from dropping the reads of {@link #prefetch}. */
        @SuppressWarnings("unused")
        private long prefetched;

        Worker(Formula formula, Backend backend, @Nullable Worker owner) {
            int lastLevel = branches.length - 2;
            first = level(0, lastLevel == 0, backend);
            middle = lastLevel == 0 ? null : level(1, true, backend);
            slices = owner == null ? store(0, first, middle == null ? tileStep : slabStep, backend) : owner.slices;
            tiles = middle == null ? slices : store(1, middle, tileStep, backend);
            last = new FourierProducts(
                    new Shape(1, List.of(panels.last), panels.lanes),
                    true,
                    Arrays.stream(branches[lastLevel + 1])
                            .map(input -> panels.last.derivative().apply(input.order))
                            .toList(),
                    formula,
                    Collections.nCopies(outputs, ModeWeights.ones(panels.last.modes())),
                    backend);
            buffer = Bindings.buffer(backend, 2L * half * panels.laterParts() * outputs);
            fetching = fetching(backend);
            fetched.bind(Bindings.OUT, buffer);
            sums = new DerivativeSum[results.length][2 * panels.laterParts()];
            for (int result = 0; result < sums.length; result++) {
                List<Term> terms = formula.results().get(result);
                Arrays.setAll(sums[result], part -> new DerivativeSum(panels, terms, part, buffer, backend));
            }
        }

        private FourierLevel level(int axis, boolean toTiles, Backend backend) {
            return new FourierLevel(
                    panels.shape.axes().get(axis),
                    Arrays.stream(branches[axis]).mapToInt(Branch::order).toArray(),
                    panels.lanes,
                    panels.blocks,
                    toTiles && panels.acrossModes,
                    toTiles ? tileStep : slabStep,
                    backend);
        }

        private Object[] store(int axis, FourierLevel level, int step, Backend backend) {
            Object[] fields = new Object[Math.max(branches[axis].length, outputs)];
            Arrays.setAll(fields, field -> Bindings.buffer(backend, (long) level.slices() * step));
            return fields;
        }

        /** Returns the pass that copies the cosines or the sines of a panel into the buffer. */
        private GeneratedPass fetching(Backend backend) {
            PassDraft draft = new PassDraft(panels.lanes, panels.first.modes());
            int from = draft.stream(Bindings.IN, row -> row * panels.rowStep);
            int to = draft.stream(Bindings.OUT, row -> row * panels.width);
            for (int block = 0; block < panels.blocks; block++) {
                draft.code.store(to, block * panels.lanes, draft.code.load(from, block * panels.blockStep));
            }
            return draft.build(backend);
        }

        int tilesInSlice() {
            return middle == null ? 1 : middle.slices();
        }

        int entries() {
            return panels.problems() * first.slices() * tilesInSlice();
        }

        /** Returns where the line in a lane of an entry starts on the whole grid. */
        int lineStart(int entry, int lane) {
            int slice = entry / tilesInSlice();
            int line = first.point(slice % first.slices(), lane);
            int lines = panels.first.points();
            if (middle != null) {
                int points = panels.shape.axes().get(1).points();
                line = line * points + middle.point(entry % tilesInSlice(), lane);
                lines *= points;
            }
            return panels.origin(slice / first.slices(), lines * panels.last.points())
                    + line * panels.last.points() * panels.shape.inner()
                    + (panels.acrossModes ? 0 : lane);
        }

        void solve(int problem) {
            for (int index = 0; index < sourcePanels(); index++) {
                spread(problem, index);
            }
            for (int slice = 0; slice < first.slices(); slice++) {
                multiply(problem, slice);
            }
            for (int panel = 0; panel < panels.count(); panel++) {
                collect(problem, panel);
            }
        }

        /** Deals out the derivatives of a panel. They are counted by source, then by later part. */
        void spread(int problem, int index) {
            int panel = index % panels.count();
            int part = index / panels.count() % panels.laterParts();
            int source = index / panels.count() / panels.laterParts();
            Object array = sources[source];
            int cosAt = sourceStarts[source] + part * panels.partStep + panels.start(problem, panel);
            int sinAt = cosAt + panels.laterParts() * panels.partStep;
            if (panels.rowStep != panels.width || panels.blockStep != panels.lanes) {
                fetch(array, cosAt, START);
                fetch(array, sinAt, START + half);
                array = buffer;
                cosAt = START;
                sinAt = START + half;
            }
            for (int field = 0; field < branches[0].length; field++) {
                if (branches[0][field].parent == source) {
                    first.synthesize(
                            branches[0][field].order, array, cosAt, sinAt, slices[field], inSlice(part, panel));
                }
            }
        }

        private void fetch(Object array, int from, int to) {
            fetched.bind(Bindings.IN, array, from);
            fetched.offsets[Bindings.OUT] = to;
            fetching.run(fetched);
        }

        /**
         * Brings a slice of every field into the cache. Reading it in order is several times as fast as missing its lines in
         * the order of the butterflies.
         */
        private void prefetch(int slice) {
            int step = middle == null ? tileStep : slabStep;
            int line = precision.inRoomOf(CACHE_LINE);
            long bits = 0;
            for (Object field : slices) {
                for (int at = START + slice * step, end = at + step; at < end; at += line) {
                    bits |= Double.doubleToRawLongBits(Precision.get(field, at));
                }
            }
            prefetched = bits;
        }

        void multiply(int problem, int slice) {
            int entry = (problem * first.slices() + slice) * tilesInSlice();
            if ((long) slices.length * first.slices() * (middle == null ? tileStep : slabStep)
                    > precision.inRoomOf(MOST_CACHED)) {
                prefetch(slice);
            }
            if (middle == null) {
                multiplyTile(slice, entry);
                return;
            }
            int sines = panels.middleModes * panels.width;
            int slab = START + slice * slabStep;
            for (int field = 0; field < branches[1].length; field++) {
                Branch branch = branches[1][field];
                for (int group = 0; group < 2 * panels.groups; group++) {
                    int at = slab + 2 * group * sines;
                    int to = inTile(group / panels.groups, group % panels.groups);
                    middle.synthesize(branch.order, slices[branch.parent], at, at + sines, tiles[field], to);
                }
            }
            for (int tile = 0; tile < middle.slices(); tile++) {
                multiplyTile(tile, entry + tile);
            }
            for (int output = 0; output < outputs; output++) {
                for (int group = 0; group < 2 * panels.groups; group++) {
                    int at = slab + 2 * group * sines;
                    int from = inTile(group / panels.groups, group % panels.groups);
                    middle.analyze(tiles[output], from, slices[output], at, at + sines);
                }
            }
        }

        private void multiplyTile(int tile, int entry) {
            int cosAt = START + tile * tileStep;
            int sinAt = cosAt + panels.last.modes() * panels.lanes;
            Branch[] inputs = branches[branches.length - 1];
            for (int input = 0; input < inputs.length; input++) {
                boolean odd = inputs[input].order % 2 == 1;
                last.bind(input, tiles[inputs[input].parent], odd ? sinAt : cosAt, odd ? cosAt : sinAt);
            }
            for (int output = 0; output < outputs; output++) {
                last.bind(inputs.length + output, tiles[output], cosAt, sinAt);
            }
            last.run(uniforms, 0, 1, table, entry);
        }

        void collect(int problem, int panel) {
            int at = START;
            for (int output = 0; output < outputs; output++) {
                for (int part = 0; part < panels.laterParts(); part++) {
                    first.analyze(slices[output], inSlice(part, panel), buffer, at, at + half);
                    at += 2 * half;
                }
            }
            for (int result = 0; result < sums.length; result++) {
                for (DerivativeSum sum : sums[result]) {
                    sum.run(problem, panel, results[result], resultStarts[result]);
                }
            }
        }
    }
}

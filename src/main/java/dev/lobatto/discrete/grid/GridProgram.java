package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Grid;
import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.Kernel;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Orders;
import dev.lobatto.field.series.Decay;
import dev.lobatto.field.series.Domain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates expressions on a product of grids with one fused kernel. Values lie as [points][lanes] from {@link #START}.
 *
 * <p>A subexpression that varies along fewer axes than the program, or that does not change between runs, is computed by a
 * smaller program of its own: the first kind on each {@link #run}, the second once in {@link #freeze}.
 */
public final class GridProgram {
    /** Where the values of an output begin. */
    public static final int START = Layout.START;

    /** For a program in which nothing is live: {@link #freeze} computes it whole. */
    public static final int FROZEN = 0;

    /** For a program on a {@link MovableGrid}: whatever varies in space is live. */
    static final int MOVING = 1 << 30;

    /** A frozen program of more values runs slab by slab, so that its smaller inputs are never spread over the grid. */
    private static final int MOST_AT_ONCE = 1 << 18;

    /** On fewer values than this, generated code is no faster than array loops. */
    private static final int FEWEST_COMPILED = 16;

    private final Discretization on;
    private final List<Grid> grids;
    private final int set;
    private final int live;
    private final Refinement refinement;
    private final int count;
    private final int slabs;
    private final Kernel kernel;
    private final double[][] arrays;
    private final int[] offsets;
    private final int firstOutput;
    private final double[] uniforms;
    private final Source[] everyRun;

    /** For each output that may overflow on its way, what evaluates it there; and the program of its leaves, once needed. */
    private final @Nullable ExtendedRange[] ranges;

    private final @Nullable GridProgram[] atLeaves;

    private final List<Source> everyFreeze = new ArrayList<>();

    /**
     * Compiles expressions.
     *
     * @param on the variables and the arguments
     * @param grids one for each axis of the domain
     * @param set the axes that the outputs span; an output that varies along fewer is repeated
     * @param outputs what to compute
     * @param live the traits of the symbols that change between runs, or {@link #FROZEN}
     */
    public GridProgram(Discretization on, List<Grid> grids, int set, List<Expr> outputs, int live) {
        this(on, grids, set, outputs, live, Refinement.FIXED);
    }

    GridProgram(Discretization on, List<Grid> grids, int set, List<Expr> outputs, int live, Refinement refinement) {
        this.refinement = refinement;
        this.on = on;
        this.grids = grids;
        this.set = set;
        this.live = live;
        this.count = Math.multiplyExact(Domain.points(grids, set), on.lanes());
        this.slabs = live == FROZEN && count > MOST_AT_ONCE && Integer.bitCount(set) == Orders.AXES
                ? grids.getFirst().size()
                : 1;
        Inputs inputs = new Inputs();
        int[] results = new int[outputs.size()];
        ranges = new ExtendedRange[results.length];
        atLeaves = new GridProgram[results.length];
        for (int i = 0; i < results.length; i++) {
            Expr output = Calculus.expand(outputs.get(i));
            results[i] = inputs.emit(output);
            ExtendedRange range = new ExtendedRange(output);
            ranges[i] = range.mayOverflow(live) ? range : null;
            Expr divisors = ranges[i] == null ? Expr.ZERO : range.divisors();
            if (!divisors.isZero()) {
                // Zero times infinity marks the value as one to repair.
                results[i] = inputs.builder.fma(inputs.builder.constant(0), inputs.emit(divisors), results[i]);
            }
        }
        firstOutput = inputs.loaded.size();
        arrays = new double[firstOutput + results.length][];
        uniforms = new double[inputs.uniform.size() * on.lanes()];
        List<double[]> spent = new ArrayList<>();
        for (int slot = 0; slot < arrays.length; slot++) {
            if (slabs > 1 && slot < firstOutput && belongsElsewhere(inputs.loaded.get(slot))) {
                arrays[slot] = new double[START + count / slabs];
                continue;
            }
            // An output overwrites an input that is loaded anew on each run, which keeps the kernel in cache.
            arrays[slot] = slot < firstOutput || spent.isEmpty() ? new double[START + count] : spent.removeFirst();
            if (slot >= firstOutput) {
                inputs.builder.store(slot, results[slot - firstOutput]);
            } else if (!isFrozen(inputs.loaded.get(slot))) {
                spent.add(arrays[slot]);
            }
        }
        offsets = new int[arrays.length];
        Arrays.fill(offsets, START);
        kernel = inputs.builder.build(
                live == FROZEN || live == MOVING || count < FEWEST_COMPILED
                        ? Backend.INTERPRETED
                        : on.route().backend(),
                on.crew());
        everyRun = connect(inputs).toArray(Source[]::new);
    }

    /** Compiles expressions that are single numbers in each lane. */
    public static GridProgram ofNumbers(Discretization on, List<Expr> outputs, int live) {
        return new GridProgram(on, on.domain().grids(axis -> axis.grid()), 0, outputs, live);
    }

    private boolean isFrozen(Expr node) {
        return live == MOVING ? node.axes() == 0 : live != FROZEN && !node.has(live);
    }

    private boolean belongsElsewhere(Expr node) {
        return node.axes() != set || isFrozen(node);
    }

    /** Plans how each input is filled, and returns the sources that run every time. */
    private List<Source> connect(Inputs inputs) {
        List<Source> running = new ArrayList<>();
        Map<List<Integer>, Map<Expr, Sources.Target>> smaller = new LinkedHashMap<>();
        List<Expr> nodes = new ArrayList<>(inputs.loaded);
        nodes.addAll(inputs.uniform);
        for (int i = 0; i < nodes.size(); i++) {
            Expr node = nodes.get(i);
            Sources.Target target = i < firstOutput
                    ? new Sources.Target(arrays[i], START, set)
                    : new Sources.Target(uniforms, (i - firstOutput) * on.lanes(), 0);
            if (belongsElsewhere(node)) {
                smaller.computeIfAbsent(
                                List.of(node.axes(), isFrozen(node) ? FROZEN : live), key -> new LinkedHashMap<>())
                        .put(node, target);
            } else {
                running.add(Sources.ofLeaf(on, grids, node, target, live, refinement));
            }
        }
        smaller.forEach((key, targets) -> {
            GridProgram program = new GridProgram(
                    on, grids, key.getFirst(), List.copyOf(targets.keySet()), key.getLast(), refinement);
            Source source =
                    Sources.ofProgram(on, grids, key.getFirst(), program, List.copyOf(targets.values()), slabs > 1);
            (key.getLast() == live ? running : everyFreeze).add(source);
        });
        return running;
    }

    /** Computes what does not change between runs, from the current arguments. */
    public void freeze() {
        for (int index = 0; index < everyFreeze.size(); index++) {
            everyFreeze.get(index).freeze();
            everyFreeze.get(index).fill();
        }
        for (Source source : everyRun) {
            source.freeze();
        }
        if (live == FROZEN) {
            compute();
        }
    }

    /** Computes the outputs from the current arguments. Allocates nothing. */
    public void run() {
        if (live != FROZEN) {
            compute();
        }
    }

    private void compute() {
        for (Source source : everyRun) {
            source.fill();
        }
        for (int slab = 0; slab < slabs; slab++) {
            if (slabs > 1) {
                moveTo(slab);
            }
            kernel.run(arrays, offsets, uniforms, count / slabs);
        }
        for (int index = 0; index < ranges.length; index++) {
            ExtendedRange range = ranges[index];
            if (range != null && !Double.isFinite(Decay.largest(output(index), START))) {
                GridProgram leaves = atLeaves[index];
                if (leaves == null) {
                    leaves = new GridProgram(on, grids, set, range.leaves, FROZEN, refinement);
                    atLeaves[index] = leaves;
                }
                leaves.freeze();
                range.repair(output(index), leaves);
            }
        }
    }

    private void moveTo(int slab) {
        for (Source source : everyRun) {
            source.fillSlab(slab);
        }
        for (int slot = 0; slot < arrays.length; slot++) {
            offsets[slot] = START + (arrays[slot].length == START + count ? slab * (count / slabs) : 0);
        }
    }

    /** Returns the array of an output, which the next run overwrites. */
    public double[] output(int index) {
        return arrays[firstOutput + index];
    }

    /** Returns an output that is a single number in each lane. */
    public double number(int index, int lane) {
        return output(index)[START + lane];
    }

    /** Returns the number of values of an output, in all lanes. */
    public int count() {
        return count;
    }

    private final class Inputs extends Emitter {
        final List<Expr> loaded = new ArrayList<>();
        final List<Expr> uniform = new ArrayList<>();

        Inputs() {
            super(on.lanes());
        }

        @Override
        int input(Expr node) {
            boolean arithmetic = node.head() instanceof Head.Arithmetic || node.head() instanceof Function;
            if (arithmetic && !belongsElsewhere(node)) {
                return COMPUTED;
            } else if (node.axes() == 0) {
                uniform.add(node);
                return builder.uniform(uniform.size() - 1);
            }
            loaded.add(node);
            return builder.load(loaded.size() - 1);
        }

        @Override
        boolean isGathered(Expr operand) {
            return isFrozen(operand);
        }
    }
}

package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.BandedAxis;
import dev.lobatto.basis.axis.FourierAxis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.codegen.Script;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Degree;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Orders;
import dev.lobatto.numerics.Memory;
import dev.lobatto.problem.Solver;
import dev.lobatto.structure.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Computes rows of a system by way of the grid: transforms, one fused pointwise kernel on a grid padded for its products,
 * and projection. Terms that do not change between runs are projected once.
 */
public final class GridRows {
    /** One kernel, and the blocks that are made of its outputs. */
    private record Pass(FluxSeries series, RowProjection[] projections, String description) {
        /** Stores the rows, each added to its part of {@code base} if it was planned to have one. */
        void apply(double[] base, double[] rows) {
            for (RowProjection projection : projections) {
                projection.aim(rows);
            }
            series.run();
            for (RowProjection projection : projections) {
                projection.apply(base, rows);
            }
        }
    }

    /** The buffers of the terms that do not change are let go once they are projected: the first time if the vector is large, and always if it is longer than this. */
    private static final int LONGEST_KEPT = 1 << 22;

    private final Discretization on;
    private final double[][] work = new double[2][0];
    private final List<Expr> fixed = new ArrayList<>();
    private Pass[] frozen = {};
    private final Pass[] running;
    private final double[] constant;

    /** Watches all that the constant terms depend on, unless they hold a vector, noise or the caller's code. */
    private final @Nullable SymbolWatch watch;

    private boolean projected;
    private int longestKept = Memory.LARGE_VECTOR;

    /** The variables whose rows hold constant terms that no running pass brings in. */
    private final int[] copied;

    /**
     * Compiles the rows.
     *
     * @param on the system
     * @param rows an expression for each block, zero where there is nothing to compute
     * @param live the traits of the symbols that change between runs
     */
    public GridRows(Discretization on, List<Expr> rows, int live) {
        this(on, rows, new SharedFluxes(), live);
    }

    /** Compiles rows with shared fluxes added. A block that has any must have no other term that changes. */
    public GridRows(Discretization on, List<Expr> rows, SharedFluxes shared, int live) {
        this.on = on;
        List<Expr> changing = new ArrayList<>();
        for (Expr row : rows) {
            List<Expr> fixedTerms = new ArrayList<>();
            List<Expr> changingTerms = new ArrayList<>();
            for (Expr term : row.terms()) {
                (term.has(live) ? changingTerms : fixedTerms).add(term);
            }
            fixed.add(Expr.sum(fixedTerms));
            changing.add(Expr.sum(changingTerms));
        }

        List<Pass> passes = new ArrayList<>(List.of(passes(changing, live, fixed)));
        if (!shared.rows.isEmpty()) {
            passes.add(pass(shared, live));
        }
        running = passes.toArray(Pass[]::new);
        constant = fixed.stream().allMatch(Expr::isZero)
                ? new double[0]
                : on.layout().newVector();
        boolean watched = constant.length > 0
                && fixed.stream()
                        .noneMatch(row -> row.has(Expr.UNKNOWN | Expr.RATE | Expr.NOISE | Expr.STEPPED | Expr.CALL));
        watch = watched ? new SymbolWatch(on, fixed) : null;
        planFrozen();
        copied = IntStream.range(0, rows.size())
                .filter(index ->
                        !fixed.get(index).isZero() && changing.get(index).isZero() && !shared.rows.containsKey(index))
                .map(index -> on.structure().blocks().get(index).owner())
                .distinct()
                .toArray();
    }

    private void planFrozen() {
        frozen = frozen.length > 0 || constant.length == 0 ? frozen : passes(fixed, GridProgram.FROZEN, List.of());
    }

    /** Plans one pass for each set of axes that the blocks span. The rows add to those of the base, if there is one. */
    private Pass[] passes(List<Expr> rows, int live, List<Expr> base) {
        Map<Integer, List<Integer>> bySet = new LinkedHashMap<>();
        for (int index = 0; index < rows.size(); index++) {
            if (!rows.get(index).isZero()) {
                bySet.computeIfAbsent(on.structure().blocks().get(index).axes(), key -> new ArrayList<>())
                        .add(index);
            }
        }
        List<Pass> passes = new ArrayList<>();
        bySet.forEach((set, indices) -> passes.add(pass(set, indices, fluxes(set, indices, rows, live), live, base)));
        return passes.toArray(Pass[]::new);
    }

    private List<Map<Orders, Expr>> fluxes(int set, List<Integer> indices, List<Expr> rows, int live) {
        int periodic = 0;
        for (int axis = 0; axis < on.domain().dimension(); axis++) {
            periodic |= on.domain().axis(axis) instanceof FourierAxis ? set & 1 << axis : 0;
        }
        boolean exact = on.dealias() == Solver.Dealias.EXACT;
        List<Map<Orders, Expr>> written = new ArrayList<>();

        for (int index : indices) {
            written.add(Fluxes.asWritten(rows.get(index), periodic));
        }
        return Fluxes.cheaper(written, exact ? periodic : 0, live);
    }

    private Pass pass(SharedFluxes shared, int live) {
        List<Expr> values = shared.fluxes.stream().map(Polynomial::toExpr).toList();
        List<Grid> grids = grids(values);
        FluxSeries series = DerivativeSums.plan(on, grids, shared, values, live);
        List<RowProjection> projections = new ArrayList<>();
        for (int index : shared.rows.keySet()) {
            Block block = on.structure().blocks().get(index);
            projections.add(new RowProjection(
                    on,
                    block,
                    series,
                    Map.of(projections.size(), 1.0),
                    true,
                    !fixed.get(index).isZero(),
                    work));
        }
        return new Pass(
                series,
                projections.toArray(RowProjection[]::new),
                describe(shared.transforms(), on.domain().all(), grids));
    }

    /** Returns the grids on which some products are free of aliases. */
    private List<Grid> grids(List<Expr> outputs) {
        List<Grid> grids = new ArrayList<>();
        for (int axis = 0; axis < on.domain().dimension(); axis++) {
            int degree = 1;
            for (Expr output : outputs) {
                degree = Math.max(degree, Degree.of(output, axis));
            }
            grids.add(on.domain().axis(axis).productGrid(degree));
        }
        return grids;
    }

    private static String describe(int transforms, int set, List<Grid> grids) {
        StringJoiner sizes = new StringJoiner(" x ").setEmptyValue("1");
        for (int axis : StridedArray.members(set)) {
            sizes.add(Integer.toString(grids.get(axis).size()));
        }
        return transforms + " transforms and one fused kernel on " + sizes + " points";
    }

    private Pass pass(int set, List<Integer> indices, List<Map<Orders, Expr>> fluxes, int live, List<Expr> base) {
        List<Expr> outputs = new ArrayList<>();
        fluxes.forEach(row -> outputs.addAll(row.values()));
        List<Grid> grids = grids(outputs);
        List<Flux> distinct = new ArrayList<>();
        List<Map<Integer, Double>> shares = new ArrayList<>();
        for (int i = 0; i < indices.size(); i++) {
            Block block = on.structure().blocks().get(indices.get(i));
            Map<Integer, Double> share = new LinkedHashMap<>();
            fluxes.get(i)
                    .forEach((derivative, value) ->
                            new Flux(value, derivative, block.symmetries(), tests(block, grids)).join(distinct, share));
            shares.add(share);
        }
        Optional<FluxSeries> summed = FusedFluxes.attemptSums(on, grids, set, distinct, shares, live);
        FluxSeries series = summed.or(() ->
                        live == GridProgram.FROZEN ? ProductSeries.attempt(on, grids, set, distinct) : Optional.empty())
                .orElseGet(() -> FluxSeries.plan(on, grids, set, distinct, live));
        for (int i = 0; summed.isPresent() && i < shares.size(); i++) {
            shares.set(i, Map.of(i, 1.0));
        }
        RowProjection[] projections = new RowProjection[indices.size()];
        for (int i = 0; i < projections.length; i++) {
            int index = indices.get(i);
            Map<Integer, Double> share = shares.get(i);
            boolean exclusive = shares.stream()
                            .filter(other -> !Collections.disjoint(other.keySet(), share.keySet()))
                            .count()
                    == 1;
            boolean based = !base.isEmpty() && !base.get(index).isZero();
            projections[i] =
                    new RowProjection(on, on.structure().blocks().get(index), series, share, exclusive, based, work);
        }
        int transforms = Fluxes.transforms(fluxes, live) - outputs.size() + distinct.size();
        return new Pass(series, projections, describe(transforms, set, grids));
    }

    private List<Grid> tests(Block block, List<Grid> grids) {
        List<Grid> tests = new ArrayList<>(grids);
        for (int axis = 0; axis < tests.size(); axis++) {
            if (on.domain().axis(axis) instanceof BandedAxis banded) {
                tests.set(
                        axis, banded.testing(grids.get(axis), block.testOrders().along(axis)));
            }
        }
        return tests;
    }

    /** Returns whether every row is zero. */
    public boolean isEmpty() {
        return constant.length == 0 && running.length == 0;
    }

    /** Returns whether the rows change between runs. */
    public boolean isLive() {
        return running.length > 0;
    }

    /** Computes what does not change between runs, from the current arguments. */
    public void freeze() {
        if (watch == null || watch.hasMoved() || !projected) {
            project();
        }
        for (Pass pass : running) {
            pass.series.freeze();
        }
    }

    private void project() {
        projected = false;
        planFrozen();
        for (Pass pass : frozen) {
            pass.series.freeze();
            pass.apply(constant, constant);
        }
        projected = true;
        if (constant.length > longestKept) {
            frozen = new Pass[0];
            Arrays.fill(work, new double[0]);
            on.lines().dropScratch();
        }
        longestKept = LONGEST_KEPT;
    }

    /** Returns the rows of the terms that do not change, as of the last freeze; empty if there are none. They must not be changed. */
    public double[] constant() {
        return constant;
    }

    /** Stores the rows from the current arguments. Blocks that are zero must be so already. Allocates nothing. */
    public void run(double[] rows) {
        for (int variable : copied) {
            on.layout().copy(variable, constant, rows);
        }
        for (Pass pass : running) {
            pass.apply(constant, rows);
        }
    }

    /** Returns whether a run reads nothing of the arguments but their vectors, and so can be recorded. */
    public boolean isRecordable() {
        return Arrays.stream(running).allMatch(pass -> pass.series.isRecordable());
    }

    /** Appends a run on the vectors that are the arguments now. */
    public void record(Script script, double[] rows) {
        for (int variable : copied) {
            script.add(() -> on.layout().copy(variable, constant, rows));
        }
        for (Pass pass : running) {
            for (RowProjection projection : pass.projections) {
                projection.aim(rows);
            }
            pass.series.record(script);
            for (RowProjection projection : pass.projections) {
                projection.record(script, constant, rows);
            }
        }
    }

    /** Returns the work of a run, for people to read. */
    public String describe() {
        StringJoiner text = new StringJoiner("; ").setEmptyValue("none");
        for (Pass pass : running) {
            text.add(pass.description);
        }
        return text.toString();
    }
}

package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.FourierAxis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.discrete.Discretization;
import dev.lobatto.discrete.structure.Block;
import dev.lobatto.expr.Degree;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Orders;
import dev.lobatto.field.series.Domain;
import dev.lobatto.problem.Solver;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/**
 * Computes rows of a system by way of the grid: transforms, one fused pointwise kernel on a grid padded for its products,
 * and projection. Terms that do not change between runs are projected once.
 */
public final class GridRows {
    /** One kernel, and what becomes of each of its outputs. */
    private record Pass(GridProgram program, Projection[] projections, boolean[] accumulates, String description) {
        void apply(double[] rows) {
            program.run();
            for (int i = 0; i < projections.length; i++) {
                projections[i].apply(program.output(i), rows, accumulates[i]);
            }
        }
    }

    private final Discretization on;
    private final double[][] work = new double[2][0];
    private final Pass[] frozen;
    private final Pass[] running;
    private final double[] constant;

    /**
     * Compiles the rows.
     *
     * @param on the system
     * @param rows an expression for each block, zero where there is nothing to compute
     * @param live the traits of the symbols that change between runs
     */
    public GridRows(Discretization on, List<Expr> rows, int live) {
        this.on = on;
        List<Expr> fixed = new ArrayList<>();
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
        frozen = passes(fixed, GridProgram.FROZEN, false);
        running = passes(changing, live, frozen.length > 0);
        constant = frozen.length > 0 ? on.layout().newVector() : new double[0];
    }

    /** Plans one pass for each set of axes that the blocks span. */
    private Pass[] passes(List<Expr> rows, int live, boolean accumulate) {
        Map<Integer, List<Integer>> bySet = new LinkedHashMap<>();
        for (int index = 0; index < rows.size(); index++) {
            if (!rows.get(index).isZero()) {
                bySet.computeIfAbsent(on.structure().blocks().get(index).axes(), key -> new ArrayList<>())
                        .add(index);
            }
        }
        List<Pass> passes = new ArrayList<>();
        bySet.forEach(
                (set, indices) -> passes.add(pass(set, indices, fluxes(set, indices, rows, live), live, accumulate)));
        return passes.toArray(Pass[]::new);
    }

    private List<Map<Orders, Expr>> fluxes(int set, List<Integer> indices, List<Expr> rows, int live) {
        int periodic = 0;
        for (int axis = 0; axis < on.domain().dimension(); axis++) {
            periodic |= on.domain().axis(axis) instanceof FourierAxis ? set & 1 << axis : 0;
        }
        Solver solver = on.structure().model().problem().solver();
        boolean collocation = solver.method() == Solver.Method.COLLOCATION || solver.method() == Solver.Method.NODAL;
        boolean exact = solver.dealias() == Solver.Dealias.EXACT && !collocation;
        List<Map<Orders, Expr>> written = new ArrayList<>();
        List<Map<Orders, Expr>> integrated = new ArrayList<>();
        for (int index : indices) {
            written.add(Fluxes.asWritten(rows.get(index), periodic));
            integrated.add(Fluxes.integrated(written.getLast(), exact ? periodic : 0));
        }
        return Fluxes.transforms(integrated, live) < Fluxes.transforms(written, live) ? integrated : written;
    }

    private Pass pass(int set, List<Integer> indices, List<Map<Orders, Expr>> fluxes, int live, boolean accumulate) {
        List<Expr> outputs = new ArrayList<>();
        fluxes.forEach(row -> outputs.addAll(row.values()));
        List<Grid> grids = new ArrayList<>();
        StringJoiner sizes = new StringJoiner(" x ").setEmptyValue("1");
        for (int axis = 0; axis < on.domain().dimension(); axis++) {
            int degree = 1;
            for (Expr output : outputs) {
                degree = Math.max(degree, Degree.of(output, axis));
            }
            grids.add(on.domain().axis(axis).productGrid(degree));
            if (Domain.holds(set, axis)) {
                sizes.add(Integer.toString(grids.getLast().size()));
            }
        }
        Projection[] projections = new Projection[outputs.size()];
        boolean[] accumulates = new boolean[outputs.size()];
        int output = 0;
        for (int i = 0; i < indices.size(); i++) {
            Block block = on.structure().blocks().get(indices.get(i));
            boolean first = true;
            for (Orders derivative : fluxes.get(i).keySet()) {
                accumulates[output] = accumulate || !first;
                projections[output++] = new Projection(on, block, derivative, grids, work);
                first = false;
            }
        }
        String description =
                Fluxes.transforms(fluxes, live) + " transforms and one fused kernel on " + sizes + " points";
        return new Pass(new GridProgram(on, grids, set, outputs, live), projections, accumulates, description);
    }

    /** Returns whether every row is zero. */
    public boolean isEmpty() {
        return frozen.length == 0 && running.length == 0;
    }

    /** Returns whether the rows change between runs. */
    public boolean isLive() {
        return running.length > 0;
    }

    /** Computes what does not change between runs, from the current arguments. */
    public void freeze() {
        for (Pass pass : frozen) {
            pass.program.freeze();
            pass.apply(constant);
        }
        for (Pass pass : running) {
            pass.program.freeze();
        }
    }

    /** Stores the rows from the current arguments. Blocks that are zero must be so already. Allocates nothing. */
    public void run(double[] rows) {
        System.arraycopy(constant, 0, rows, 0, constant.length);
        for (Pass pass : running) {
            pass.apply(rows);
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

package dev.lobatto.evolve;

import dev.lobatto.codegen.Script;
import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.grid.GridRows;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.structure.Block;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Solves a {@link RateForm}: from the differential variables at one instant, their rates and the values of all the others.
 * It gives a pressure that belongs to the time of its velocity, and lets explicit and exponential schemes honour constraints.
 */
final class Rates {

    private final SplitSystem system;
    private final Discretization on;
    private final Layout layout;
    private final Pencil pencil;
    private final Factors factors;
    private final GridRows forcing;
    private final GridRows nonlinear;
    private final double[] nonlinearRows;
    private final int[] algebraic;
    private final boolean identity;
    private final boolean explicitNeedsAlgebraic;
    private final double[] driven;
    private final double[] explicit;
    private final double[] rows;
    private final double[] zeros;
    private final double[] ones;

    Rates(SplitSystem system) {
        this.system = system;
        this.on = system.on();
        this.layout = on.layout();
        Splitting splitting = system.splitting();
        RateForm form = RateForm.of(splitting);
        this.pencil = LinearMethods.pencil(
                on, form.known().stream().map(row -> row.times(-1)).toList(), form.unknown(), Pencil.Matrices.BANDED);
        this.factors = pencil.newFactors(Tolerances.ELIMINATION_NOISE);
        factors.expectManySolves();
        this.forcing = new GridRows(on, form.forcing(), Expr.TIME);
        this.algebraic = IntStream.range(0, on.structure().variables().size())
                .filter(variable -> !splitting.isDifferential(variable))
                .toArray();
        List<Block> blocks = on.structure().blocks();
        this.identity = system.isDiagonal()
                && IntStream.range(0, blocks.size())
                        .allMatch(block -> splitting.diagnostics().containsKey(block)
                                || Calculus.inRole(splitting.mass().get(block), false)
                                        .equals(on.structure()
                                                .variables()
                                                .get(blocks.get(block).owner())
                                                .toExpr()));
        this.nonlinear = new GridRows(on, splitting.nonlinear(), Expr.STATE | Expr.TIME);
        this.nonlinearRows = nonlinear.isEmpty() ? new double[0] : layout.newVector();
        this.explicitNeedsAlgebraic = Arrays.stream(algebraic).anyMatch(system::explicitHolds)
                || splitting.nonlinear().stream()
                        .flatMap(row -> Rewriter.jets(row).stream())
                        .anyMatch(jet -> !splitting.isDifferential(jet.variable()));
        this.driven = forcing.isEmpty() ? new double[0] : layout.newVector();
        this.explicit = layout.newVector();
        this.rows = layout.newVector();
        this.zeros = new double[on.lanes()];
        this.ones = new double[on.lanes()];
        Arrays.fill(ones, 1);
    }

    void freeze() {
        pencil.assemble();
        forcing.freeze();
        nonlinear.freeze();
        refresh();
    }

    void refresh() {
        factors.factor(zeros, ones);
    }

    /** Returns whether the rates of a lane are determined; they are not where constraints hide further ones. */
    boolean isDetermined(int lane) {
        return factors.defect(lane).isEmpty();
    }

    /** Returns why they are not. */
    Optional<Factors.Defect> defect(int lane) {
        return factors.defect(lane);
    }

    /** Stores the whole rate, and sets the other variables of x that are not idle. */
    void whole(double[] x, double[] time, double[] rate) {
        solve(x, time, true, false, rate);
    }

    /** Stores the whole rate, and sets the other variables of x but the diagnostics. */
    void complete(double[] x, double[] time, double[] rate) {
        solve(x, time, true, true, rate);
    }

    /** Stores the rate without the part that {@link #linear} gives. The vector must be used for nothing else. */
    void remainder(double[] x, double[] time, double[] rate) {
        if (identity) {
            system.explicit(x, time, rate);
        } else {
            solve(x, time, false, false, rate);
        }
    }

    /** Appends {@link #remainder} to a script. */
    void recordRemainder(Script script, double[] x, double[] time, double[] rate) {
        if (identity) {
            system.recordExplicit(script, x, time, rate);
        } else {
            script.add(() -> remainder(x, time, rate));
        }
    }

    /** Stores the part of the rate that is linear in x. */
    void linear(double[] x, double[] rate) {
        Arrays.fill(rows, 0);
        pencil.addFirst(x, rows);
        factors.solve(rows, rate);
        clearAlgebraic(rate);
    }

    /** Returns the row-major matrix of the {@link #linear} part, restricted to some places of one lane. */
    double[] linearMatrix(int[] places) {
        double[] matrix = new double[places.length * places.length];
        double[] unit = layout.newVector();
        double[] response = layout.newVector();
        for (int column = 0; column < places.length; column++) {
            unit[places[column]] = 1;
            linear(unit, response);
            unit[places[column]] = 0;
            for (int row = 0; row < places.length; row++) {
                matrix[row * places.length + column] = response[places[row]];
            }
        }
        return matrix;
    }

    private void solve(double[] x, double[] time, boolean whole, boolean multipliers, double[] rate) {
        on.arguments().time = time;
        forcing.run(driven);
        if (explicitNeedsAlgebraic) {
            // The variables that F needs are fixed by the constraints alone, so this solve can do without it.
            if (forcing.isEmpty()) {
                Arrays.fill(rows, 0);
            } else {
                System.arraycopy(driven, 0, rows, 0, rows.length);
            }
            on.arguments().state = x;
            subtractNonlinear();
            pencil.addFirst(x, rows);
            factors.solve(rows, rate);
            takeAlgebraic(rate, x);
        }
        system.explicit(x, time, explicit);
        if (!whole && forcing.isEmpty() && nonlinear.isEmpty()) {
            factors.solve(explicit, rate);
            clearAlgebraic(rate);
            return;
        }
        System.arraycopy(explicit, 0, rows, 0, rows.length);
        if (!forcing.isEmpty()) {
            layout.addMultiple(1, driven, rows);
        }
        if (multipliers) {
            system.addAbsorbed(rows, rate);
        }
        subtractNonlinear();
        if (whole) {
            pencil.addFirst(x, rows);
        }
        factors.solve(rows, rate);
        if (whole) {
            takeAlgebraic(rate, x);
        }
        clearAlgebraic(rate);
    }

    /** Solves K z = rows. */
    void invert(double[] given, double[] z) {
        factors.solve(given, z);
    }

    private void subtractNonlinear() {
        nonlinear.run(nonlinearRows);
        if (!nonlinear.isEmpty()) {
            layout.addMultiple(-1, nonlinearRows, rows);
        }
    }

    private void takeAlgebraic(double[] from, double[] to) {
        for (int variable : algebraic) {
            layout.copy(variable, from, to);
        }
    }

    private void clearAlgebraic(double[] rate) {
        for (int variable : algebraic) {
            layout.clear(variable, rate);
        }
    }

    /**
     * Stores the change that undoes a violation of the constraints that were differentiated. It lies along the directions
     * in which their multipliers push: for a velocity it is a gradient.
     */
    void correction(double[] violation, double[] change) {
        invert(violation, change);
        clearAlgebraic(change);
    }
}

package dev.lobatto.discrete;

import dev.lobatto.discrete.grid.GridRows;
import dev.lobatto.discrete.pencil.LinearMethod;
import dev.lobatto.discrete.pencil.ModalTerms;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates the rows of a system at a state, with the defects of its free constants. Linear terms with constant
 * coefficients are applied as matrices, which keeps high derivatives accurate; the rest goes by way of the grid.
 */
public final class Residual {
    private final Discretization on;

    /** The matrices, unless no term and no free constant needs any. */
    private final @Nullable Pencil linear;

    private final GridRows rest;

    /** Compiles an expression in the state for each block. */
    public Residual(Discretization on, List<Expr> rows) {
        this.on = on;
        LinearMethod method = LinearMethods.choose(on.structure());
        ModalTerms modal = ModalTerms.of(
                on.structure(),
                rows,
                Expr.STATE,
                (block, term) -> !term.coefficient().has(Expr.TIME)
                        && ModalTerms.isModal(method, on.structure(), block, term, Pencil.Matrices.CONSTANT));
        boolean none = modal.terms().stream().allMatch(List::isEmpty)
                && on.structure().gauges().isEmpty();
        this.linear = none ? null : method.pencil(on, List.of(), modal.terms(), true);
        this.rest = new GridRows(on, modal.rest(), Expr.STATE | Expr.TIME);
    }

    /** Takes in the current parameters. */
    public void freeze() {
        if (linear != null) {
            linear.assemble();
        }
        rest.freeze();
    }

    /** Returns whether the rows are the products of matrices with the state, plus a {@link #forcing}. */
    public boolean isModal() {
        return !rest.isLive() && !rest.isEmpty();
    }

    /** Returns the rows of the terms that hold neither the state nor the time, at the current parameters, to be read only. */
    public double[] forcing() {
        rest.freeze();
        return rest.constant();
    }

    /** Stores the rows at a state and at the current time. */
    public void evaluate(double[] state, double[] rows) {
        on.arguments().state = state;
        Arrays.fill(rows, 0);
        rest.run(rows);
        if (linear != null) {
            linear.addSecond(state, rows);
        }
    }

    /** Returns the work on the grid, for people to read. */
    public String describe() {
        return rest.describe();
    }
}

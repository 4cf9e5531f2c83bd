package dev.lobatto.discrete.linear;

import dev.lobatto.discrete.Discretization;
import dev.lobatto.discrete.grid.GridRows;
import dev.lobatto.discrete.structure.Block;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Evaluates the rows of a system at a state, with the defects of its free constants. Linear terms with constant
 * coefficients are applied as matrices, which keeps high derivatives accurate; the rest goes by way of the grid.
 */
public final class Residual {
    private final Discretization on;
    private final Pencil linear;
    private final GridRows rest;

    /** Compiles an expression in the state for each block. */
    public Residual(Discretization on, List<Expr> rows) {
        this.on = on;
        List<List<Term>> modal = new ArrayList<>();
        List<Expr> others = new ArrayList<>();
        for (int index = 0; index < rows.size(); index++) {
            Block block = on.structure().blocks().get(index);
            ModalTerms.Sorted sorted = ModalTerms.sort(
                    rows.get(index),
                    Expr.STATE,
                    term -> !term.coefficient().has(Expr.TIME)
                            && ModalTerms.isModal(on.structure(), block, term, Pencil.Matrices.CONSTANT));
            modal.add(sorted.chosen());
            others.add(sorted.rest());
        }
        this.linear = ModalPencil.of(on, List.of(), modal, true);
        this.rest = new GridRows(on, others, Expr.STATE | Expr.TIME);
    }

    /** Takes in the current parameters. */
    public void freeze() {
        linear.assemble();
        rest.freeze();
    }

    /** Stores the rows at a state and at the current time. */
    public void evaluate(double[] state, double[] rows) {
        on.arguments().state = state;
        Arrays.fill(rows, 0);
        rest.run(rows);
        linear.addSecond(state, rows);
    }

    /** Returns the work on the grid, for people to read. */
    public String describe() {
        return rest.describe();
    }
}

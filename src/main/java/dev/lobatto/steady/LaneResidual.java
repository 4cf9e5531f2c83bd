package dev.lobatto.steady;

import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.Residual;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.pencil.LinearMethod;
import dev.lobatto.discrete.pencil.ModalTerms;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Term;
import dev.lobatto.linalg.lanes.SparseMatrix;
import dev.lobatto.structure.Structure;

/**
 * The steady equations in lanes, as the sum of a_i A_i x and a {@link Residual} of the other terms. The A_i are the matrices of the linear
 * method, to the last digit. They are built once, so that a new member costs only its numbers a_i.
 */
final class LaneResidual {

    private final GridProgram numbers;
    private final SparseMatrix[] matrices;
    private final Residual rest;

    LaneResidual(SharedMatrices shared) {
        Discretization on = shared.on();
        Structure structure = on.structure();
        LinearMethod method = LinearMethods.choose(structure);
        ModalTerms modal = ModalTerms.of(
                structure,
                structure.map(row -> row),
                Expr.STATE,
                (block, term) -> ModalTerms.isModal(method, structure, block, term, Pencil.Matrices.CONSTANT));
        ScaledOperators scaled = new ScaledOperators(structure.blocks().size());
        for (int block = 0; block < structure.blocks().size(); block++) {
            for (Term term : modal.terms().get(block)) {
                Expr left = scaled.take(block, term);
                if (!left.isZero()) {
                    ScaledOperators.add(
                            modal.rest(), block, term.withCoefficient(left).toExpr());
                }
            }
        }
        numbers = GridProgram.ofNumbers(on, scaled.numbers(), GridProgram.FROZEN);
        matrices = scaled.matrices(shared, false, 0).toArray(SparseMatrix[]::new);
        rest = new Residual(on, modal.rest());
    }

    /** Takes in the current parameters. */
    void freeze() {
        numbers.freeze();
        rest.freeze();
    }

    /** Stores the rows at a state. */
    void evaluate(double[] state, double[] rows) {
        rest.evaluate(state, rows);
        for (int i = 0; i < matrices.length; i++) {
            matrices[i].addProduct(numbers.output(i), GridProgram.START, state, rows);
        }
    }

    /** Returns the work on the grid, for people to read. */
    String describe() {
        return rest.describe();
    }
}

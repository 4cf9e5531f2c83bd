package dev.lobatto.discrete;

import dev.lobatto.discrete.banded.BandedMethod;
import dev.lobatto.discrete.pencil.LinearMethod;
import dev.lobatto.discrete.pencil.ModalTerms;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.RowReduction;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Term;
import dev.lobatto.problem.Solver;
import dev.lobatto.structure.Structure;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Chebyshev collocation for an evolution on an interval: equations of second order hold at the inner Lobatto nodes. Those
 * are the zeros of U_(N-1), so the rows are the remainder of the residual after a division by it, with
 *
 * <pre>U_(N-1) = 2 T_(N-1) + 2 T_(N-3) + ...,   x U_(N-1) = T_N + 2 T_(N-2) + 2 T_(N-4) + ...</pre>
 *
 * <p>and half the weight for T_0. The equations are applied on the grid, and the banded method preconditions them.
 */
final class CollocationMethod implements LinearMethod {
    private static final LinearMethod BANDED = new BandedMethod();

    @Override
    public boolean applies(Structure structure) {
        return isNamedBy(structure.model().problem().solver().method())
                && structure.roles().evolves()
                && structure.model().bases().size() == 1
                && structure.model().isPlain()
                && structure.model().traits(0).hasCosineTransform()
                && structure.blocks().stream()
                        .allMatch(block -> block.condition()
                                || (block.testOrders().equals(block.dropped())
                                        && (block.dropped().total() == 0
                                                || block.dropped().total() == 2)));
    }

    @Override
    public Cost cost(Structure structure) {
        return new Cost(false, 3, false);
    }

    @Override
    public boolean isNamedBy(Solver.Method name) {
        return name == Solver.Method.COLLOCATION;
    }

    @Override
    public Pencil pencil(Discretization on, List<List<Term>> first, List<List<Term>> second, boolean exact) {
        return exact
                ? new CoupledPencil(on, BANDED, onGrid(on, first), onGrid(on, second))
                : BANDED.pencil(on, first, second, false);
    }

    private static ModalTerms onGrid(Discretization on, List<List<Term>> terms) {
        ModalTerms sorted = new ModalTerms(new ArrayList<>(), new ArrayList<>());
        for (int block = 0; block < terms.size(); block++) {
            boolean condition = on.structure().blocks().get(block).condition();
            sorted.terms().add(condition ? terms.get(block) : List.of());
            sorted.rest()
                    .add(
                            condition
                                    ? Expr.ZERO
                                    : Expr.sum(terms.get(block).stream()
                                            .map(Term::toExpr)
                                            .toList()));
        }
        return sorted;
    }

    @Override
    public RowReduction rows(Discretization on) {
        int degree = on.domain().axis(0).modes() - 1;
        return block -> block.condition() || block.dropped().total() == 0
                ? Optional.empty()
                : Optional.of((series, start) -> {
                    for (int k = 0; k < degree - 1; k++) {
                        double last = (degree - k) % 2 == 0 ? 2 * series[start + degree] : series[start + degree - 1];
                        series[start + k] -= k == 0 ? last / 2 : last;
                    }
                    series[start + degree - 1] = 0;
                    series[start + degree] = 0;
                });
    }
}

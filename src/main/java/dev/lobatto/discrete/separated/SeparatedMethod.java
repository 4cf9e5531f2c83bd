package dev.lobatto.discrete.separated;

import dev.lobatto.discrete.pencil.LinearMethod;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Summands;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Term;
import dev.lobatto.field.series.Domain;
import dev.lobatto.problem.Solver;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Structure;
import java.util.List;

/** Diagonalization along all walled axes but one, which keeps its band. It takes radial, mapped and unbounded axes. */
public final class SeparatedMethod implements LinearMethod {
    @Override
    public boolean applies(Structure structure) {
        return Integer.bitCount(structure.walled()) > 1;
    }

    @Override
    public Cost cost(Structure structure) {
        return new Cost(false, 1, false);
    }

    @Override
    public Pencil pencil(Discretization on, List<List<Term>> first, List<List<Term>> second, boolean exact) {
        return new SeparatedPencil(on, first, second, exact);
    }

    @Override
    public boolean isNamedBy(Solver.Method name) {
        return false;
    }

    @Override
    public Expr nearestCoefficient(Structure structure, Domain domain, Block block, Term term) {
        return Summands.nearest(
                term.coefficient(),
                domain,
                structure.walled(),
                structure.walledInOrder().getLast());
    }

    /** Beside the axis that keeps its band, that is possible along one plain interval only. */
    @Override
    public boolean takesConditionsOnRates(Structure structure) {
        List<Integer> axes = structure.walledInOrder();
        List<Integer> others = axes.subList(0, axes.size() - 1);
        return (others.size() == 1
                        && !structure.model().traits(others.getFirst()).isStretched())
                || structure.blocks().stream()
                        .allMatch(block -> block.condition()
                                || others.stream()
                                        .allMatch(axis -> block.dropped().along(axis) == 0));
    }
}

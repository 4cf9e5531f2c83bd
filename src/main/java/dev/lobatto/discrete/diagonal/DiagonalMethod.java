package dev.lobatto.discrete.diagonal;

import dev.lobatto.discrete.pencil.LinearMethod;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.pencil.PlacedTerm;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Term;
import dev.lobatto.problem.Solver;
import dev.lobatto.structure.Structure;
import java.util.List;

/** Galerkin's method on axes of waves, where constant coefficients leave a small matrix for each mode. */
public final class DiagonalMethod implements LinearMethod {
    @Override
    public boolean applies(Structure structure) {
        return structure.walled() == 0;
    }

    @Override
    public Cost cost(Structure structure) {
        return Cost.DIRECT;
    }

    @Override
    public boolean isDiagonal() {
        return true;
    }

    @Override
    public Pencil pencil(Discretization on, List<List<Term>> first, List<List<Term>> second, boolean exact) {
        return new DiagonalPencil(on, PlacedTerm.all(first, second));
    }

    @Override
    public boolean isNamedBy(Solver.Method name) {
        return name == Solver.Method.GALERKIN || name == Solver.Method.COLLOCATION;
    }
}

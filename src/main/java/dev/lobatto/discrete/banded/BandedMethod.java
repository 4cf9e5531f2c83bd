package dev.lobatto.discrete.banded;

import dev.lobatto.discrete.pencil.LinearMethod;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.pencil.PlacedTerm;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Term;
import dev.lobatto.problem.Solver;
import dev.lobatto.structure.Structure;
import java.util.List;

/** The ultraspherical method of Olver and Townsend along the one walled axis, for each mode of the others. */
public final class BandedMethod implements LinearMethod {
    @Override
    public boolean applies(Structure structure) {
        return Integer.bitCount(structure.walled()) == 1;
    }

    @Override
    public Cost cost(Structure structure) {
        return Cost.DIRECT;
    }

    @Override
    public Pencil pencil(Discretization on, List<List<Term>> first, List<List<Term>> second, boolean exact) {
        return new BandedPencil(on, PlacedTerm.all(first, second), exact);
    }

    @Override
    public boolean isNamedBy(Solver.Method name) {
        return name == Solver.Method.TAU;
    }
}

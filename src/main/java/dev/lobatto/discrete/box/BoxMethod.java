package dev.lobatto.discrete.box;

import dev.lobatto.discrete.pencil.LinearMethod;
import dev.lobatto.discrete.pencil.ModalTerms;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.pencil.PlacedTerm;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.RowReduction;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Term;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Solver;
import dev.lobatto.solve.box.ResidualProjection;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Structure;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Matrix diagonalization with constant coefficients, where several plain Cartesian intervals have walls. */
public final class BoxMethod implements LinearMethod {
    /** The conjugate gradients of a Stokes solve take about this many steps. */
    private static final int PRESSURE_ITERATIONS = 20;

    /** The state, the forcing and the residual of one field. Its other work arrays come and go with those of the grid. */
    private static final int VECTORS_IF_IN_PLACE = 3;

    private static final int VECTORS_IF_SEPARATED = 6;

    /** With a Krylov space, or the arrays of a Stokes solver. */
    private static final int VECTORS_IF_ITERATING = 32;

    @Override
    public boolean applies(Structure structure) {
        return Integer.bitCount(structure.walled()) > 1 && structure.model().isPlain();
    }

    @Override
    public Cost cost(Structure structure) {
        return new Cost(false, structure.roles().hasMultiplierConstraint() ? PRESSURE_ITERATIONS : 1, true);
    }

    @Override
    public Pencil pencil(Discretization on, List<List<Term>> first, List<List<Term>> second, boolean exact) {
        return new BoxPencil(on, PlacedTerm.all(first, second), exact);
    }

    /** Every name chooses test functions here; one whose solver needs more is refused when the operator is known. */
    @Override
    public boolean isNamedBy(Solver.Method name) {
        return true;
    }

    @Override
    public Optional<Warning> unheededName(Discretization on) {
        Solver.Method name = on.structure().model().problem().solver().method();
        if (name == Solver.Method.AUTO || name == Solver.Method.ITERATIVE || name == Solver.Method.GALERKIN) {
            return Optional.empty();
        }
        Box box = (Box) on.rows();
        List<String> fields = IntStream.range(0, box.equations())
                .filter(equation -> box.spaces(equation).stream()
                        .anyMatch(space -> space.projection() == ResidualProjection.PRESSURE
                                || (space.projection() == ResidualProjection.GALERKIN && space.dropped() > 0)))
                .mapToObj(equation -> on.structure()
                        .variables()
                        .get(box.block(equation).owner())
                        .name())
                .distinct()
                .toList();
        String message =
                "solver.method = \"" + name.name().toLowerCase(Locale.ROOT).replace('_', '-')
                        + "\" is not used for " + String.join(", ", fields)
                        + ": in a box, a flow, or an equation without just one"
                        + " condition on each wall, is always solved by Galerkin's method; leave the method out";
        return fields.isEmpty() ? Optional.empty() : Optional.of(new Warning(Warning.METHOD_IGNORED, message));
    }

    @Override
    public RowReduction rows(Discretization on) {
        return new Box(
                on.structure(),
                on.domain(),
                on.layout(),
                on.crew(),
                on.route().backend().isVector());
    }

    @Override
    public int steadyVectors(Structure structure, ModalTerms operator) {
        boolean separates = operator.isComplete()
                && operator.terms().subList(0, structure.model().equations().size()).stream()
                        .flatMap(List::stream)
                        .map(term -> term.jet().orders())
                        .allMatch(BoxTerm::isHelmholtz);
        boolean inPlace = structure.variables().size() == 1;
        for (int block = 0; block < structure.blocks().size(); block++) {
            Block own = structure.blocks().get(block);
            inPlace &= !own.condition()
                    || operator.terms().get(block).stream()
                            .allMatch(term -> (term.jet().orders().axes() & own.axes()) == 0);
        }
        return !separates ? VECTORS_IF_ITERATING : inPlace ? VECTORS_IF_IN_PLACE : VECTORS_IF_SEPARATED;
    }

    /** An advection along a walled axis does not separate, nor does a buoyancy or a rotation that ties a flow's fields. */
    @Override
    public boolean isSlowedBy(Structure structure, Block block, Term term) {
        Jet jet = term.jet();
        return (jet.orders().axes() & structure.walled()) != 0
                || (structure.roles().hasMultiplierConstraint()
                        && (jet.variable() != block.owner() || jet.orders().total() > 0));
    }

    @Override
    public boolean canLagMultipliers(Structure structure) {
        return structure.roles().hasMultiplierConstraint();
    }
}

package dev.lobatto.discrete;

import dev.lobatto.basis.Basis;
import dev.lobatto.discrete.banded.BandedMethod;
import dev.lobatto.discrete.box.BoxMethod;
import dev.lobatto.discrete.diagonal.DiagonalMethod;
import dev.lobatto.discrete.pencil.LinearMethod;
import dev.lobatto.discrete.pencil.ModalTerms;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.separated.SeparatedMethod;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Route;
import dev.lobatto.expr.Expr;
import dev.lobatto.structure.Structure;
import java.util.List;
import java.util.function.Function;

/** The table of linear methods, and the one place where a method is chosen. */
public final class LinearMethods {
    /** The fastest first. A new method is one more entry. */
    private static final List<LinearMethod> TABLE = List.of(
            new DiagonalMethod(), new CollocationMethod(), new BandedMethod(), new BoxMethod(), new SeparatedMethod());

    private LinearMethods() {}

    /** Returns the first method that applies to a structure. */
    public static LinearMethod choose(Structure structure) {
        return TABLE.stream()
                .filter(method -> method.applies(structure))
                .findFirst()
                .orElseThrow();
    }

    /** Builds something that takes over a new discretization, which is closed if the building fails. */
    public static <T> T discretize(
            Structure structure, List<Basis> bases, Route route, Function<Discretization, T> builder) {
        Discretization on = new Discretization(structure, bases, route, choose(structure)::rows);
        try {
            return builder.apply(on);
        } catch (RuntimeException | OutOfMemoryError e) {
            on.close();
            throw e;
        }
    }

    /** Sorts an operator, given for each block as an expression that is linear in the perturbation. */
    public static ModalTerms sort(Structure structure, List<Expr> rows, Pencil.Matrices matrices) {
        LinearMethod method = choose(structure);
        return ModalTerms.of(
                structure,
                rows,
                Expr.PERTURBATION,
                (block, term) -> ModalTerms.isModal(method, structure, block, term, matrices));
    }

    /**
     * Plans a pencil. Each list holds for every block an expression that is linear in the perturbation; its coefficients may
     * hold the state and the time. Unless every term {@link ModalTerms#isModal is modal}, there must be one lane.
     */
    public static Pencil pencil(Discretization on, List<Expr> first, List<Expr> second, Pencil.Matrices matrices) {
        LinearMethod method = choose(on.structure());
        ModalTerms mass = sort(on.structure(), first, matrices);
        ModalTerms stiffness = sort(on.structure(), second, matrices);
        return mass.isComplete() && stiffness.isComplete() && !on.structure().hasScalars()
                ? method.pencil(on, mass.terms(), stiffness.terms(), true)
                : new CoupledPencil(
                        on,
                        method,
                        mass,
                        stiffness,
                        matrices == Pencil.Matrices.BANDED
                                && on.structure().roles().evolves());
    }
}

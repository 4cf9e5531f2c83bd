package dev.lobatto.eigen;

import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Dummies;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.field.Complex;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import dev.lobatto.structure.Structure;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * An eigenvalue problem T(lambda) x = 0 as the finite Taylor series T(sigma + mu) = T_0 + mu T_1 + ... about the value
 * sigma that the eigenvalue's parameters hold.
 *
 * @param name the user's name for the eigenvalue
 * @param terms T_0, T_1, ..., each with an expression in the perturbation for every block
 * @param forcing for every block, what is left where the unknowns are zero
 * @param conjugate the first row that takes conj, re, im, abs or arg of an unknown or of the eigenvalue
 */
record MatrixPolynomial(
        String name, Structure structure, List<List<Expr>> terms, List<Expr> forcing, Optional<Place> conjugate) {
    private static final int HIGHEST_DEGREE = 8;

    /** Expands a model whose last two parameters are the eigenvalue, or says why it is no eigenvalue problem. */
    static MatrixPolynomial of(Model model, String name) {
        int parameter = model.parameterCount() - 2;
        model.rows().forEach(row -> check(row, name, parameter));
        Structure structure = Structure.of(model, false);
        List<List<Expr>> terms = new ArrayList<>();
        List<Expr> term = structure.map(row -> Calculus.linearize(Calculus.expand(row)));
        while (!term.stream().allMatch(Expr::isZero)) {
            terms.add(term);
            term = term.stream()
                    .map(row -> Calculus.parameterDerivative(row, parameter).times(1.0 / terms.size()))
                    .toList();
        }
        if (terms.size() < 2) {
            throw new InvalidInputException(
                    "eigen.value", "'" + name + "' multiplies no unknown in the equations or the conditions");
        }
        List<Expr> forcing = structure.map(
                row -> Rewriter.replace(row, Expr.STATE, node -> node.head() instanceof Jet ? Expr.ZERO : node));
        return new MatrixPolynomial(name, structure, terms, forcing, Conjugates.find(model, name));
    }

    /** Gives the eigenvalue's parameters a value, which expressions then see. */
    static void setEigenvalue(Discretization on, Complex value) {
        double[] parameters = on.arguments().parameters;
        parameters[parameters.length - 2] = value.re();
        parameters[parameters.length - 1] = value.im();
    }

    /** Returns whether a term integrates over a dummy, which fills its matrix. */
    boolean hasKernel() {
        return terms.stream()
                .flatMap(List::stream)
                .flatMap(row -> Rewriter.nodes(row, Expr.PERTURBATION).stream())
                .anyMatch(Dummies::isIntegral);
    }

    /** Returns the highest power of the eigenvalue. */
    int degree() {
        return terms.size() - 1;
    }

    /** Returns whether no term couples the modes of the axes without walls. */
    boolean isModal() {
        return structure.variables().stream().allMatch(variable -> variable.domain() != 0)
                && terms.stream()
                        .allMatch(term -> LinearMethods.sort(structure, term, Pencil.Matrices.BANDED)
                                .isComplete());
    }

    private static void check(Row row, String name, int parameter) {
        if (row.expr().has(Expr.RATE | Expr.TIME)) {
            throw new InvalidInputException(
                    row.place(),
                    "an eigenvalue problem has no time; for modes that grow as exp(" + name + "*t), write " + name
                            + "*u in place of dt(u)");
        }
        Expr derivative = Calculus.linearize(Calculus.expand(row.expr()));
        if (derivative.has(Expr.STATE)) {
            throw new InvalidInputException(
                    row.place(),
                    "an eigenvalue problem must be linear in its unknowns, and needs no normalisation; for a nonlinear"
                            + " one, drop [eigen] and list '" + name + "' under scalars");
        }
        for (int degree = 0; !derivative.isZero(); degree++) {
            if (degree > HIGHEST_DEGREE) {
                throw new InvalidInputException(
                        row.place(),
                        "'" + name + "' must enter as a polynomial of degree at most " + HIGHEST_DEGREE
                                + "; multiply through by a denominator that stands in a definition or under a derivative,"
                                + " take its root as the eigenvalue, or drop [eigen] and list it under scalars");
            }
            derivative = Calculus.parameterDerivative(derivative, parameter);
        }
    }
}

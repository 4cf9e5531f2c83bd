package dev.lobatto.discrete.linear;

import dev.lobatto.discrete.structure.Block;
import dev.lobatto.discrete.structure.Structure;
import dev.lobatto.discrete.tensor.Summands;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Term;
import dev.lobatto.field.series.Domain;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * A linear operator as its modal terms, which do not couple the modes of the periodic axes and so fit into small or banded
 * matrices, and the rest.
 *
 * @param terms for each block, its modal terms
 * @param rest for each block, what is left
 */
public record ModalTerms(List<List<Term>> terms, List<Expr> rest) {
    /** Splits an operator, given for each block as an expression that is linear in the perturbation. */
    public static ModalTerms of(Structure structure, List<Expr> rows, Pencil.Matrices matrices) {
        List<List<Term>> terms = new ArrayList<>();
        List<Expr> rest = new ArrayList<>();
        for (int index = 0; index < rows.size(); index++) {
            Block block = structure.blocks().get(index);
            Sorted sorted = sort(rows.get(index), Expr.PERTURBATION, term -> isModal(structure, block, term, matrices));
            terms.add(sorted.chosen);
            rest.add(sorted.rest);
        }
        return new ModalTerms(terms, rest);
    }

    /** The linear terms that were chosen from an expression, and the rest of it. */
    public record Sorted(List<Term> chosen, Expr rest) {}

    /**
     * Takes the terms that pass a test out of an expression. A part of it that holds none stays as it was written, so
     * that a flux can still be differentiated after its transform.
     */
    public static Sorted sort(Expr e, int role, Predicate<Term> wanted) {
        List<Expr> rest = new ArrayList<>();
        List<Term> terms = new ArrayList<>();
        for (Expr written : e.terms()) {
            LinearSplit split = LinearSplit.of(written, role);
            if (split.terms().stream().noneMatch(wanted)) {
                rest.add(written);
                continue;
            }
            rest.add(split.rest());
            for (Term term : split.terms()) {
                if (wanted.test(term)) {
                    terms.add(term);
                } else {
                    rest.add(term.toExpr());
                }
            }
        }
        return new Sorted(LinearSplit.merge(terms), Expr.sum(rest));
    }

    /** Returns whether a term of a block fits into the matrices. */
    public static boolean isModal(Structure structure, Block block, Term term, Pencil.Matrices matrices) {
        // A metric or a potential is part of the plainest operator there, and would be lost to rounding on the grid.
        boolean standing = Structure.isCurved(structure.model().problem())
                && !term.coefficient().has(Expr.UNKNOWN);
        int allowed = matrices == Pencil.Matrices.BANDED || block.condition() || standing ? bandedAxes(structure) : 0;
        return hasModalForm(structure, block, term) && Summands.separate(term.coefficient(), allowed);
    }

    /** Returns the axes along which the matrices can take a coefficient that varies. */
    private static int bandedAxes(Structure structure) {
        return structure.isBox() ? 0 : structure.walled();
    }

    private static boolean hasModalForm(Structure structure, Block block, Term term) {
        int all = (1 << structure.model().problem().axes().size()) - 1;
        Jet jet = term.jet();
        if (jet.domain() != all || structure.variables().get(block.owner()).domain() != all) {
            return false;
        }
        return (jet.pinned() | term.integrated()) == (all & ~block.axes())
                && (term.integrated() & (jet.pinned() | jet.orders().axes())) == 0
                && (term.integrated() == 0 || Integer.bitCount(structure.walled()) <= 1)
                && structure.matches(jet, block);
    }

    /** Returns whether nothing is left. */
    public boolean isComplete() {
        return rest.stream().allMatch(Expr::isZero);
    }

    /** Returns the nearest modal operator: the rest joins it with its coefficients averaged over the periodic axes. */
    List<List<Term>> nearest(Structure structure, Domain domain) {
        List<List<Term>> nearest = new ArrayList<>();
        for (int index = 0; index < terms.size(); index++) {
            List<Term> row = new ArrayList<>(terms.get(index));
            for (Term term : LinearSplit.of(Calculus.expand(rest.get(index)), Expr.PERTURBATION)
                    .terms()) {
                boolean fits = hasModalForm(structure, structure.blocks().get(index), term);
                if (fits && structure.isTensor()) {
                    int lineAxis = Structure.axesInOrder(structure.model().problem(), structure.walled())
                            .getLast();
                    row.add(term.withCoefficient(
                            Summands.nearest(term.coefficient(), domain, structure.walled(), lineAxis)));
                } else if (fits) {
                    Expr mean = average(term.coefficient(), domain, ~bandedAxes(structure));
                    // A potential such as cos(x) averages to zero, which would leave the constant mode undetermined.
                    if (mean.axes() == 0
                            && term.jet().orders().total() == 0
                            && term.jet().variable()
                                    == structure.blocks().get(index).owner()) {
                        Expr variance =
                                average(term.coefficient().minus(mean).power(2), domain, ~bandedAxes(structure));
                        mean = mean.plus(variance.power(0.5).times(0.1));
                    }
                    row.add(term.withCoefficient(mean));
                }
            }
            nearest.add(row);
        }
        return nearest;
    }

    private static Expr average(Expr coefficient, Domain domain, int axes) {
        Expr mean = coefficient;
        for (int axis = domain.dimension() - 1; axis >= 0; axis--) {
            if (Domain.holds(axes & mean.axes(), axis)) {
                double length = domain.axis(axis).basis().to()
                        - domain.axis(axis).basis().from();
                mean = Expr.of(new Head.Integral(axis), mean).times(1 / length);
            }
        }
        return mean;
    }
}

package dev.lobatto.discrete.pencil;

import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.discrete.space.Summands;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Term;
import dev.lobatto.field.series.Domain;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Structure;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Predicate;

/**
 * A linear operator as its modal terms, which do not couple the modes of the periodic axes and so fit into small or banded
 * matrices, and the rest.
 *
 * @param terms for each block, its modal terms
 * @param rest for each block, what is left
 */
public record ModalTerms(List<List<Term>> terms, List<Expr> rest) {
    /** So much of a potential's standard deviation keeps a preconditioner regular, and changes it little. */
    private static final double SHARE_OF_DEVIATION = 0.1;

    /** Splits an expression for each block into its linear terms in a role that are wanted there, and the rest. */
    public static ModalTerms of(Structure structure, List<Expr> rows, int role, BiPredicate<Block, Term> wanted) {
        List<List<Term>> terms = new ArrayList<>();
        List<Expr> rest = new ArrayList<>();
        for (int index = 0; index < rows.size(); index++) {
            Block block = structure.blocks().get(index);
            Sorted sorted = sort(rows.get(index), role, term -> wanted.test(block, term));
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
    public static boolean isModal(
            LinearMethod method, Structure structure, Block block, Term term, Pencil.Matrices matrices) {
        // A metric or a potential is part of the plainest operator there, and would be lost to rounding on the grid.
        boolean standing = !structure.model().isPlain() && !term.coefficient().has(Expr.UNKNOWN);
        int allowed = matrices == Pencil.Matrices.BANDED || block.condition() || standing
                ? method.coefficientAxes(structure)
                : 0;
        boolean mean = method.isDiagonal() && isPeriodicMean(structure, block, term);
        return (mean || hasModalForm(structure, block, term)) && Summands.separate(term.coefficient(), allowed);
    }

    /** Returns whether a term of an equation integrates a field along periodic axes, and so acts on their first mode alone. */
    public static boolean isPeriodicMean(Structure structure, Block block, Term term) {
        return term.integrated() != 0
                && !block.condition()
                && (term.integrated() & ~structure.model().axesWith(AxisTraits::isPeriodic)) == 0
                && hasModalForm(structure, block, new Term(term.coefficient(), term.node(), 0));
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
    public List<List<Term>> nearest(LinearMethod method, Structure structure, Domain domain) {
        List<List<Term>> nearest = new ArrayList<>();
        for (int index = 0; index < terms.size(); index++) {
            List<Term> row = new ArrayList<>(terms.get(index));
            for (Term term : LinearSplit.of(Calculus.expand(rest.get(index)), Expr.PERTURBATION)
                    .terms()) {
                Block block = structure.blocks().get(index);
                if (hasModalForm(structure, block, term)) {
                    row.add(term.withCoefficient(method.nearestCoefficient(structure, domain, block, term)));
                }
            }
            nearest.add(row);
        }
        return nearest;
    }

    /** Returns the coefficient of a term, averaged over a set of axes. */
    static Expr averaged(Term term, Block block, Domain domain, int axes) {
        Expr mean = average(term.coefficient(), domain, axes);
        if (mean.axes() != 0 || term.jet().orders().total() != 0 || term.jet().variable() != block.owner()) {
            return mean;
        }
        // A potential such as cos(x) averages to zero, which would leave the constant mode undetermined.
        Expr variance = average(term.coefficient().minus(mean).power(2), domain, axes);
        return mean.plus(variance.power(0.5).times(SHARE_OF_DEVIATION));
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

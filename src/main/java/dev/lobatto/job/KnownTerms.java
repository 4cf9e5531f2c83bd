package dev.lobatto.job;

import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.expr.Term;
import dev.lobatto.model.Variable;
import dev.lobatto.structure.Block;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An equation, a condition or a start, term by term.
 *
 * @param name where it stands, for messages
 * @param linear the terms that are linear in the unknowns
 * @param rest the forcing and the nonlinear terms, or the terms of a start
 * @param symmetries of the functions in which it is expanded
 * @param start the variable that it starts, if it is a start
 */
record KnownTerms(
        String name,
        List<Expr> linear,
        List<Expr> rest,
        List<Symmetry> symmetries,
        @Nullable Variable start) {

    /** Splits the rows of a block. Noise is resolved at no size, and integrals have checks of their own. */
    static KnownTerms of(Block block) {
        LinearSplit split = LinearSplit.of(block.expr(), Expr.STATE);
        List<Expr> linear = new ArrayList<>();
        for (Term term : split.terms()) {
            linear.add(term.toExpr());
        }
        List<Expr> rest = new ArrayList<>(split.rest().terms());
        linear.removeIf(term -> term.has(Expr.NOISE) || term.axes() == 0);
        rest.removeIf(term -> term.has(Expr.NOISE));
        return new KnownTerms(block.row().place().key(), linear, rest, block.symmetries(), null);
    }

    List<Expr> all() {
        List<Expr> all = new ArrayList<>(linear);
        all.addAll(rest);
        return all;
    }

    /** Returns the terms without unknowns. */
    List<Expr> forcing() {
        List<Expr> forcing = new ArrayList<>(rest);
        forcing.removeIf(term -> term.has(Expr.UNKNOWN));
        return forcing;
    }

    /** Returns the sum of the magnitudes, which bounds the rounding of terms that cancel. */
    static Expr magnitude(List<Expr> terms) {
        List<Expr> sizes = new ArrayList<>();
        for (Expr term : terms) {
            sizes.add(Expr.of(Function.ABS, term));
        }
        return Expr.sum(sizes);
    }

    /** Returns the highest order of a derivative along an axis. */
    static int order(Expr term, int axis) {
        return Rewriter.jets(Calculus.expand(term)).stream()
                .mapToInt(jet -> jet.isPinned(axis) ? 0 : jet.orders().along(axis))
                .max()
                .orElse(0);
    }

    /** Returns a term with each unknown in place of its rate, and if an axis is given, of its derivatives along that. */
    static Expr undifferentiated(Expr term, int axis) {
        return Rewriter.replaceJets(Calculus.expand(term), (jet, node) -> {
            Jet bare = jet.withVariable(jet.variable(), 0);
            boolean along = axis >= 0 && !jet.isPinned(axis);
            return Expr.of(
                    along
                            ? bare.withOrders(
                                    jet.orders().plus(axis, -jet.orders().along(axis)))
                            : bare,
                    node.arguments());
        });
    }

    /** Returns whether a term divides by a coordinate, so that its size near the pole says nothing about the rest. */
    static boolean hasPole(Expr term) {
        boolean pole = false;
        for (int i = 0;
                term.head() instanceof Head.Arithmetic && i < term.arguments().size();
                i++) {
            Expr part = term.arguments().get(i);
            pole |= part.head() instanceof Head.Coordinate ? term.isProduct() && term.weight(i) < 0 : hasPole(part);
        }
        return pole;
    }

    /** Returns a b, where a u'' + b u are terms along an axis: it is positive where solutions oscillate. */
    Expr oscillation(int axis) {
        List<Term> terms = LinearSplit.of(Expr.sum(linear), Expr.STATE).terms();
        for (Term second : terms) {
            Jet jet = second.jet();
            Jet value = Jet.of(jet.variable(), jet.domain());
            for (Term term : jet.orders().along(axis) == 2 ? terms : List.<Term>of()) {
                if (term.jet().equals(value) && term.integrated() == 0) {
                    return second.coefficient().times(term.coefficient());
                }
            }
        }
        return Expr.ZERO;
    }
}

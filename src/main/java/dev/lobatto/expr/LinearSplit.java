package dev.lobatto.expr;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * An expression as its linear terms plus the rest. Products are multiplied out only where that uncovers a linear term.
 *
 * @param terms one for each distinct derivative
 * @param rest forcing, nonlinear terms, whatever was marked explicit, and integrals times a function of their own axis
 */
public record LinearSplit(List<Term> terms, Expr rest) {
    /** Splits an expression; {@code role} is {@link Expr#STATE} or {@link Expr#PERTURBATION}. */
    public static LinearSplit of(Expr e, int role) {
        return new Splitter(role).split(e);
    }

    /** Returns the terms with those of the same derivative added up. */
    public static List<Term> merge(List<Term> terms) {
        return Splitter.sum(List.of(new LinearSplit(terms, Expr.ZERO))).terms;
    }

    private static final class Splitter {
        private final int role;
        private final Map<Expr, LinearSplit> seen = new HashMap<>();

        Splitter(int role) {
            this.role = role;
        }

        LinearSplit split(Expr e) {
            LinearSplit known = seen.get(e);
            if (known == null) {
                known = e.has(role) ? splitNode(e) : new LinearSplit(List.of(), e);
                seen.put(e, known);
            }
            return known;
        }

        private LinearSplit splitNode(Expr e) {
            if (e.head() instanceof Jet) {
                return new LinearSplit(List.of(new Term(Expr.ONE, e, 0)), Expr.ZERO);
            } else if (e.isSum()) {
                List<LinearSplit> parts = new ArrayList<>(List.of(split(Expr.of(e.constant()))));
                for (int i = 0; i < e.arguments().size(); i++) {
                    parts.add(scale(split(e.arguments().get(i)), Expr.of(e.weight(i))));
                }
                return sum(parts);
            } else if (e.isProduct()) {
                return splitProduct(e);
            } else if (e.head() instanceof Head.Derivative derivative) {
                return splitDerivative(e.arguments().getFirst(), derivative.orders());
            } else if (e.head() instanceof Head.Integral integral && !Dummies.isIntegral(e)) {
                return splitIntegral(e.arguments().getFirst(), integral);
            }
            return new LinearSplit(List.of(), e);
        }

        private LinearSplit splitProduct(Expr e) {
            List<Expr> known = new ArrayList<>();
            List<Expr> unknown = new ArrayList<>();
            for (Expr factor : e.operands()) {
                (factor.has(role) ? unknown : known).add(factor);
            }
            if (unknown.size() > 1 || unknown.getFirst().isProduct()) {
                return new LinearSplit(List.of(), e);
            }
            return scale(split(unknown.getFirst()), Expr.product(known));
        }

        private LinearSplit splitDerivative(Expr argument, Orders orders) {
            LinearSplit inner = split(argument);
            List<LinearSplit> parts = new ArrayList<>();
            parts.add(new LinearSplit(List.of(), Calculus.derivative(inner.rest, orders)));
            for (Term term : inner.terms) {
                parts.add(split(Calculus.differentiate(Calculus.expand(term.toExpr()), orders)));
            }
            return sum(parts);
        }

        private LinearSplit splitIntegral(Expr argument, Head.Integral integral) {
            LinearSplit inner = split(argument);
            int axis = 1 << integral.axis();
            List<Term> terms = new ArrayList<>();
            List<Expr> rest = new ArrayList<>(List.of(inner.rest));
            for (Term term : inner.terms) {
                if ((term.integrated() & axis) == 0) {
                    terms.add(new Term(term.coefficient(), term.node(), term.integrated() | axis));
                } else {
                    rest.add(term.toExpr());
                }
            }
            return new LinearSplit(terms, Expr.of(integral, Expr.sum(rest)));
        }

        private static LinearSplit scale(LinearSplit split, Expr factor) {
            List<Term> terms = new ArrayList<>();
            List<Expr> rest = new ArrayList<>(List.of(split.rest));
            for (Term term : split.terms) {
                if ((term.integrated() & factor.axes()) == 0) {
                    terms.add(term.withCoefficient(term.coefficient().times(factor)));
                } else {
                    rest.add(term.toExpr());
                }
            }
            List<Expr> scaled = new ArrayList<>();
            for (Expr term : Expr.sum(rest).terms()) {
                scaled.add(term.times(factor));
            }
            return new LinearSplit(terms, Expr.sum(scaled));
        }

        private static LinearSplit sum(List<LinearSplit> parts) {
            Map<Expr, Term> merged = new LinkedHashMap<>();
            List<Expr> rest = new ArrayList<>();
            for (LinearSplit part : parts) {
                rest.add(part.rest);
                for (Term term : part.terms) {
                    Expr key = term.withCoefficient(Expr.ONE).toExpr();
                    Term earlier = merged.get(key);
                    merged.put(
                            key,
                            earlier == null
                                    ? term
                                    : term.withCoefficient(earlier.coefficient().plus(term.coefficient())));
                }
            }
            List<Term> terms = new ArrayList<>();
            for (Term term : merged.values()) {
                if (!term.coefficient().isZero()) {
                    terms.add(term);
                }
            }
            return new LinearSplit(terms, Expr.sum(rest));
        }
    }
}

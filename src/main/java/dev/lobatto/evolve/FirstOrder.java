package dev.lobatto.evolve;

import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.expr.Term;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.TimeDerivatives;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Rewrites a model so that it is of first order in time, with rates whose coefficients depend on neither time nor state. */
final class FirstOrder {
    private FirstOrder() {}

    static Model of(Model model) {
        Model reduced = TimeDerivatives.carryRates(model);
        List<Row> rows = withoutTangles(reduced.rows()).stream()
                .map(FirstOrder::normalized)
                .toList();
        int equations = reduced.equations().size();
        return reduced.with(
                reduced.variables(),
                rows.subList(0, equations),
                rows.subList(equations, equations + reduced.conditions().size()));
    }

    /** In a row such as that of dt(h*u), replaces each rate that another row gives outright, until one is left. */
    private static List<Row> withoutTangles(List<Row> written) {
        List<Row> rows = new ArrayList<>(written);
        for (int round = 0; round < rows.size() && rows.stream().anyMatch(FirstOrder::isTangled); round++) {
            Map<Integer, Expr> given = new HashMap<>();
            for (Row row : rows) {
                LinearSplit split = rates(row);
                Term only = split.terms().size() == 1 ? split.terms().getFirst() : null;
                if (only != null
                        && only.integrated() == 0
                        && only.jet().pinned() == 0
                        && only.jet().orders().total() == 0) {
                    given.put(only.jet().variable(), split.rest().times(-1).over(only.coefficient()));
                }
            }
            rows.replaceAll(row -> isTangled(row) ? row.with(substituted(row.expr(), given)) : row);
        }
        return rows;
    }

    private static Expr substituted(Expr e, Map<Integer, Expr> rates) {
        return Rewriter.replaceJets(e, (jet, node) -> {
            Expr rate = jet.timeOrder() > 0 ? rates.get(jet.variable()) : null;
            return rate == null ? node : Calculus.inPlaceOf(node, rate);
        });
    }

    private static boolean isTangled(Row row) {
        LinearSplit split = rates(row);
        return split.terms().size() > 1 && hasChangingCoefficient(split);
    }

    private static boolean hasChangingCoefficient(LinearSplit rates) {
        return rates.terms().stream().anyMatch(term -> term.coefficient().has(Expr.STATE | Expr.TIME));
    }

    /** Returns the terms of an expression that hold a rate, as terms in the perturbation, and the rest. */
    static LinearSplit rates(Row row) {
        Expr marked = Rewriter.replace(
                row.expr(),
                Expr.RATE,
                node -> node.head() instanceof Jet jet
                        ? Expr.of(jet.withVariable(jet.variable(), 0).withPerturbation(true), node.arguments())
                        : node);
        LinearSplit split = LinearSplit.of(marked, Expr.PERTURBATION);
        if (split.rest().has(Expr.PERTURBATION)) {
            throw new InvalidInputException(
                    row.place(),
                    "this is not linear in its time derivatives, or marks one explicit; solve it for the highest one");
        }
        return split;
    }

    /** Divides by the coefficient of a lone rate, unless that fits a matrix as it is. */
    private static Row normalized(Row row) {
        LinearSplit split = rates(row);
        boolean changing = hasChangingCoefficient(split);
        Term only = split.terms().size() == 1 ? split.terms().getFirst() : null;
        if (only != null
                && only.integrated() == 0
                && (changing || only.coefficient().isNumber())) {
            List<Expr> terms = new ArrayList<>(List.of(asRate(only).node()));
            split.rest().terms().forEach(term -> terms.add(term.over(only.coefficient())));
            return row.with(Expr.sum(terms));
        } else if (changing) {
            throw new InvalidInputException(
                    row.place(),
                    "there are several time derivatives here, with coefficients that depend on t or on the unknowns; solve the"
                            + " equations for one each");
        }
        // Rates that cancel would still give their variables a role.
        long written = Rewriter.jets(row.expr()).stream()
                .filter(jet -> jet.timeOrder() > 0)
                .map(Jet::variable)
                .distinct()
                .count();
        boolean cancelled = split.terms().stream()
                        .map(term -> term.jet().variable())
                        .distinct()
                        .count()
                < written;
        return cancelled
                ? row.with(Splitting.sum(
                                split.terms().stream().map(FirstOrder::asRate).toList())
                        .plus(split.rest()))
                : row;
    }

    private static Term asRate(Term term) {
        return term.withJet(term.jet().withVariable(term.jet().variable(), 1).withPerturbation(false));
    }
}

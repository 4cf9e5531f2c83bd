package dev.lobatto.evolve;

import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.expr.Term;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.model.Model;
import dev.lobatto.problem.model.Row;
import dev.lobatto.problem.model.Variable;
import java.util.ArrayList;
import java.util.List;

/** Rewrites a model so that it is of first order in time, with rates whose coefficients depend on neither time nor state. */
final class FirstOrder {
    private FirstOrder() {}

    static Model of(Model model) {
        Model reduced = carryRates(model);
        return reduced.with(
                reduced.variables(),
                reduced.equations().stream().map(FirstOrder::normalized).toList(),
                reduced.conditions().stream().map(FirstOrder::normalized).toList());
    }

    /** Where dtt(u) appears, dt(u) becomes an unknown of its own. */
    private static Model carryRates(Model model) {
        List<Variable> variables = new ArrayList<>(model.variables());
        int[] highest = new int[variables.size()];
        for (Row row : model.rows()) {
            for (Jet jet : Rewriter.jets(row.expr())) {
                highest[jet.variable()] = Math.max(highest[jet.variable()], jet.timeOrder());
            }
        }
        int[][] carrier = new int[highest.length][];
        List<Row> links = new ArrayList<>();
        List<Row> scalarLinks = new ArrayList<>();
        for (Variable variable : model.variables()) {
            if (variable.part() == Variable.Part.IMAGINARY) {
                continue;
            }
            int parts = variable.part() == Variable.Part.REAL ? 2 : 1;
            int order = Math.max(1, Math.max(highest[variable.index()], highest[variable.index() + parts - 1]));
            for (int part = variable.index(); part < variable.index() + parts; part++) {
                carrier[part] = new int[order];
                carrier[part][0] = part;
            }
            for (int level = 1; level < order; level++) {
                for (int part = variable.index(); part < variable.index() + parts; part++) {
                    String name = "d" + "t".repeat(level) + "(" + variable.name() + ")";
                    Variable rate = new Variable(
                            variables.size(), name, variables.get(part).part(), variable.domain(), variable.kind());
                    variables.add(rate);
                    carrier[part][level] = rate.index();
                    Expr link = Calculus.timeDerivative(
                                    variables.get(carrier[part][level - 1]).toExpr())
                            .minus(rate.toExpr());
                    (variable.kind() == Variable.Kind.FIELD ? links : scalarLinks)
                            .add(rowHolding(model, part).with(link));
                }
            }
        }
        Model lowered = model.map(e -> Rewriter.replace(e, Expr.RATE, node -> {
            if (!(node.head() instanceof Jet jet)) {
                return node;
            }
            int level = Math.min(jet.timeOrder(), carrier[jet.variable()].length - 1);
            return Expr.of(jet.withVariable(carrier[jet.variable()][level], jet.timeOrder() - level), node.arguments());
        }));
        links.addAll(0, lowered.equations());
        scalarLinks.addAll(0, lowered.conditions());
        return lowered.with(variables, links, scalarLinks);
    }

    private static Row rowHolding(Model model, int variable) {
        return model.rows().stream()
                .filter(row -> Rewriter.jets(row.expr()).stream().anyMatch(jet -> jet.variable() == variable))
                .findFirst()
                .orElse(model.equations().getFirst());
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
        boolean changing =
                split.terms().stream().anyMatch(term -> term.coefficient().has(Expr.STATE | Expr.TIME));
        Term only = split.terms().size() == 1 ? split.terms().getFirst() : null;
        if (only != null
                && only.integrated() == 0
                && (changing || only.coefficient().isNumber())) {
            Jet rate = only.jet().withVariable(only.jet().variable(), 1).withPerturbation(false);
            List<Expr> terms = new ArrayList<>(List.of(Expr.of(rate, only.node().arguments())));
            split.rest().terms().forEach(term -> terms.add(term.over(only.coefficient())));
            return row.with(Expr.sum(terms));
        } else if (changing) {
            throw new InvalidInputException(
                    row.place(),
                    "there are several time derivatives here, with coefficients that depend on t or on the unknowns; solve the"
                            + " equations for one each");
        }
        return row;
    }
}

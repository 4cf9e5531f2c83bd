package dev.lobatto.model;

import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.List;

/** Rewrites the time derivatives of a model. */
public final class TimeDerivatives {
    private TimeDerivatives() {}

    /** Returns a model with its time derivatives set to zero, after checking that nothing else holds the time. */
    public static Model withoutTime(Model model) {
        Model steady = model.map(e -> OwnFunctions.withoutTime(Calculus.withoutRates(e)));
        KnownFields.refuseRecords(model.problem());
        for (Row row : model.rows()) {
            OwnFunctions.requireExplicit(
                    row.expr(),
                    row.place(),
                    "which a steady state needs; write it as a formula, or add a [time] table and run until it settles");
        }
        for (Row row : steady.rows()) {
            if (row.expr().has(Expr.TIME)) {
                throw new InvalidInputException(
                        row.place(), "this depends on t, but the problem is steady; add a [time] table");
            } else if (!row.expr().has(Expr.STATE)) {
                throw new InvalidInputException(
                        row.place(), "no unknown is left here once the time derivatives are zero; add a [time] table");
            }
        }
        if (model.lifts().values().stream().anyMatch(lift -> lift.has(Expr.TIME))) {
            throw new InvalidInputException(
                    "conditions", "a wall value depends on t, but the problem is steady; add a [time] table");
        }
        steady.reports().forEach((name, report) -> {
            if (report.re().has(Expr.TIME) || report.im().has(Expr.TIME)) {
                throw new InvalidInputException("report." + name, "this depends on t, but the problem is steady");
            }
        });
        return steady;
    }

    /** Returns a model of first order: where dtt(u) appears, dt(u) becomes an unknown of its own. */
    public static Model carryRates(Model model) {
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
        for (int[] chain : carrier) {
            for (int level = 1; level < chain.length; level++) {
                Expr lift = lowered.lift(variables.get(chain[level - 1]));
                lowered = lowered.withLift(variables.get(chain[level]), Calculus.timeDerivative(lift));
            }
        }
        return lowered.with(variables, links, scalarLinks);
    }

    private static Row rowHolding(Model model, int variable) {
        return model.rows().stream()
                .filter(row -> row.holds(variable))
                .findFirst()
                .orElse(model.equations().getFirst());
    }
}

package dev.lobatto.evolve;

import dev.lobatto.discrete.Residual;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Computes the fields that are left out of the steps, each from L v = -source, after those that its source holds. */
final class Diagnostics {
    /** Fields whose sources hold only those of earlier rounds. */
    private record Round(Residual sources, List<Integer> variables) {}

    private final SplitSystem system;
    private final List<Round> rounds = new ArrayList<>();
    private final double[] rows;
    private final double[] values;

    Diagnostics(SplitSystem system) {
        this.system = system;
        Discretization on = system.on();
        Map<Integer, Integer> roundOf = new HashMap<>();
        List<List<Expr>> sources = new ArrayList<>();
        List<List<Integer>> variables = new ArrayList<>();
        for (Map.Entry<Integer, Splitting.Diagnostic> entry :
                List.copyOf(system.splitting().diagnostics().entrySet()).reversed()) {
            Splitting.Diagnostic field = entry.getValue();
            int round = 0;
            for (Jet jet : Rewriter.jets(Calculus.expand(field.source()))) {
                round = Math.max(round, roundOf.getOrDefault(jet.variable(), -1) + 1);
            }
            if (round == sources.size()) {
                sources.add(new ArrayList<>(on.structure().map(_ -> Expr.ZERO)));
                variables.add(new ArrayList<>());
            }
            roundOf.put(field.variable(), round);
            sources.get(round).set(entry.getKey(), field.source().times(-1));
            variables.get(round).add(field.variable());
        }
        for (int round = 0; round < sources.size(); round++) {
            rounds.add(new Round(new Residual(on, sources.get(round)), variables.get(round)));
        }
        rows = rounds.isEmpty() ? new double[0] : on.layout().newVector();
        values = rows.clone();
    }

    /** Takes in the current parameters. */
    void freeze() {
        for (int index = 0; index < rounds.size(); index++) {
            rounds.get(index).sources.freeze();
        }
    }

    /** Sets the fields from the other variables of a state. */
    void compute(double[] x, double[] time) {
        for (int index = 0; index < rounds.size(); index++) {
            Round round = rounds.get(index);
            system.on().arguments().time = time;
            round.sources.evaluate(x, rows);
            system.rates().invert(rows, values);
            for (int at = 0; at < round.variables.size(); at++) {
                system.on().layout().copy(round.variables.get(at), values, x);
            }
        }
    }
}

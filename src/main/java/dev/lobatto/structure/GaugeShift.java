package dev.lobatto.structure;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Dummies;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import java.util.List;
import java.util.Optional;

/**
 * Prepares for a field without a rate whose constant a condition fixes, although equations feel that constant: the
 * potential in a Schroedinger-Poisson system, or a stream function of two layers. They are given the field less what its
 * condition misses by. Then they do not change with the constant, which is a {@link Gauge} like any other.
 */
final class GaugeShift {
    private GaugeShift() {}

    /** Returns the model with every such field shifted. */
    static Model apply(Model written) {
        Model model = written;
        for (Variable variable : written.variables()) {
            Optional<Expr> excess = excess(written, variable);
            if (excess.isPresent()) {
                List<Row> equations = model.equations().stream()
                        .map(row -> row.with(Rewriter.replaceJets(
                                row.expr(), (jet, node) -> isPlain(jet, variable) ? node.minus(excess.get()) : node)))
                        .toList();
                model = model.with(model.variables(), equations, model.conditions());
            }
        }
        return model;
    }

    /** Returns whether {@link #apply} shifts a variable. */
    static boolean isShifted(Model model, Variable variable) {
        return excess(model, variable).isPresent();
    }

    /** Returns the constant by which a field stands above the one that meets its condition. */
    private static Optional<Expr> excess(Model model, Variable variable) {
        if (variable.domain() == 0
                || model.axesWith(AxisTraits::isUnbounded) != 0
                || model.equations().stream().noneMatch(Row::hasRate)
                || !isFeltAndConstrained(model, variable)) {
            return Optional.empty();
        }
        List<Row> fixing = model.conditions().stream()
                .filter(row -> row.holdsValueOf(variable.index()))
                .toList();
        boolean periodic = model.axesWith(AxisTraits::isPeriodic) == model.allAxes();
        if (fixing.size() != 1
                || fixing.getFirst().expr().axes() != 0
                || !(periodic || fixing.getFirst().expr().has(Expr.REDUCTION))) {
            return Optional.empty();
        }
        Expr condition = Calculus.expand(fixing.getFirst().expr());
        Expr linear = Calculus.linearize(condition);
        if (linear.has(Expr.STATE)
                || Rewriter.nodes(linear, Expr.REDUCTION).stream().anyMatch(Dummies::isIntegral)
                || Rewriter.jets(linear).stream().anyMatch(jet -> !isPlain(jet, variable))) {
            return Optional.empty();
        }
        Expr ofOne = Rewriter.replace(linear, Expr.PERTURBATION, node -> {
            if (node.head() instanceof Head.Integral(int axis)
                    && !node.arguments().getFirst().variesAlong(axis)) {
                Basis basis = model.bases().get(axis);
                return node.arguments().getFirst().times(basis.to() - basis.from());
            }
            return node.head() instanceof Jet ? Expr.ONE : node;
        });
        return ofOne.isNumber() && !ofOne.isZero() ? Optional.of(condition.over(ofOne)) : Optional.empty();
    }

    private static boolean isFeltAndConstrained(Model model, Variable variable) {
        boolean felt = false;
        boolean constrained = false;
        for (Row equation : model.equations()) {
            boolean evolving = equation.hasRate();
            for (Jet jet : equation.jets()) {
                if (jet.variable() == variable.index() && jet.timeOrder() > 0) {
                    return false;
                }
                felt |= isPlain(jet, variable);
                constrained |= !evolving && jet.variable() == variable.index() && !isPlain(jet, variable);
            }
        }
        return felt && constrained;
    }

    private static boolean isPlain(Jet jet, Variable variable) {
        return jet.variable() == variable.index() && jet.orders().total() == 0;
    }
}

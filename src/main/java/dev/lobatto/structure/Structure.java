package dev.lobatto.structure;

import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.basis.axis.Weighting;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.field.series.Domain;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A model arranged as a square system, whatever the resolution.
 *
 * @param model with any slack variables, and without the conditions that need no rows
 * @param walled the set of axes along which derivatives couple modes
 * @param symmetries for each variable, along each axis
 * @param blocks the equations in their order, then the conditions
 * @param gauges the free constants
 * @param roles what each unknown and each equation does
 */
public record Structure(
        Model model, int walled, List<List<Symmetry>> symmetries, List<Block> blocks, List<Gauge> gauges, Roles roles) {
    /**
     * Arranges a model.
     *
     * @param steady whether an integral condition may single out one of a family of solutions
     * @throws dev.lobatto.plan.InvalidInputException if the conditions do not fit the equations
     */
    public static Structure of(Model model, boolean steady) {
        return new StructuralAnalysis(GaugeShift.apply(CurlForm.apply(WallPoles.clear(model))), steady).arrange();
    }

    public List<Variable> variables() {
        return model.variables();
    }

    /** Returns whether some unknowns are single numbers beside fields. */
    public boolean hasScalars() {
        return variables().stream().anyMatch(variable -> variable.domain() != model.allAxes());
    }

    /** Returns the walled axes in the order in which they own edges. */
    public List<Integer> walledInOrder() {
        return axesInOrder(model, walled);
    }

    /** Returns a set of axes in the order in which they own edges. The last, the least plain one, is the line axis. */
    static List<Integer> axesInOrder(Model model, int set) {
        return IntStream.range(0, model.bases().size())
                .filter(axis -> Domain.holds(set, axis))
                .boxed()
                .sorted(Comparator.<Integer, Boolean>comparing(
                                axis -> model.traits(axis).isBroken())
                        .thenComparingInt(model.coordinates()::volumePower)
                        .thenComparing(axis -> model.traits(axis).isStretched()))
                .toList();
    }

    /** Returns p for an operator that goes as x^-p at a pole, each derivative counting as 1/x; 0 without a pole. */
    public double pole(Expr operator) {
        for (int axis = 0; axis < model.bases().size(); axis++) {
            if (model.coordinates().isPolar(axis)) {
                return Asymptotics.pole(operator, axis);
            }
        }
        return 0;
    }

    /** Returns what the test functions of an axis must allow for. */
    public Weighting weighting(int axis) {
        double growth = 0;
        if (model.traits(axis).hasLimitsAtInfinity()) {
            for (Row equation : model.equations()) {
                growth = Math.max(growth, Asymptotics.growth(equation.expr(), axis));
            }
        }
        return new Weighting(model.coordinates().isPolar(axis), growth);
    }

    /** Returns what must vanish in each block, after a rule. */
    public List<Expr> map(UnaryOperator<Expr> rule) {
        return blocks.stream().map(Block::expr).map(rule).toList();
    }

    /** Returns whether a derivative is made of the same sines or cosines as the test functions of a block. */
    public boolean matches(Jet jet, Block block) {
        List<Symmetry> own = symmetries.get(jet.variable());
        for (int axis = 0; axis < own.size(); axis++) {
            if (own.get(axis).derivative(jet.orders().along(axis))
                    != block.symmetries().get(axis)) {
                return false;
            }
        }
        return true;
    }
}

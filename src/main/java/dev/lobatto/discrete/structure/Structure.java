package dev.lobatto.discrete.structure;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.basis.axis.Weighting;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.field.series.Domain;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.model.Geometry;
import dev.lobatto.problem.model.Model;
import dev.lobatto.problem.model.Row;
import dev.lobatto.problem.model.Variable;
import java.util.ArrayList;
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
 */
public record Structure(
        Model model, int walled, List<List<Symmetry>> symmetries, List<Block> blocks, List<Gauge> gauges) {
    /**
     * Arranges a model.
     *
     * @param steady whether an integral condition may single out one of a family of solutions
     * @throws dev.lobatto.plan.InvalidInputException if the conditions do not fit the equations
     */
    public static Structure of(Model model, boolean steady) {
        return new Arranger(Anchors.apply(WallPoles.clear(model)), steady).arrange();
    }

    /** Returns the variables. */
    public List<Variable> variables() {
        return model.variables();
    }

    /** Returns whether several axes have walls, and all of them are plain Cartesian intervals. */
    public boolean isBox() {
        return Integer.bitCount(walled) > 1 && !isCurved(model.problem());
    }

    /** Returns whether several axes have walls or open ends, and they are no box. */
    public boolean isTensor() {
        return Integer.bitCount(walled) > 1 && isCurved(model.problem());
    }

    /** Returns whether the coordinates are cylindrical, or an axis is unbounded or mapped. */
    public static boolean isCurved(Problem problem) {
        return Geometry.of(problem).radius() >= 0
                || problem.axes().values().stream().anyMatch(Ranges::isStretched);
    }

    /** Returns a set of axes in the order in which they own edges. The last, the least plain one, is the line axis. */
    public static List<Integer> axesInOrder(Problem problem, int set) {
        List<Basis> bases = List.copyOf(problem.axes().values());
        int radius = Geometry.of(problem).radius();
        return IntStream.range(0, bases.size())
                .filter(axis -> Domain.holds(set, axis))
                .boxed()
                .sorted(Comparator.comparingInt(
                        axis -> axis == radius ? 2 : Ranges.isStretched(bases.get(axis)) ? 1 : 0))
                .toList();
    }

    /** Returns p for an operator that goes as r^-p on the axis of a cylinder, each dr counting as 1/r; 0 without one. */
    public double pole(Expr operator) {
        Geometry geometry = Geometry.of(model.problem());
        int radius = geometry.radius();
        return radius >= 0 && geometry.isPolar(radius) ? Asymptotics.pole(operator, radius) : 0;
    }

    /** Returns what the test functions of an axis must allow for. */
    public Weighting weighting(int axis) {
        double growth = 0;
        if (List.copyOf(model.problem().axes().values()).get(axis).family() == Basis.Family.RATIONAL) {
            for (Row equation : model.equations()) {
                growth = Math.max(growth, Asymptotics.growth(equation.expr(), axis));
            }
        }
        return new Weighting(Geometry.of(model.problem()).isPolar(axis), growth);
    }

    /** Returns whether a block is the divergence that a pressure in a box enforces: it gives up rows, but to no condition. */
    public boolean isPressure(Block block) {
        return Integer.bitCount(walled) > 1
                && !block.condition()
                && block.dropped().total() > 0
                && blocks.stream().noneMatch(other -> other.condition() && other.owner() == block.owner());
    }

    /** Returns whether this is a flow in a box, whose pressure has no conditions. */
    public boolean isBoxFlow() {
        return isBox() && blocks.stream().anyMatch(this::isPressure);
    }

    /** Returns what must vanish in each block, after a rule. */
    public List<Expr> map(UnaryOperator<Expr> rule) {
        List<Expr> mapped = new ArrayList<>();
        for (Block block : blocks) {
            mapped.add(rule.apply(block.expr()));
        }
        return mapped;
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

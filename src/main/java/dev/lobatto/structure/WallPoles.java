package dev.lobatto.structure;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Numeric;
import dev.lobatto.model.Assumption;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Finds the coefficients that have a pole on a wall, as 2 / x has in a spherical Laplacian. No series converges to one, so
 * the equation is multiplied by its denominator; that also keeps its matrix banded.
 */
final class WallPoles {
    /** A function is zero on a wall if it is this small beside its value inside: the wall itself is rounded. */
    private static final double VANISHING = Tolerances.ELIMINATION_NOISE;

    /** At this share of the way inside, a function with a zero on the wall has risen clear of its rounding. */
    private static final double BESIDE = 1e-6;

    private final Basis basis;
    private final int axis;
    private final double[] parameters;

    WallPoles(Model model, int axis) {
        this.basis = model.bases().get(axis);
        this.axis = axis;
        this.parameters = Arrays.copyOf(model.parameters().ownValues(), model.parameterCount());
    }

    /** Clears the poles from the equations, if one bounded axis has all the walls. The test functions clear those of a polar axis. */
    static Model clear(Model model) {
        int walled = model.axesWith(AxisTraits::couplesModes);
        int axis = Integer.numberOfTrailingZeros(walled);
        if (Integer.bitCount(walled) != 1
                || model.traits(axis).isUnbounded()
                || model.coordinates().isPolar(axis)) {
            return model;
        }
        WallPoles poles = new WallPoles(model, axis);
        return model.with(
                model.variables(),
                model.equations().stream().map(poles::cleared).toList(),
                model.conditions());
    }

    private Row cleared(Row equation) {
        List<Expr> factors = new ArrayList<>();
        denominators(equation.expr(), basis.from(), basis.to())
                .forEach((base, power) -> factors.add(base.power(power)));
        Expr factor = Expr.product(factors);
        return factors.isEmpty()
                ? equation
                : equation.with(Expr.sum(
                        equation.expr().terms().stream().map(factor::times).toList()));
    }

    /** Returns whether a wall is a singular point of an equation: its leading coefficient vanishes, or a term has a pole. */
    boolean isSingular(Row equation, Expr leading, double wall) {
        return vanishes(leading, wall)
                || size(leading, wall) < VANISHING * size(leading, Ranges.inside(basis))
                || !denominators(equation.expr(), wall).isEmpty();
    }

    /** Returns the assumption that a singular wall stays so, unless its form alone makes it singular. */
    Optional<Assumption> staysSingular(Row equation, Expr leading, double wall) {
        List<Expr> zeros = new ArrayList<>(denominators(equation.expr(), wall).keySet());
        if (vanishes(leading, wall)) {
            zeros.add(leading);
        }
        List<Expr> there = zeros.stream().map(zero -> at(zero, wall)).toList();
        List<Expr> inside =
                zeros.stream().map(zero -> at(zero, Ranges.inside(basis))).toList();
        if (there.isEmpty() || there.stream().anyMatch(Expr::isNumber)) {
            return Optional.empty();
        }
        return Optional.of(new Assumption(
                equation.place(),
                there,
                values -> IntStream.range(0, there.size())
                        .anyMatch(i -> vanishes(value(there.get(i), values), value(inside.get(i), values))),
                "the wall at " + wall
                        + " is no singular point of this equation, so there are too few conditions; add one there"));
    }

    /** Returns the sum of the magnitudes of the numbers in front of the terms, for a function of more than the position. */
    private double size(Expr function, double position) {
        Expr e = at(function, position);
        double size = e.isSum() ? Math.abs(e.constant()) : 1;
        for (int i = 0; e.isSum() && i < e.arguments().size(); i++) {
            size += Math.abs(e.weight(i));
        }
        return size;
    }

    /** Returns the highest whole power with which each function that vanishes on one of the walls divides an unknown. */
    private Map<Expr, Double> denominators(Expr row, double... walls) {
        Map<Expr, Double> powers = new LinkedHashMap<>();
        Set<Expr> seen = new HashSet<>();
        for (Expr term : row.terms()) {
            if (term.has(Expr.UNKNOWN)) {
                collect(term, seen, powers);
                LinearSplit.of(term, Expr.STATE).terms().forEach(linear -> collect(linear.coefficient(), seen, powers));
            }
        }
        powers.keySet().removeIf(base -> Arrays.stream(walls).noneMatch(wall -> vanishes(base, wall)));
        return powers;
    }

    private void collect(Expr node, Set<Expr> seen, Map<Expr, Double> powers) {
        if (!node.variesAlong(axis) || !(node.isSum() || node.isProduct()) || !seen.add(node)) {
            return;
        }
        for (int i = 0; i < node.arguments().size(); i++) {
            Expr argument = node.arguments().get(i);
            double power = node.isProduct() ? node.weight(i) : 1;
            if (power < 0 && power == Math.rint(power)) {
                powers.merge(argument, -power, Math::max);
            } else if (power == 1) {
                collect(argument, seen, powers);
            }
        }
    }

    /** Returns whether a function of this axis alone is zero on a wall, at the problem's own parameters. */
    private boolean vanishes(Expr function, double wall) {
        return !function.has(Expr.UNKNOWN)
                && (function.axes() & ~(1 << axis)) == 0
                && vanishes(
                        value(at(function, wall), parameters), value(at(function, Ranges.inside(basis)), parameters))
                && isSteepBeside(function, wall);
    }

    /** A function that is only far smaller on the wall than inside, as exp(x) may be, changes little right beside it. */
    private boolean isSteepBeside(Expr function, double wall) {
        double beside = wall + BESIDE * (Ranges.inside(basis) - wall);
        return 2 * Math.abs(value(at(function, wall), parameters)) <= Math.abs(value(at(function, beside), parameters));
    }

    /** Returns whether the value of a function on a wall is zero, beside its value inside. */
    static boolean vanishes(double onWall, double inside) {
        return Math.abs(onWall) < VANISHING * Math.abs(inside);
    }

    private Expr at(Expr function, double position) {
        return Calculus.at(function, axis, Expr.of(position));
    }

    private double value(Expr constant, double[] values) {
        return Numeric.valueOrNaN(constant, Arrays.copyOf(values, parameters.length));
    }
}

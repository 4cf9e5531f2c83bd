package dev.lobatto.model;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.expr.Builtins;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.ComplexExpr;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.NearNames;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Syntax;
import dev.lobatto.model.geometry.Boundary;
import dev.lobatto.model.geometry.CoordinateSystem;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The calls of the expression language on one domain: derivatives, integrals, extrema and the pointwise functions. */
final class Operators {
    /** Gives an argument its meaning. */
    interface Arguments {
        ComplexExpr resolve(Syntax argument);
    }

    private static final List<String> NAMES =
            List.of("d", "dn", "lap", "integ", "mean", "norm", "max", "min", "noise", "explicit");
    private static final int TIME = -1;

    private final List<String> axes;
    private final CoordinateSystem geometry;
    private final Supplier<KnownJumps> jumps;

    Operators(CoordinateSystem geometry, Supplier<KnownJumps> jumps) {
        this.jumps = jumps;
        this.geometry = geometry;
        axes = geometry.axes().names();
    }

    /** Returns the wall at a position, if there is one, after checking that the position lies in the range. */
    Optional<Boundary> wallAt(int axis, Expr position, double[] parameters, Place place) {
        Basis basis = geometry.axes().bases().get(axis);
        if (position.isNumber() && !Ranges.contains(basis, position.constant())) {
            throw new InvalidInputException(place, Ranges.outside(axes.get(axis), basis, position.constant()));
        }
        return Boundary.at(geometry.axes(), axis, position, parameters);
    }

    int axis(String name, Place place) {
        int axis = axes.indexOf(name);
        if (axis < 0) {
            throw new InvalidInputException(place, "'" + name + "' is not an axis; " + listAxes());
        }
        return axis;
    }

    boolean knows(String name) {
        return NAMES.contains(name) || Builtins.UNARY.contains(name) || Builtins.BINARY.contains(name) || isShort(name);
    }

    /** Returns whether a name is {@code d} followed by one-letter axis names and {@code t}. */
    private boolean isShort(String name) {
        return name.length() > 1
                && name.charAt(0) == 'd'
                && name.codePoints().skip(1).allMatch(c -> c == 't' || axes.contains(Character.toString(c)));
    }

    String explainUnknown(String name) {
        if (name.startsWith("d") && axes.contains(name.substring(1))) {
            return "write the derivative along a long axis name as d(u, " + name.substring(1) + ")";
        } else if (name.matches("d[xyzrt]+")) {
            return "'" + name + "' differentiates along an axis that is not in [domain]; " + listAxes();
        }
        List<String> known = new ArrayList<>(NAMES);
        known.addAll(Builtins.UNARY);
        known.addAll(Builtins.BINARY);
        return "unknown function '" + name + "'" + NearNames.hint(name, known);
    }

    private String listAxes() {
        return axes.isEmpty() ? "there is no [domain]" : "the axes are " + String.join(", ", axes);
    }

    ComplexExpr apply(String name, List<Syntax> arguments, Place place, Arguments resolver, @Nullable Boundary wall) {
        int count = arguments.size();
        ComplexExpr first = resolver.resolve(arguments.getFirst());
        if (name.equals("d")) {
            requireCount(name, count, 2, 3);
            return derivative(first, arguments, place, resolver);

        } else if (name.equals("integ") || name.equals("mean") || name.equals("norm")) {
            requireCount(name, count, 1, 2);
            int along = count == 1 ? geometry.axes().all() : 1 << axis(arguments.get(1), place);
            return integral(name, first.map(jumps.get()::withoutImpulses), along);
        } else if (count == 2 && Builtins.BINARY.contains(name)) {
            return Builtins.apply(name, first, resolver.resolve(arguments.get(1)));
        } else if (name.equals("max") || name.equals("min")) {
            requireCount(name, count, 1, 2);
            double sign = name.equals("max") ? 1 : -1;
            Expr signed =
                    jumps.get().withoutImpulses(Builtins.real(name, first)).times(sign);
            return ComplexExpr.of(Expr.of(new Head.Maximum(true), signed).times(sign));
        }
        int wanted = Builtins.BINARY.contains(name) ? 2 : 1;
        requireCount(name, count, wanted, wanted);
        return unary(name, first, place, wall);
    }

    private ComplexExpr unary(String name, ComplexExpr argument, Place place, @Nullable Boundary wall) {
        if (isShort(name)) {
            ComplexExpr result = argument;
            for (int letter : name.substring(1).codePoints().toArray()) {
                result = derivative(result, axes.indexOf(Character.toString(letter)), 1, place);
            }
            return result;
        }
        return switch (name) {
            case "lap" -> {
                if (axes.isEmpty()) {
                    throw new InvalidInputException("lap needs axes, but there is no [domain]");
                }
                yield argument.map(part -> jumps.get().differentiate(part, geometry::laplacian, place));
            }
            case "dn" -> {
                if (wall == null) {
                    throw new InvalidInputException("dn needs one wall, as in dn(u)(x=1) or dn(u)(walls)");
                }
                yield argument.map(part ->
                                jumps.get().differentiate(part, e -> geometry.gradient(e, wall.axis()), place))
                        .times(wall.outward());
            }
            case "noise" -> ComplexExpr.of(noise(Builtins.real(name, argument)));
            case "explicit" -> argument.map(part -> Expr.of(new Head.Explicit(), part));
            default -> Builtins.apply(name, argument);
        };
    }

    private ComplexExpr derivative(ComplexExpr of, List<Syntax> arguments, Place place, Arguments resolver) {
        boolean time =
                arguments.get(1) instanceof Syntax.Name name && name.name().equals("t") && !axes.contains("t");
        int axis = time ? TIME : axis(arguments.get(1), place);
        if (arguments.size() == 2) {
            return derivative(of, axis, 1, place);
        }
        Expr order = Builtins.real("an order", resolver.resolve(arguments.get(2)));
        double value = order.constant();
        if (!order.isNumber() || value != Math.rint(value) || value < 0 || value > Orders.HIGHEST) {
            throw new InvalidInputException(
                    place.at(arguments.get(2).offset()),
                    "the order must be a whole number from 0 to " + Orders.HIGHEST);
        }
        return derivative(of, axis, (int) value, place);
    }

    private ComplexExpr derivative(ComplexExpr of, int axis, int order, Place place) {
        if (axis != TIME) {
            return of.map(part -> jumps.get().differentiate(part, e -> geometry.partial(e, axis, order), place));
        }
        ComplexExpr result = of;
        for (int i = 0; i < order; i++) {
            result = result.map(Calculus::continuousTimeDerivative);
        }
        return result;
    }

    private ComplexExpr integral(String name, ComplexExpr of, int along) {
        if (name.equals("norm")) {
            return ComplexExpr.of(
                    geometry.integrate(of.squaredModulus(), along, false).power(0.5));
        }
        return of.map(part -> geometry.integrate(part, along, name.equals("mean")));
    }

    private Expr noise(Expr seed) {
        if (seed.axes() != 0 || seed.has(Expr.UNKNOWN | Expr.TIME)) {
            throw new InvalidInputException("the seed of noise must be a number or a parameter");
        }
        Expr key = seed;
        for (int axis = 0; axis < axes.size(); axis++) {
            key = Expr.of(Function.SCRAMBLE, key, Expr.of(new Head.Coordinate(axis)));
        }
        return Expr.of(Function.NOISE, key);
    }

    private int axis(Syntax argument, Place place) {
        Place here = place.at(argument.offset());
        if (argument instanceof Syntax.Name name) {
            return axis(name.name(), here);
        }
        throw new InvalidInputException(here, "the name of an axis must stand here; " + listAxes());
    }

    private static void requireCount(String name, int count, int least, int most) {
        if (count < least || count > most) {
            String wanted = least == most ? Integer.toString(least) : least + " or " + most;
            throw new InvalidInputException(
                    name + " takes " + wanted + (most == 1 ? " argument" : " arguments") + ", but has " + count);
        }
    }
}

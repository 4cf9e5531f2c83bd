package dev.lobatto.model;

import dev.lobatto.basis.Basis;
import dev.lobatto.expr.ComplexExpr;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.NearNames;
import dev.lobatto.expr.Orders;
import dev.lobatto.field.series.KnownValues;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Data;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Gives the names of a problem's data their meaning, and says what may take their place. */
public final class KnownFields {
    private KnownFields() {}

    static void declare(Problem problem, Resolver resolver) {
        int index = 0;
        for (Map.Entry<String, Data> named : problem.data().entrySet()) {
            KnownValues data = (KnownValues) named.getValue();
            try {
                resolver.declare(
                        named.getKey(),
                        new ComplexExpr(
                                symbol(problem, data, index, false),
                                data.isComplex() ? symbol(problem, data, index, true) : Expr.ZERO));
            } catch (InvalidInputException e) {
                throw new InvalidInputException("data." + named.getKey(), e.reason());
            }
            index++;
        }
    }

    private static Expr symbol(Problem problem, KnownValues data, int index, boolean imaginary) {
        double value = valueAtOnePoint(problem, data, imaginary);
        List<Expr> coordinates = new ArrayList<>();
        for (int axis = 0; axis < problem.axes().size(); axis++) {
            if (data.variesAlong(axis)) {
                String name = List.copyOf(problem.axes().keySet()).get(axis);
                if (problem.ranges().containsKey(name)) {
                    throw new InvalidInputException(
                            "this varies along " + name + ", whose range moves with a parameter,"
                                    + " but its values lie on one range; write it as a formula");
                }
                coordinates.add(Expr.of(new Head.Coordinate(axis)));
            }
        }
        return isNumber(problem, data)
                ? Expr.of(value)
                : Expr.of(new Head.Known(index, imaginary, domain(problem, data), Orders.NONE), coordinates);
    }

    /** This is what shows whether the data fit the axes. */
    private static double valueAtOnePoint(Problem problem, KnownValues data, boolean imaginary) {
        double[][] point = problem.axes().values().stream()
                .map(basis -> new double[] {Math.clamp(0.0, basis.from(), basis.to())})
                .toArray(double[][]::new);
        return data.valuesOn(problem.axes(), imaginary, point)[0];
    }

    /** A field that is constant along the axes is written into the equations, where it may place a wall or turn a flow. */
    private static boolean isNumber(Problem problem, KnownValues data) {
        return !problem.axes().isEmpty() && domain(problem, data) == 0;
    }

    /** Returns the set of the axes along which a field may vary. */
    public static int domain(Problem problem, KnownValues data) {
        int domain = 0;
        for (int axis = 0; axis < problem.axes().size(); axis++) {
            domain |= data.variesAlong(axis) ? 1 << axis : 0;
        }
        return domain;
    }

    /** Returns the number of values that a field has on the grid that the problem states. */
    public static int gridValues(Problem problem, String name) {
        int count = 1;
        for (Basis basis : problem.axes().values()) {
            if (basis.size().isEmpty()) {
                throw new InvalidInputException(
                        "data." + name, "values without coordinates need a size for every axis");
            }
            count = Math.multiplyExact(
                    count, basis.size().getAsInt() * (basis.breaks().size() + 1));
        }
        return count;
    }

    /**
     * Returns the number of a real field that may be replaced, or of a part of a complex one, which is named {@code re(f)} or
     * {@code im(f)}: twice the position of the field, and one more for an imaginary part.
     */
    public static int part(Problem problem, String name) {
        boolean parted = (name.startsWith("re(") || name.startsWith("im(")) && name.endsWith(")");
        String field = parted ? name.substring(3, name.length() - 1) : name;
        boolean complex = replaceable(problem, field).isComplex();
        if (complex != parted) {
            throw new InvalidInputException(
                    "data." + field,
                    complex
                            ? "this is complex; name its parts, re(" + field + ") and im(" + field + ")"
                            : "this is real, and has no parts");
        }
        return 2 * List.copyOf(problem.data().keySet()).indexOf(field) + (name.startsWith("im(") ? 1 : 0);
    }

    private static KnownValues replaceable(Problem problem, String name) {
        KnownValues declared = (KnownValues) problem.data().get(name);
        if (declared == null) {
            throw new InvalidInputException(
                    "data." + name,
                    "the problem declares no known field '" + name + "'"
                            + NearNames.hint(name, problem.data().keySet()));
        } else if (isNumber(problem, declared)) {
            throw new InvalidInputException(
                    "data." + name,
                    "the problem declares this as one number, which the plan holds fast; declare it on the grid, or as a parameter");
        }
        return declared;
    }

    /** Refuses known fields in the inputs that cannot take the place of the problem's. */
    public static void check(Problem problem, Inputs inputs) {
        for (Map.Entry<String, Data> named : inputs.data().entrySet()) {
            KnownValues declared = replaceable(problem, named.getKey());
            KnownValues given = (KnownValues) named.getValue();
            try {
                if (given.isComplex() && !declared.isComplex()) {
                    throw new InvalidInputException("this is complex, but the field that the problem declares is real");
                }
                requireFit(problem, named.getKey(), given, false);
                if (given.isComplex()) {
                    requireFit(problem, named.getKey(), given, true);
                }
            } catch (InvalidInputException e) {
                throw new InvalidInputException("data." + named.getKey(), e.reason());
            }
        }
    }

    private static void requireFit(Problem problem, String name, KnownValues data, boolean imaginary) {
        double[] onGrid = data.onOwnGrid(imaginary);
        if (onGrid == null || onGrid.length != gridValues(problem, name)) {
            valueAtOnePoint(problem, data, imaginary);
        }
    }
}

package dev.lobatto.model;

import dev.lobatto.basis.Basis;
import dev.lobatto.expr.ComplexExpr;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.NearNames;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.field.series.KnownValues;
import dev.lobatto.field.series.Resampling;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Data;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import java.util.ArrayList;
import java.util.BitSet;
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
                : Expr.of(
                        new Head.Known(
                                index,
                                imaginary,
                                domain(problem, data),
                                Orders.NONE,
                                variesInTime(data) ? 0 : Head.Known.STEADY),
                        coordinates);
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
        return !problem.axes().isEmpty() && domain(problem, data) == 0 && !variesInTime(data);
    }

    private static boolean variesInTime(KnownValues data) {
        return data.times().length > 0;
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
                } else if (variesInTime(given) && !variesInTime(declared)) {
                    throw new InvalidInputException(
                            "this varies in time, but the field that the problem declares does not");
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

    /** Refuses fields that vary in time, for a job that has none. */
    static void refuseRecords(Problem problem) {
        for (Map.Entry<String, Data> named : problem.data().entrySet()) {
            if (variesInTime((KnownValues) named.getValue())) {
                throw new InvalidInputException(
                        "data." + named.getKey(),
                        "this varies in time, which only a time run can follow; give one record");
            }
        }
    }

    /** Returns the positions among the problem's data of the fields that vary in time in some expressions. */
    public static BitSet inTime(List<Expr> expressions) {
        BitSet fields = new BitSet();
        for (Expr e : expressions) {
            for (Expr node : Rewriter.nodes(e, Expr.DATA)) {
                if (node.head() instanceof Head.Known known && known.timeOrder() != Head.Known.STEADY) {
                    fields.set(known.index());
                }
            }
        }
        return fields;
    }

    /** Refuses a run from one time to another that would leave the times of a field. A start needs only the first. */
    public static void requireTimes(Model model, Inputs inputs, double from, double to) {
        int index = 0;
        for (Map.Entry<String, Data> named : model.problem().data().entrySet()) {
            double[] times = ((KnownValues) inputs.data().getOrDefault(named.getKey(), named.getValue())).times();
            boolean covered = times.length == 0 || (covers(times, from) && covers(times, to));
            if (!covered
                    && (inTime(duringRun(model)).get(index)
                            || (!covers(times, from)
                                    && inTime(model.starts().values().stream()
                                                    .map(Row::expr)
                                                    .toList())
                                            .get(index)))) {
                throw new InvalidInputException(
                        "data." + named.getKey(),
                        from < times[0] && !covers(times, from)
                                ? "its times begin at " + times[0] + ", but the run at " + from
                                : "its times end at " + times[times.length - 1] + ", but the run goes on to " + to);
            }
            index++;
        }
    }

    private static List<Expr> duringRun(Model model) {
        List<Expr> used = new ArrayList<>(model.lifts().values());
        model.rows().forEach(row -> used.add(row.expr()));
        model.reports().values().forEach(report -> used.addAll(List.of(report.re(), report.im())));
        return used;
    }

    private static boolean covers(double[] times, double time) {
        int last = times.length - 1;
        return time >= times[0] - Resampling.slack(times[0], times[1] - times[0])
                && time <= times[last] + Resampling.slack(times[last], times[last] - times[last - 1]);
    }

    private static void requireFit(Problem problem, String name, KnownValues data, boolean imaginary) {
        double[] onGrid = data.onOwnGrid(imaginary);
        if (onGrid == null || onGrid.length != gridValues(problem, name)) {
            valueAtOnePoint(problem, data, imaginary);
        }
    }
}

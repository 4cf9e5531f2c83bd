package dev.lobatto.model;

import dev.lobatto.expr.ComplexExpr;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Orders;
import dev.lobatto.field.series.KnownValues;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Data;
import dev.lobatto.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Gives the names of a problem's data their meaning. */
final class KnownFields {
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

    /** Also takes the value at one point, which is what shows whether the data fit the axes. */
    private static Expr symbol(Problem problem, KnownValues data, int index, boolean imaginary) {
        double[][] point = problem.axes().values().stream()
                .map(basis -> new double[] {Math.clamp(0.0, basis.from(), basis.to())})
                .toArray(double[][]::new);
        double value = data.valuesOn(problem.axes(), imaginary, point)[0];
        List<Expr> coordinates = new ArrayList<>();
        int domain = 0;
        for (int axis = 0; axis < point.length; axis++) {
            if (data.variesAlong(axis)) {
                String name = List.copyOf(problem.axes().keySet()).get(axis);
                if (problem.ranges().containsKey(name)) {
                    throw new InvalidInputException(
                            "this varies along " + name + ", whose range moves with a parameter,"
                                    + " but its values lie on one range; write it as a formula");
                }
                domain |= 1 << axis;
                coordinates.add(Expr.of(new Head.Coordinate(axis)));
            }
        }
        return domain == 0
                ? Expr.of(value)
                : Expr.of(new Head.Known(index, imaginary, domain, Orders.NONE), coordinates);
    }
}

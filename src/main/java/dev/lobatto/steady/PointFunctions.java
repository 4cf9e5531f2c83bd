package dev.lobatto.steady;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Polynomials;
import dev.lobatto.basis.Quadrature;
import dev.lobatto.expr.Dummies;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;

/**
 * Expressions on an interval as functions of one point, for methods that choose their own points. For one thread.
 *
 * @param state the Chebyshev series of each variable
 * @param known gives that of a known field
 */
record PointFunctions(Basis basis, double[] parameters, double[][] state, KnownFields known) {
    interface KnownFields {
        double[] series(Head.Known symbol);
    }

    /** Returns an expression without deferred derivatives as a function of the coordinate. */
    DoubleUnaryOperator of(Expr expr) {
        Tape tape = new Tape();
        return tape.finish(tape.cell(expr));
    }

    /** Returns the value of an expression that does not vary. */
    double number(Expr expr) {
        return of(expr).applyAsDouble(basis.from());
    }

    /** The distinct nodes that vary, each after its arguments. Each has a cell that holds its latest value. */
    private final class Tape {
        private final double[] position = new double[1];
        private final Map<Expr, double[]> cells = new HashMap<>();
        private final List<Runnable> steps = new ArrayList<>();

        DoubleUnaryOperator finish(double[] result) {
            return x -> {
                position[0] = x;
                steps.forEach(Runnable::run);
                return result[0];
            };
        }

        double[] cell(Expr node) {
            double[] existing = cells.get(node);
            if (existing != null) {
                return existing;
            }
            DoubleSupplier rule = rule(node);
            double[] cell = new double[1];
            if (node.axes() == 0) {
                cell[0] = rule.getAsDouble();
            } else {
                steps.add(() -> cell[0] = rule.getAsDouble());
            }
            cells.put(node, cell);
            return cell;
        }

        private DoubleSupplier rule(Expr node) {
            if (node.head() instanceof Head.Integral && !Dummies.isIntegral(node)) {
                return () -> integral(of(node.arguments().getFirst()));
            }
            double[][] in = node.arguments().stream().map(this::cell).toArray(double[][]::new);
            return switch (node.head()) {
                case Head.Arithmetic _ -> () -> combine(node, in);
                case Head.Parameter parameter -> () -> parameters[parameter.index()];
                case Head.Coordinate _ when !Dummies.areIn(node) -> () -> position[0];
                case Function f ->
                    () -> in.length == 1 ? f.applyAsDouble(in[0][0]) : f.applyAsDouble(in[0][0], in[1][0]);
                case Jet jet ->
                    derivative(state[jet.variable()], jet.orders().total(), in.length == 0 ? position : in[0]);
                case Head.Known field ->
                    derivative(known.series(field), field.orders().total(), in.length == 0 ? position : in[0]);
                default ->
                    throw new InvalidInputException(
                            "solver.method", "this method takes no maxima or integrals over a dummy; use \"auto\"");
            };
        }
    }

    private static double combine(Expr node, double[][] in) {
        double result = node.isSum() ? node.constant() : 1;
        for (int i = 0; i < in.length; i++) {
            result = node.isSum() ? result + node.weight(i) * in[i][0] : result * Math.pow(in[i][0], node.weight(i));
        }
        return result;
    }

    private DoubleSupplier derivative(double[] of, int order, double[] position) {
        double[] series = of;
        for (int m = 0; m < order; m++) {
            series = Polynomials.chebyshev().derivative(series);
        }
        double[] derivative = series;
        double stretch = 2 / (basis.to() - basis.from());
        double scale = Math.pow(stretch, order);
        return () -> scale * Polynomials.chebyshev().evaluate(derivative, stretch * (position[0] - basis.from()) - 1);
    }

    private double integral(DoubleUnaryOperator f) {
        double half = (basis.to() - basis.from()) / 2;
        Quadrature rule = Quadrature.gauss(2 * basis.size().orElseThrow(), 0, 0);
        return half * rule.integrate(s -> f.applyAsDouble(basis.from() + half * (1 + s)));
    }
}

package dev.lobatto.solve.interval;

import dev.lobatto.basis.Nodes;
import dev.lobatto.basis.Polynomials;
import dev.lobatto.basis.Quadrature;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.solve.interval.IntervalSystem.Condition;
import dev.lobatto.solve.interval.IntervalSystem.Equation;
import dev.lobatto.solve.interval.IntervalSystem.PointValue;
import dev.lobatto.solve.interval.IntervalSystem.Term;
import dev.lobatto.solve.walls.CompactBasis;
import dev.lobatto.tensor.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/** The dense methods that sample the residual at points, and ask that the samples or weighted sums of them vanish. */
final class WeightedResiduals {
    private WeightedResiduals() {}

    static IntervalSolution tau(UnitSystem system, Polynomials family) {
        return projected(system, family, i -> values -> Arrays.copyOf(values, system.n - system.order(i)));
    }

    static IntervalSolution galerkin(UnitSystem system, Polynomials family) {
        return BandedGalerkin.solve(system, family).orElseGet(() -> denseGalerkin(system, family));
    }

    static IntervalSolution denseGalerkin(UnitSystem system, Polynomials family) {
        return projected(system, family, i -> new CompactBasis(adjointConditions(system, i, family))::combine);
    }

    static IntervalSolution collocation(UnitSystem system, Polynomials family, boolean nodal) {
        DenseSystem dense = new DenseSystem(system);
        TrialBasis trial = nodal ? new TrialBasis.Nodal(family, system.n) : new TrialBasis.Modal(system.n);
        addConditions(system, trial, dense);
        for (int i = 0; i < system.unknowns; i++) {
            double[] points = collocationPoints(family, system.order(i), system.n);
            addRows(system, sample(system, system.equations.get(i), trial, points), dense);
        }
        return dense.solve(trial::toChebyshev);
    }

    /** Returns the Gauss nodes of the family whose indices are higher by half the order. */
    static double[] collocationPoints(Polynomials family, int order, int n) {
        return Quadrature.gauss(n - order, family.alpha() + order / 2.0, family.beta() + order / 2.0)
                .nodes();
    }

    /** Projects by a rule of 2n nodes; {@code tests} takes an equation's family values to those of its test functions. */
    private static IntervalSolution projected(
            UnitSystem system, Polynomials family, IntFunction<UnaryOperator<double[]>> tests) {
        int n = system.n;
        DenseSystem dense = new DenseSystem(system);
        TrialBasis trial = new TrialBasis.Modal(n);
        addConditions(system, trial, dense);
        Quadrature rule = family.quadrature(Nodes.GAUSS, 2 * n);
        double[] points = rule.nodes();
        double[] weights = rule.weights();
        for (int i = 0; i < system.unknowns; i++) {
            UnaryOperator<double[]> test = tests.apply(i);
            int rows = n - system.order(i);
            double[] projection = new double[rows * points.length];
            for (int q = 0; q < points.length; q++) {
                double[] values = test.apply(family.values(n, points[q]));
                for (int k = 0; k < rows; k++) {
                    projection[k * points.length + q] = weights[q] * values[k];
                }
            }
            double[] samples = sample(system, system.equations.get(i), trial, points);
            addRows(system, MatrixProduct.multiply(projection, samples, rows, points.length, width(system)), dense);
        }
        return dense.solve(trial::toChebyshev);
    }

    /** Returns a row for each point: the operator on every trial function, and then the forcing. */
    private static double[] sample(UnitSystem system, Equation equation, TrialBasis trial, double[] points) {
        int width = width(system);
        double[] samples = new double[points.length * width];
        for (int q = 0; q < points.length; q++) {
            for (Term term : equation.terms()) {
                double coefficient = term.coefficient().applyAsDouble(points[q]);
                double[] row = trial.derivativeAt(term.order(), points[q]);
                Matrices.addMultiple(coefficient, row, 0, samples, q * width + term.unknown() * system.n, system.n);
            }
            samples[(q + 1) * width - 1] = equation.forcing().applyAsDouble(points[q]);
        }
        return samples;
    }

    private static void addRows(UnitSystem system, double[] rows, DenseSystem dense) {
        int width = width(system);
        for (int at = 0; at < rows.length; at += width) {
            dense.addRow(rows, at, rows[at + width - 1]);
        }
    }

    private static void addConditions(UnitSystem system, TrialBasis trial, DenseSystem dense) {
        for (Condition condition : system.conditions) {
            dense.addRow(trial.row(condition, system.unknowns), 0, condition.value());
        }
    }

    private static int width(UnitSystem system) {
        return system.unknowns * system.n + 1;
    }

    /** Returns the conditions on one unknown as rows. For an odd order the ends are exchanged, as in the adjoint problem. */
    static Dense adjointConditions(UnitSystem system, int unknown, Polynomials family) {
        int mirror = system.order(unknown) % 2 == 0 ? 1 : -1;
        List<double[]> rows = new ArrayList<>();
        for (Condition condition : system.conditions) {
            if (!condition.integrals().isEmpty() || condition.points().stream().anyMatch(p -> Math.abs(p.x()) != 1)) {
                throw UnitSystem.refusal("Galerkin's method builds conditions into its basis, and can do so only at"
                        + " the walls, not for an inner point or an integral; use \"tau\" or \"auto\"");
            }
            if (condition.points().stream().noneMatch(p -> p.unknown() == unknown)) {
                continue;
            }
            double[] row = new double[system.n];
            for (PointValue point : condition.points()) {
                if (point.unknown() != unknown) {
                    throw UnitSystem.refusal("Galerkin's method has a basis for each unknown, so a condition may not"
                            + " couple two of them; use \"tau\" or \"auto\"");
                }
                double wall = mirror * point.x();
                double[] values = family.values(system.n, wall);
                Arrays.setAll(values, k -> values[k] * CompactBasis.endRatio(family, k, point.order(), wall > 0));
                Vectors.addMultiple(system.n, point.weight() * Math.pow(mirror, point.order()), values, row);
            }
            rows.add(row);
        }
        if (rows.size() != system.order(unknown)) {
            throw UnitSystem.refusal("Galerkin's method needs as many conditions on each unknown as the order of its"
                    + " equation, but one has " + rows.size() + " for order " + system.order(unknown)
                    + "; use \"tau\" or \"auto\"");
        }
        return Dense.of(rows.size(), system.n, (i, k) -> rows.get(i)[k]);
    }
}

package dev.lobatto.solve.interval;

import dev.lobatto.basis.Interpolation;
import dev.lobatto.basis.Nodes;
import dev.lobatto.basis.Polynomials;
import dev.lobatto.basis.Quadrature;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.solve.interval.IntervalSystem.Condition;
import dev.lobatto.solve.interval.IntervalSystem.PointValue;
import dev.lobatto.solve.interval.IntervalSystem.Term;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/** The n numbers that stand for a polynomial, and linear functionals as rows that act on them. */
sealed interface TrialBasis {
    int n();

    /** Returns the row that gives the value at x. */
    double[] valueAt(double x);

    /** Returns the row that gives the integral of the product with a weight. */
    double[] integral(DoubleUnaryOperator weight);

    /** Returns the row that does to a derivative what a given one, which it may overwrite, does to the function. */
    double[] differentiated(double[] row, int order);

    double[] toChebyshev(double[] numbers);

    /** Returns the row that gives a derivative at x. */
    default double[] derivativeAt(int order, double x) {
        return differentiated(valueAt(x), order);
    }

    /** Returns the left side of a condition, with n entries for each unknown. */
    default double[] row(Condition condition, int unknowns) {
        double[] row = new double[unknowns * n()];
        for (PointValue point : condition.points()) {
            double[] part = derivativeAt(point.order(), point.x());
            Matrices.addMultiple(point.weight(), part, 0, row, point.unknown() * n(), n());
        }
        for (Term term : condition.integrals()) {
            double[] part = differentiated(integral(term.coefficient()), term.order());
            Matrices.addMultiple(1, part, 0, row, term.unknown() * n(), n());
        }
        return row;
    }

    /** Chebyshev coefficients. */
    record Modal(int n) implements TrialBasis {
        @Override
        public double[] valueAt(double x) {
            return Polynomials.chebyshev().values(n, x);
        }

        @Override
        public double[] integral(DoubleUnaryOperator weight) {
            double[] series = SeriesWindow.resolved(weight, 2 * n);
            double[] row = new double[n];
            for (int k = 0; k < n; k++) {
                for (int j = k % 2; j < series.length; j += 2) {
                    row[k] += series[j] * (1 / (1 - Math.pow(j + k, 2)) + 1 / (1 - Math.pow(j - k, 2)));
                }
            }
            return row;
        }

        /** Uses T'_k = 2k (T_{k-1} + T_{k-3} + ...), with T_0 halved. */
        @Override
        public double[] differentiated(double[] row, int order) {
            for (int m = 0; m < order; m++) {
                double[] sums = new double[2];
                for (int k = 0; k < n; k++) {
                    sums[k % 2] += k == 0 ? row[0] / 2 : row[k];
                    row[k] = 2.0 * k * sums[1 - k % 2];
                }
            }
            return row;
        }

        @Override
        public double[] toChebyshev(double[] numbers) {
            return numbers;
        }
    }

    /** Values at a family's Lobatto nodes, with the differentiation matrices that have been needed. */
    record Nodal(int n, Interpolation interpolation, Map<Integer, double[]> matrices) implements TrialBasis {
        Nodal(Polynomials family, int n) {
            this(n, Interpolation.through(family.quadrature(Nodes.LOBATTO, n).nodes()), new HashMap<>());
        }

        @Override
        public double[] valueAt(double x) {
            return interpolation.cardinals(x);
        }

        @Override
        public double[] integral(DoubleUnaryOperator weight) {
            Quadrature rule = Quadrature.gauss(2 * n, 0, 0);
            double[] nodes = rule.nodes();
            double[] weights = rule.weights();
            double[] row = new double[n];
            for (int q = 0; q < nodes.length; q++) {
                Vectors.addMultiple(n, weights[q] * weight.applyAsDouble(nodes[q]), valueAt(nodes[q]), row);
            }
            return row;
        }

        @Override
        public double[] differentiated(double[] row, int order) {
            if (order == 0) {
                return row;
            }
            double[] matrix = matrices.computeIfAbsent(
                    order, m -> interpolation.differentiationMatrix(m).entries());
            double[] product = new double[n];
            for (int i = 0; i < n; i++) {
                if (row[i] != 0) {
                    Matrices.addMultiple(row[i], matrix, i * n, product, 0, n);
                }
            }
            return product;
        }

        @Override
        public double[] toChebyshev(double[] numbers) {
            return Polynomials.chebyshev().interpolate(x -> interpolation.evaluate(numbers, x), n);
        }
    }
}

package dev.lobatto.solve.interval;

import dev.lobatto.basis.Interpolation;
import dev.lobatto.basis.Nodes;
import dev.lobatto.basis.Polynomials;
import dev.lobatto.basis.Quadrature;
import dev.lobatto.solve.interval.IntervalSystem.Condition;
import dev.lobatto.solve.interval.IntervalSystem.PointValue;
import dev.lobatto.solve.interval.IntervalSystem.Term;
import java.util.HashMap;
import java.util.Map;

/** The n numbers that stand for a polynomial in a dense method. */
sealed interface Trial {
    /** Returns the row that gives a derivative at x. */
    double[] derivativeAt(int order, double x);

    /** Returns the left side of a condition, with one row for each unknown. */
    double[][] rows(Condition condition, int unknowns);

    double[] toChebyshev(double[] numbers);

    /** Chebyshev coefficients. */
    record Modal(int n) implements Trial {
        @Override
        public double[] derivativeAt(int order, double x) {
            return ChebyshevRows.derivativeAt(n, order, x);
        }

        @Override
        public double[][] rows(Condition condition, int unknowns) {
            return ChebyshevRows.of(condition, unknowns, n);
        }

        @Override
        public double[] toChebyshev(double[] numbers) {
            return numbers;
        }
    }

    /** Values at a family's Lobatto nodes. */
    final class Nodal implements Trial {
        private final int n;
        private final Interpolation interpolation;
        private final Map<Integer, double[]> matrices = new HashMap<>();

        Nodal(Polynomials family, int n) {
            this.n = n;
            interpolation =
                    Interpolation.through(family.quadrature(Nodes.LOBATTO, n).nodes());
        }

        @Override
        public double[] derivativeAt(int order, double x) {
            return differentiated(interpolation.cardinals(x), order);
        }

        @Override
        public double[][] rows(Condition condition, int unknowns) {
            double[][] rows = new double[unknowns][n];
            for (PointValue point : condition.points()) {
                ChebyshevRows.add(point.weight(), derivativeAt(point.order(), point.x()), rows[point.unknown()]);
            }
            for (Term term : condition.integrals()) {
                Quadrature rule = Quadrature.gauss(2 * n, 0, 0);
                double[] nodes = rule.nodes();
                double[] weights = rule.weights();
                double[] row = new double[n];
                for (int q = 0; q < nodes.length; q++) {
                    double weight = weights[q] * term.coefficient().applyAsDouble(nodes[q]);
                    ChebyshevRows.add(weight, interpolation.cardinals(nodes[q]), row);
                }
                ChebyshevRows.add(1, differentiated(row, term.order()), rows[term.unknown()]);
            }
            return rows;
        }

        @Override
        public double[] toChebyshev(double[] numbers) {
            return Polynomials.chebyshev().interpolate(x -> interpolation.evaluate(numbers, x), n);
        }

        private double[] differentiated(double[] functional, int order) {
            if (order == 0) {
                return functional;
            }
            double[] matrix = matrices.computeIfAbsent(
                    order, m -> interpolation.differentiationMatrix(m).entries());
            double[] row = new double[n];
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n && functional[i] != 0; j++) {
                    row[j] += functional[i] * matrix[i * n + j];
                }
            }
            return row;
        }
    }
}

package dev.lobatto.solve.interval;

import dev.lobatto.linalg.BandedMatrix;
import dev.lobatto.linalg.BandedPlan;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.tensor.AxisMatrix;
import java.util.Arrays;

/**
 * Banded stand-ins for the matrix of a {@link WeakForm}. They take the magnitude of the reaction and wall terms, so
 * that a symmetric one is definite.
 */
final class WeakPreconditioners {
    private WeakPreconditioners() {}

    /** Returns the inverse for linear elements between the nodes; with lumped masses they are finite differences. */
    static LinearOperator linearElements(WeakForm form, boolean lumped) {
        int n = form.n;
        double[] diagonal = new double[n];
        double[] below = new double[n - 1];
        double[] above = new double[n - 1];
        for (int e = 0; e < n - 1; e++) {
            double width = form.nodes[e + 1] - form.nodes[e];
            double stiffness = (form.diffusion[e] + form.diffusion[e + 1]) / (2 * width);
            double drift = (form.drift[e] + form.drift[e + 1]) / 4;
            double mass = width * (Math.abs(form.reaction[e]) + Math.abs(form.reaction[e + 1])) / 2;
            double shared = lumped ? 0 : mass / 6;
            diagonal[e] += stiffness - drift + mass / 2 - shared;
            diagonal[e + 1] += stiffness + drift + mass / 2 - shared;
            boolean free = !form.isFixed(e) && !form.isFixed(e + 1);
            above[e] = free ? shared - stiffness + drift : 0;
            below[e] = free ? shared - stiffness - drift : 0;
        }
        Arrays.setAll(diagonal, i -> form.isFixed(i) ? 1 : diagonal[i] + Math.abs(form.wallTerm(i)));
        return BandedPlan.shared(BandedMatrix.tridiagonal(below, diagonal, above), 1)::execute;
    }

    /**
     * Returns the inverse of the Legendre-Galerkin matrix for the mean coefficients. In the basis (1 - x)/2, (1 + x)/2,
     * P_0 - P_2, P_1 - P_3, ... it has seven diagonals.
     */
    static LinearOperator constantCoefficients(WeakForm form) {
        int n = form.n;
        double diffusion = mean(form, form.diffusion);
        double reaction = mean(form, form.reaction);
        AxisMatrix basis = AxisMatrix.banded(n, n, 1, 2, (k, i) -> component(i, k));
        // The Lobatto rule is exact for every P_k^2 but the last.
        AxisMatrix products = AxisMatrix.banded(
                n, n, 2, 1, (i, k) -> isFixed(form, i) ? 0 : component(i, k) * 2 / (k == n - 1 ? k : 2.0 * k + 1));
        AxisMatrix mass = products.times(basis);
        BandedMatrix matrix = BandedMatrix.of(n, 3, 3, (i, j) -> {
            if (isFixed(form, i) || isFixed(form, j)) {
                return i == j ? 1 : 0;
            }
            double stiffness = i < 2 && j < 2 ? (i == j ? 0.5 : -0.5) : i == j ? 4.0 * i - 2 : 0;
            double wall = i == j && i < 2 ? Math.abs(form.wallTerm(i * (n - 1))) : 0;
            return diffusion * stiffness + reaction * mass.at(i, j) + wall;
        });
        BandedPlan plan = BandedPlan.shared(matrix, 1);
        return (residual, values) -> {
            double[] density = Matrices.tabulate(n, i -> form.isFixed(i) ? 0 : residual[i] / form.weights[i]);
            double[] load = new double[n];
            products.addProduct(1, form.transform.toCoefficients(density), 0, load, 0, 1, 1);
            double[] solution = new double[n];
            basis.addProduct(1, plan.execute(load), 0, solution, 0, 1, 1);
            form.transform.toValues(solution, solution);
            Arrays.setAll(values, i -> form.isFixed(i) ? residual[i] : solution[i]);
        };
    }

    private static boolean isFixed(WeakForm form, int function) {
        return function < 2 && form.isFixed(function * (form.n - 1));
    }

    /** Returns the coefficient of P_k in a basis function. */
    private static double component(int function, int k) {
        if (function < 2) {
            return k > 1 ? 0 : k == 1 && function == 0 ? -0.5 : 0.5;
        }
        return k == function - 2 ? 1 : k == function ? -1 : 0;
    }

    private static double mean(WeakForm form, double[] values) {
        return Vectors.dot(form.n, form.weights, Matrices.tabulate(form.n, i -> Math.abs(values[i]))) / 2;
    }
}

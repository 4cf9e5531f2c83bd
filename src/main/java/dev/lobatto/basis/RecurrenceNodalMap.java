package dev.lobatto.basis;

import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;

/**
 * Any family on its own nodes, in O(n^2) time and O(n) memory: values by Clenshaw's recurrence, and coefficients as
 * c_k = sum w_i f_i p_k(x_i) / sum w_i p_k(x_i)^2. Rounding the nodes spoils their orthogonality by about n units in the
 * last place, so the sum is taken once more, on the residual.
 */
final class RecurrenceNodalMap implements NodalMap {
    private final double[] nodes;
    private final double[] weights;
    private final double[] norms;
    private final double[] table;

    private final double[] residual;
    private final double[] near;
    private final double[] far;

    RecurrenceNodalMap(Polynomials family, Nodes kind, Quadrature rule) {
        int n = rule.size();
        nodes = rule.nodes();
        weights = rule.weights();
        norms = family.squaredNorms(n);
        if (kind == Nodes.LOBATTO) {
            // The rule is not exact for the square of the last polynomial.
            norms[n - 1] *= 2 + (family.alpha() + family.beta() + 1) / (n - 1);
        }
        if (!Arrays.stream(weights).allMatch(weight -> weight >= Double.MIN_NORMAL)
                || !Arrays.stream(norms).allMatch(Double::isFinite)) {
            throw new InvalidInputException("the weights of " + n + " " + family
                    + " nodes leave the range of doubles; take fewer nodes or smaller indices");
        }
        table = family.tables().recurrence(n);

        residual = new double[n];
        near = new double[n];
        far = new double[n];
    }

    @Override
    public void toCoefficients(double[] values, double[] series) {
        Arrays.fill(series, 0);
        addProjection(values, series);
        toValues(series, residual);
        for (int i = 0; i < nodes.length; i++) {
            residual[i] = values[i] - residual[i];
        }
        addProjection(residual, series);
    }

    @Override
    public void toValues(double[] series, double[] values) {

        Polynomials.kernels(nodes.length, nodes.length).clenshawSum(table, series, nodes, values, 0, nodes.length);
    }

    private void addProjection(double[] values, double[] series) {
        for (int i = 0; i < nodes.length; i++) {
            near[i] = weights[i] * values[i];
            far[i] = 0;
        }
        for (int k = 0; k < nodes.length; k++) {
            series[k] += sum(near) / norms[k];
            advance(table[3 * k], table[3 * k + 1], table[3 * k + 2]);
        }
    }

    private void advance(double a, double b, double c) {
        for (int i = 0; i < nodes.length; i++) {
            double next = (a * nodes[i] + b) * near[i] - c * far[i];
            far[i] = near[i];
            near[i] = next;
        }
    }

    /** Sums from both ends inwards, which gives two chains and takes the small weights first. */
    private static double sum(double[] terms) {
        int half = terms.length / 2;
        double left = 0;
        double right = 0;
        for (int i = 0; i < half; i++) {
            left += terms[i];
            right += terms[terms.length - 1 - i];
        }
        return left + right + (terms.length % 2 == 1 ? terms[half] : 0);
    }

    @Override
    public String describe() {
        return "three-term recurrences";
    }
}

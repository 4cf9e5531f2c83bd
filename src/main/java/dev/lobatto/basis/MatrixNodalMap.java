package dev.lobatto.basis;

import dev.lobatto.basis.family.Tables;
import dev.lobatto.tensor.AxisProduct;

/** Functions that are orthogonal on their nodes, by a matrix product in each direction. */
record MatrixNodalMap(AxisProduct synthesis, AxisProduct analysis) implements NodalMap {
    /** A user plans a transform in order to run it many times. */
    private static final double EXPECTED_CALLS = 4000;

    /** Takes the values of n functions at n nodes, nodes by modes, and the weights that make them orthogonal. */
    static MatrixNodalMap of(double[] values, double[] weights) {
        return new MatrixNodalMap(
                AxisProduct.ofFull(values, weights.length, 1, 1, EXPECTED_CALLS),
                AxisProduct.ofFull(inverse(values, weights), weights.length, 1, 1, EXPECTED_CALLS));
    }

    /** Returns the matrix from values to coefficients: c_k = sum w_j f_k(x_j) u_j / sum w_j f_k(x_j)^2. */
    static double[] inverse(double[] values, double[] weights) {
        int n = weights.length;
        double[] norms = new double[n];
        for (int at = 0; at < values.length; at++) {
            norms[at % n] += weights[at / n] * values[at] * values[at];
        }
        return Tables.of(values.length, at -> weights[at % n] * values[at % n * n + at / n] / norms[at / n]);
    }

    @Override
    public void toCoefficients(double[] values, double[] series) {
        analysis.apply(values, 0, series, 0);
    }

    @Override
    public void toValues(double[] series, double[] values) {
        synthesis.apply(series, 0, values, 0);
    }

    @Override
    public String describe() {
        return "matrix products";
    }
}

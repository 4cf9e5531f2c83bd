package dev.lobatto.basis;

import dev.lobatto.basis.family.Tables;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.linalg.dense.ProductShape;

/** Functions that are orthogonal on their nodes, by a matrix product in each direction. */
final class MatrixNodalMap implements NodalMap {
    /** A user plans a transform in order to run it many times. */
    private static final double EXPECTED_CALLS = 4000;

    private final double[] synthesis;
    private final double[] analysis;
    private final double[] input;
    private final MatrixProduct product;

    /** Takes the values of n functions at n nodes, nodes by modes, and the weights that make them orthogonal. */
    MatrixNodalMap(double[] values, double[] weights) {
        int n = weights.length;
        synthesis = values;
        analysis = inverse(values, weights);
        input = new double[n];
        product = MatrixProduct.plan(ProductShape.of(1, n, n, false, true), EXPECTED_CALLS);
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
        apply(analysis, values, series);
    }

    @Override
    public void toValues(double[] series, double[] values) {
        apply(synthesis, series, values);
    }

    private void apply(double[] matrix, double[] from, double[] to) {
        System.arraycopy(from, 0, input, 0, input.length);
        product.execute(input, 0, matrix, 0, to, 0);
    }

    @Override
    public String describe() {
        return "matrix products";
    }
}

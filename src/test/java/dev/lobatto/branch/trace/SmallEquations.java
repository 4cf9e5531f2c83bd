package dev.lobatto.branch.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** dx/dt + F(x, p) = 0 from formulas for F and for the rows of [dF/dx, dF/dp]. */
final class SmallEquations implements Equations {
    /** Every place at which the operators were taken. */
    final List<double[]> visited = new ArrayList<>();

    private final int size;
    private final UnaryOperator<double[]> residual;
    private final Function<double[], double[][]> derivatives;
    private double[][] matrix = {};

    SmallEquations(int size, UnaryOperator<double[]> residual, Function<double[], double[][]> derivatives) {
        this.size = size;
        this.residual = residual;
        this.derivatives = derivatives;
    }

    /** x^2 + p^2 = 1, which is stable where x is positive. */
    static SmallEquations circle() {
        return new SmallEquations(1, z -> new double[] {z[0] * z[0] + z[1] * z[1] - 1}, z ->
                new double[][] {{2 * z[0], 2 * z[1]}});
    }

    PointSolvers solvers(boolean matrixFree) {
        return PointSolvers.of(this, 1e-13, matrixFree, () -> {});
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public int[] unknownEnds() {
        return new int[] {size};
    }

    @Override
    public void residual(double[] z, double[] rows) {
        System.arraycopy(residual.apply(z), 0, rows, 0, size);
    }

    @Override
    public void parameterDerivative(double[] z, double[] rows) {
        double[][] all = derivatives.apply(z);
        Arrays.setAll(rows, i -> all[i][size]);
    }

    @Override
    public void linearize(double[] z) {
        visited.add(z.clone());
        matrix = derivatives.apply(z);
    }

    @Override
    public void jacobian(double[] v, double[] rows) {
        for (int i = 0; i < size; i++) {
            rows[i] = 0;
            for (int j = 0; j < size; j++) {
                rows[i] += matrix[i][j] * v[j];
            }
        }
    }

    @Override
    public void mass(double[] v, double[] rows) {
        System.arraycopy(v, 0, rows, 0, size);
    }

    @Override
    public boolean hasDynamics() {
        return true;
    }
}

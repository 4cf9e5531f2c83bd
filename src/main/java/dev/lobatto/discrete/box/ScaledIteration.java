package dev.lobatto.discrete.box;

import dev.lobatto.linalg.krylov.KrylovSolver;
import dev.lobatto.linalg.krylov.LinearOperator;
import java.util.Arrays;

/**
 * Solves {@code A x = b} as {@code (D A D) y = D b}, {@code x = D y}, for a diagonal D that brings the entries of all
 * modes to one size. The residual then weighs them alike, and a place where D is zero takes no part.
 */
final class ScaledIteration implements LinearOperator {
    /** The diagonal of D, which the owner fills. */
    final double[] scaling;

    private final LinearOperator operator;
    private final int mostIterations;
    private final double[] side;
    private final double[] scaled;

    ScaledIteration(int size, LinearOperator operator, int mostIterations) {
        this.operator = operator;
        this.mostIterations = mostIterations;
        scaling = new double[size];
        side = new double[size];
        scaled = new double[size];
    }

    /** Solves from zero, and returns the relative residual. If that is not a number, neither is x. */
    double solve(KrylovSolver krylov, LinearOperator preconditioner, double[] b, double[] x, double tolerance) {
        for (int i = 0; i < side.length; i++) {
            // Places without a mode may hold anything.
            side[i] = scaling[i] == 0 ? 0 : scaling[i] * b[i];
        }
        Arrays.fill(x, 0);
        double residual = krylov.solve(this, preconditioner, side, x, tolerance, mostIterations)
                .relativeResidual();
        multiply(x, scaling, x);
        if (Double.isNaN(residual)) {
            Arrays.fill(x, Double.NaN);
        }
        return residual;
    }

    @Override
    public void apply(double[] y, double[] image) {
        multiply(y, scaling, scaled);
        operator.apply(scaled, image);
        multiply(image, scaling, image);
    }

    /** Multiplies entry by entry. */
    static void multiply(double[] first, double[] second, double[] product) {
        for (int i = 0; i < product.length; i++) {
            product[i] = first[i] * second[i];
        }
    }
}

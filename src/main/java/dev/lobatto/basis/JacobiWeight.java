package dev.lobatto.basis;

import dev.lobatto.plan.InvalidInputException;
import org.apache.commons.numbers.core.DD;
import org.apache.commons.numbers.gamma.Beta;

/** The weight (1 - x)^alpha (1 + x)^beta on [-1, 1]. */
record JacobiWeight(double alpha, double beta) {
    private static final double LARGEST_INDEX = 1e6;

    JacobiWeight {
        if (!(alpha > -1 && beta > -1)) {
            throw new InvalidInputException(
                    "a Jacobi weight needs alpha > -1 and beta > -1, not alpha = " + alpha + " and beta = " + beta);
        }
        if (Math.max(alpha, beta) > LARGEST_INDEX) {
            throw new InvalidInputException(
                    "Jacobi indices may be at most 1e6, not alpha = " + alpha + " and beta = " + beta);
        }
    }

    /** Returns the integral, 2^(alpha + beta + 1) B(alpha + 1, beta + 1), built up from indices of at most 1. */
    double integral() {
        int alphaSteps = Math.max(0, (int) alpha);
        int betaSteps = Math.max(0, (int) beta);
        double a = alpha - alphaSteps;
        double b = beta - betaSteps;
        DD product = DD.of(Math.pow(2, a + b + 1) * Beta.value(a + 1, b + 1));
        int exponent = alphaSteps + betaSteps;
        for (int k = 0; k < alphaSteps + betaSteps; k++) {
            double raised = k < alphaSteps ? ++a : ++b;
            product = product.multiply(raised).divide(DD.ofSum(a, b).add(1));
            int shift = Math.getExponent(product.hi());
            product = product.scalb(-shift);
            exponent += shift;
        }
        double integral = Math.scalb(product.hi(), exponent);
        if (Double.isInfinite(integral)) {
            throw new InvalidInputException("the Jacobi weight with alpha = " + alpha + " and beta = " + beta
                    + " has an integral beyond the range of doubles; bring the indices closer together");
        }
        return integral;
    }

    /** Returns the weight of the node -1 in the Radau rule with the given number of other nodes. */
    double radauEndWeight(int interior) {
        DD weight = DD.of(integral());
        DD sum = DD.ofSum(alpha, beta);
        for (int k = 1; k <= interior; k++) {
            DD denominator = DD.ofSum(k + 1.0, beta).multiply(sum.add(k + 1.0));
            weight = weight.multiply(DD.ofSum(k, alpha).multiply(k).divide(denominator));
        }
        return weight.hi();
    }
}

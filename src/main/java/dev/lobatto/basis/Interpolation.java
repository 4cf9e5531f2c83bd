package dev.lobatto.basis;

import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.simd.Operands;
import java.util.Arrays;
import org.apache.commons.numbers.core.Sum;

/**
 * Polynomial interpolation through given nodes, in the barycentric form
 *
 * <pre>p(x) = sum (w_j f_j / (x - x_j)) / sum (w_j / (x - x_j)),   w_j = 1 / product over i != j of (x_j - x_i)</pre>
 *
 * The nodes may lie anywhere and in any order, but only nodes that crowd towards the ends, as those of a {@link
 * Quadrature} do, give a well-conditioned interpolant of high degree. Setting up costs O(n^2) and each point O(n).
 * Instances are immutable.
 */
public final class Interpolation {
    private final double[] nodes;
    private final double[] weights;
    private final int weightExponent;
    private final double lowest;
    private final double highest;

    private Interpolation(double[] nodes) {
        double[] sorted = nodes.clone();
        Arrays.sort(sorted);
        for (int i = 0; i < sorted.length; i++) {
            if (!Double.isFinite(sorted[i]) || (i > 0 && sorted[i] == sorted[i - 1])) {
                throw new InvalidInputException(
                        "the nodes must be finite and distinct, which " + sorted[i] + " is not");
            }
        }
        this.nodes = nodes;
        lowest = sorted[0];
        highest = sorted[sorted.length - 1];
        Product[] products = new Product[nodes.length];
        Arrays.setAll(products, j -> differences(nodes[j], j));
        weightExponent =
                -Arrays.stream(products).mapToInt(Product::exponent).min().orElseThrow();
        weights = Arrays.stream(products)
                .mapToDouble(product -> Math.scalb(1 / product.mantissa(), -product.exponent() - weightExponent))
                .toArray();
        if (Arrays.stream(weights).anyMatch(weight -> Math.abs(weight) < Double.MIN_NORMAL)) {
            throw new InvalidInputException("interpolation through these " + nodes.length
                    + " nodes would lose every digit; take fewer, or nodes that crowd towards the ends");
        }
    }

    /**
     * Prepares interpolation through the nodes.
     *
     * @throws InvalidInputException if there are none, or they are not finite and distinct
     */
    public static Interpolation through(double... nodes) {
        if (nodes.length == 0) {
            throw new InvalidInputException("interpolation needs at least one node");
        }
        return new Interpolation(nodes.clone());
    }

    /** Returns the Lagrange polynomials at x: the weights by which the values at the nodes give the value there. */
    public double[] cardinals(double x) {
        double[] cardinals = new double[nodes.length];
        double sum = 0;
        for (int j = 0; j < nodes.length; j++) {
            cardinals[j] = weights[j] / (x - nodes[j]);
            if (Double.isInfinite(cardinals[j])) {
                Arrays.fill(cardinals, 0);
                cardinals[j] = 1;
                return cardinals;
            }
            sum += cardinals[j];
        }
        double scale = 1 / sum;
        if (x < lowest || x > highest) {
            // Outside the nodes the sum cancels; its inverse is the product of the distances, which does not.
            Product product = differences(x, -1);
            scale = Math.scalb(product.mantissa(), product.exponent() + weightExponent);
        }
        for (int j = 0; j < nodes.length; j++) {
            cardinals[j] *= scale;
        }
        return cardinals;
    }

    /** Returns at x the polynomial that takes the given values at the nodes. */
    public double evaluate(double[] values, double x) {
        Operands.requireLength("the values", values, nodes.length);
        double[] cardinals = cardinals(x);
        double sum = 0;
        for (int j = 0; j < nodes.length; j++) {
            sum += cardinals[j] * values[j];
        }
        return sum;
    }

    /** Returns at many points the polynomial that takes the given values at the nodes. */
    public double[] evaluate(double[] values, double[] points) {
        return Arrays.stream(points).map(x -> evaluate(values, x)).toArray();
    }

    /**
     * Returns the matrix that takes values at the nodes to a derivative of their interpolant there. Off the diagonal
     * D(m)_ij = m (w_j / w_i D(m-1)_ii - D(m-1)_ij) / (x_i - x_j), and each row sums to zero.
     */
    public DifferentiationMatrix differentiationMatrix(int order) {
        int n = nodes.length;
        double[] entries = DifferentiationMatrix.allocate(n, order);
        for (int i = 0; i < n && order < n; i++) {
            int row = i * n;
            entries[row + i] = 1;
            for (int m = 1; m <= order; m++) {
                double diagonal = entries[row + i];
                Sum sum = Sum.create();
                for (int j = 0; j < n; j++) {
                    if (j != i) {
                        entries[row + j] =
                                m * (weights[j] / weights[i] * diagonal - entries[row + j]) / (nodes[i] - nodes[j]);
                        sum.add(entries[row + j]);
                    }
                }
                entries[row + i] = -sum.getAsDouble();
            }
        }
        return new DifferentiationMatrix(n, entries);
    }

    /** A number beyond the range of doubles. */
    private record Product(double mantissa, int exponent) {}

    private Product differences(double x, int skipped) {
        double mantissa = 1;
        int exponent = 0;
        for (int i = 0; i < nodes.length; i++) {
            mantissa *= i == skipped ? 1 : x - nodes[i];
            int shift = Math.getExponent(mantissa);
            if (Math.abs(shift) > 64 || i == nodes.length - 1) {
                mantissa = Math.scalb(mantissa, -shift);
                exponent += shift;
            }
        }
        return new Product(mantissa, exponent);
    }
}

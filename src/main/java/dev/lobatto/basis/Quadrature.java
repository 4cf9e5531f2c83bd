package dev.lobatto.basis;

import dev.lobatto.plan.InvalidInputException;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.core.DD;
import org.apache.commons.numbers.core.Sum;

/**
 * A rule of Gauss type: the integral of f(x) (1 - x)^alpha (1 + x)^beta over [-1, 1] is about the sum of w_i f(x_i).
 * Legendre rules have alpha = beta = 0, and Chebyshev rules alpha = beta = -1/2. Both indices must exceed -1. Rules for
 * unbounded ranges come from {@link UnboundedFunctions#quadrature}.
 *
 * {@snippet :
 * double integral = Quadrature.gauss(12, 0, 0).integrate(Math::exp);   // e - 1/e
 * }
 *
 * <p>A rule costs O(n) to build. Its nodes ascend, and nodes and weights are right to a few units in the last place,
 * the smallest weights included, unless they underflow. Rules are immutable.
 */
public final class Quadrature {
    private static final int MOST_NODES = 1 << 26;

    private final double[] nodes;
    private final double[] weights;

    Quadrature(double[] nodes, double[] weights) {
        this.nodes = nodes;
        this.weights = weights;
    }

    private Quadrature(int n, double alpha, double beta, int left, int right) {
        int fewest = Math.max(1, left + right);
        if (n < fewest || n > MOST_NODES) {
            throw new InvalidInputException(
                    "this quadrature rule takes from " + fewest + " to " + MOST_NODES + " nodes, not " + n);
        }
        JacobiWeight weight = new JacobiWeight(alpha, beta);
        double mass = new JacobiWeight(weight.alpha() + right, weight.beta() + left).integral();
        int interior = n - left - right;
        JacobiZeros zeros = new JacobiZeros(interior, alpha + right, beta + left);
        nodes = new double[n];
        weights = new double[n];
        for (int i = 0; i < interior; i++) {
            DD x = zeros.nodes[i];
            DD leftFactor = DD.ONE.add(x.multiply(left));
            DD rightFactor = DD.ONE.subtract(x.multiply(right));
            nodes[left + i] = x.hi();
            weights[left + i] =
                    mass * zeros.weights[i] / leftFactor.multiply(rightFactor).hi();
        }
        if (left == 1) {
            nodes[0] = -1;
            weights[0] = new JacobiWeight(alpha + right, beta).radauEndWeight(interior) / (1 + right);
        }
        if (right == 1) {
            nodes[n - 1] = 1;
            weights[n - 1] = new JacobiWeight(beta + left, alpha).radauEndWeight(interior) / (1 + left);
        }
    }

    /** Returns the rule of n interior nodes, exact up to degree 2n - 1. */
    public static Quadrature gauss(int n, double alpha, double beta) {
        return new Quadrature(n, alpha, beta, 0, 0);
    }

    /** Returns the rule of n nodes of which the first is -1, exact up to degree 2n - 2. */
    public static Quadrature radau(int n, double alpha, double beta) {
        return new Quadrature(n, alpha, beta, 1, 0);
    }

    /** Returns the rule of n nodes of which the last is 1, exact up to degree 2n - 2. */
    public static Quadrature radauRight(int n, double alpha, double beta) {
        return new Quadrature(n, alpha, beta, 0, 1);
    }

    /** Returns the rule of n nodes that include -1 and 1, exact up to degree 2n - 3. */
    public static Quadrature lobatto(int n, double alpha, double beta) {
        return new Quadrature(n, alpha, beta, 1, 1);
    }

    /** Returns the number of nodes. */
    public int size() {
        return nodes.length;
    }

    /** Returns a copy of the nodes, ascending. */
    public double[] nodes() {
        return nodes.clone();
    }

    /** Returns a copy of the weights, in the order of the nodes. */
    public double[] weights() {
        return weights.clone();
    }

    /** Returns the sum of w_i f(x_i), accumulated in extended precision. */
    public double integrate(DoubleUnaryOperator f) {
        Sum sum = Sum.create();
        for (int i = 0; i < nodes.length; i++) {
            sum.addProduct(weights[i], f.applyAsDouble(nodes[i]));
        }
        return sum.getAsDouble();
    }
}

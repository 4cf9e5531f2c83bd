package dev.lobatto.model.geometry;

import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Term;
import dev.lobatto.numerics.Tolerances;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The polynomial I(s) = sum over k of c_k s (s - 1) ... (s - k + 1) of an operator that goes as the sum of c_k x^(k - n) D^k
 * near x = 0, with c_n = 1. Its solutions start with x^s for the roots s, the exponents of Frobenius's method, which
 * depend neither on how the operator is written nor on a factor in front of it.
 */
public final class IndicialPolynomial {
    /** Where a quotient is 0/0 at the pole, its value this close to it is its limit, and its powers do not underflow. */
    private static final double BESIDE_THE_POLE = 0x1p-100;

    /** NaN where a limit is not a number. */
    private final double[] limits;

    private IndicialPolynomial(double[] limits) {
        this.limits = limits;
    }

    /**
     * Returns the polynomial of the part of an operator that differentiates along one axis only.
     *
     * @param terms the linear terms of one field
     * @param sample gives numbers to the parameters and to the other coordinates in a coefficient
     */
    public static IndicialPolynomial of(List<Term> terms, int axis, UnaryOperator<Expr> sample) {
        int order = terms.stream()
                .mapToInt(term -> term.jet().orders().along(axis))
                .max()
                .orElse(0);
        Expr leading = coefficient(terms, axis, order);
        double[] limits = new double[order + 1];
        for (int k = 0; k <= order; k++) {
            Expr factor = Expr.of(new Head.Coordinate(axis)).power(order - k).over(leading);
            for (Expr summand : coefficient(terms, axis, k).terms()) {
                limits[k] += leading.isZero() ? Double.NaN : limit(sample.apply(summand.times(factor)), axis);
            }
        }
        return new IndicialPolynomial(limits);
    }

    private static Expr coefficient(List<Term> terms, int axis, int order) {
        Orders wanted = Orders.NONE.plus(axis, order);
        return Expr.sum(terms.stream()
                .filter(term -> term.jet().orders().equals(wanted) && term.jet().pinned() + term.integrated() == 0)
                .map(Term::coefficient)
                .toList());
    }

    private static double limit(Expr e, int axis) {
        Expr value = Calculus.at(e, axis, Expr.ZERO);
        if (value.isNumber() && !Double.isFinite(value.constant())) {
            value = Calculus.at(e, axis, Expr.of(BESIDE_THE_POLE));
        }
        return value.isNumber() ? value.constant() : Double.NaN;
    }

    /** Returns whether every coefficient has a limit, which it has not where the leading term is zero. */
    public boolean isDefined() {
        return Arrays.stream(limits).allMatch(Double::isFinite);
    }

    /** Returns the order of the operator. */
    public int degree() {
        return limits.length - 1;
    }

    /** Returns whether a whole number that is not negative is an exponent. */
    boolean hasExponent(int s) {
        double value = 0;
        double falling = 1;
        for (int k = 0; k <= Math.min(s, degree()); k++) {
            value += limits[k] * falling;
            falling *= s - k;
        }
        return Math.abs(value) < Tolerances.SAME_NUMBER;
    }

    /** Returns whether the mean of the exponents, which is (n - 1) / 2 - c_(n-1) / n, has a value. */
    boolean isCentredOn(double mean) {
        int n = degree();
        return n > 0 && Math.abs(n * ((n - 1) / 2.0 - mean) - limits[n - 1]) < Tolerances.SAME_NUMBER;
    }
}

package dev.lobatto.expr;

import java.util.function.UnaryOperator;

/**
 * A complex expression as two real ones, so that the rest of the engine is real. Logarithms and powers take the principal
 * branch. Where the imaginary part is zero every operation is the real one, and sqrt(-1) is not a number.
 */
public record ComplexExpr(Expr re, Expr im) {
    /** The imaginary unit. */
    public static final ComplexExpr I = new ComplexExpr(Expr.ZERO, Expr.ONE);

    private static final int LARGEST_WHOLE_POWER = 64;

    /** Returns a real expression. */
    public static ComplexExpr of(Expr re) {
        return new ComplexExpr(re, Expr.ZERO);
    }

    /** Returns a real number. */
    public static ComplexExpr of(double re) {
        return of(Expr.of(re));
    }

    /** Returns whether the imaginary part is zero by its form. */
    public boolean isReal() {
        return im.isZero();
    }

    /** Applies a real linear operation to both parts. */
    public ComplexExpr map(UnaryOperator<Expr> linear) {
        return new ComplexExpr(linear.apply(re), isReal() ? im : linear.apply(im));
    }

    /** Returns the sum. */
    public ComplexExpr plus(ComplexExpr other) {
        return new ComplexExpr(re.plus(other.re), im.plus(other.im));
    }

    /** Returns the multiple. */
    public ComplexExpr times(double factor) {
        return map(part -> part.times(factor));
    }

    /** Returns the product. */
    public ComplexExpr times(ComplexExpr other) {
        if (other.isReal()) {
            return map(part -> part.times(other.re));
        }
        return new ComplexExpr(
                re.times(other.re).minus(im.times(other.im)), re.times(other.im).plus(im.times(other.re)));
    }

    /** Returns the quotient. */
    public ComplexExpr over(ComplexExpr other) {
        if (other.isReal()) {
            return map(part -> part.over(other.re));
        }
        return times(other.conjugate()).over(of(other.squaredModulus()));
    }

    /** Returns the conjugate. */
    public ComplexExpr conjugate() {
        return new ComplexExpr(re, im.times(-1));
    }

    /** Returns the square of the modulus. */
    public Expr squaredModulus() {
        return re.power(2).plus(im.power(2));
    }

    /** Returns the modulus. */
    public Expr modulus() {
        return isReal() ? Expr.of(Function.ABS, re) : squaredModulus().power(0.5);
    }

    /** Returns the argument, in (-pi, pi]. */
    public Expr argument() {
        return Expr.of(Function.ATAN2, im, re);
    }

    /** Returns a power. */
    public ComplexExpr power(ComplexExpr exponent) {
        double value = exponent.re.constant();
        boolean number = exponent.isReal() && exponent.re.isNumber();
        if (isReal() && re.equals(Expr.of(Math.E))) {
            return exponent.exp();
        } else if (isReal() && exponent.isReal()) {
            return of(number ? re.power(value) : Expr.of(Function.POWER, re, exponent.re));
        } else if (number && value == Math.rint(value) && Math.abs(value) <= LARGEST_WHOLE_POWER) {
            return value < 0 ? of(1).over(wholePower((int) -value)) : wholePower((int) value);
        }
        return exponent.times(log()).exp();
    }

    private ComplexExpr wholePower(int exponent) {
        if (exponent == 0) {
            return of(1);
        }
        ComplexExpr half = wholePower(exponent / 2);
        return exponent % 2 == 0 ? half.times(half) : times(half.times(half));
    }

    /** Returns the exponential. */
    public ComplexExpr exp() {
        Expr size = Expr.of(Function.EXP, re);
        return new ComplexExpr(size.times(Expr.of(Function.COS, im)), size.times(Expr.of(Function.SIN, im)));
    }

    /** Returns the natural logarithm. */
    public ComplexExpr log() {
        if (isReal()) {
            return of(Expr.of(Function.LOG, re));
        }
        return new ComplexExpr(Expr.of(Function.LOG, squaredModulus()).times(0.5), argument());
    }

    /** Returns the sine. */
    public ComplexExpr sin() {
        return new ComplexExpr(separated(Function.SIN, Function.COSH), separated(Function.COS, Function.SINH));
    }

    /** Returns the cosine. */
    public ComplexExpr cos() {
        return new ComplexExpr(
                separated(Function.COS, Function.COSH),
                separated(Function.SIN, Function.SINH).times(-1));
    }

    /** Returns the hyperbolic sine. */
    public ComplexExpr sinh() {
        return new ComplexExpr(separated(Function.SINH, Function.COS), separated(Function.COSH, Function.SIN));
    }

    /** Returns the hyperbolic cosine. */
    public ComplexExpr cosh() {
        return new ComplexExpr(separated(Function.COSH, Function.COS), separated(Function.SINH, Function.SIN));
    }

    private Expr separated(Function ofReal, Function ofImaginary) {
        return Expr.of(ofReal, re).times(Expr.of(ofImaginary, im));
    }
}

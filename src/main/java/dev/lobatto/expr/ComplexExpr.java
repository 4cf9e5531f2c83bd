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

    public static ComplexExpr of(Expr re) {
        return new ComplexExpr(re, Expr.ZERO);
    }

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

    public ComplexExpr plus(ComplexExpr other) {
        return new ComplexExpr(re.plus(other.re), im.plus(other.im));
    }

    public ComplexExpr times(double factor) {
        return map(part -> part.times(factor));
    }

    public ComplexExpr times(ComplexExpr other) {
        if (other.isReal()) {
            return map(part -> part.times(other.re));
        }
        return new ComplexExpr(
                re.times(other.re).minus(im.times(other.im)), re.times(other.im).plus(im.times(other.re)));
    }

    public ComplexExpr over(ComplexExpr other) {
        if (other.isReal()) {
            return map(part -> part.over(other.re));
        }
        return times(other.conjugate()).over(of(other.squaredModulus()));
    }

    public ComplexExpr conjugate() {
        return new ComplexExpr(re, im.times(-1));
    }

    public Expr squaredModulus() {
        return re.power(2).plus(im.power(2));
    }

    public Expr modulus() {
        return isReal() ? Expr.of(Function.ABS, re) : squaredModulus().power(0.5);
    }

    /** Returns the argument, in (-pi, pi]. */
    public Expr argument() {
        return Expr.of(Function.ATAN2, im, re);
    }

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

    public ComplexExpr exp() {
        Expr size = Expr.of(Function.EXP, re);
        return new ComplexExpr(size.times(Expr.of(Function.COS, im)), size.times(Expr.of(Function.SIN, im)));
    }

    public ComplexExpr log() {
        if (isReal()) {
            return of(Expr.of(Function.LOG, re));
        }
        return new ComplexExpr(Expr.of(Function.LOG, squaredModulus()).times(0.5), argument());
    }

    public ComplexExpr sin() {
        return new ComplexExpr(separated(Function.SIN, Function.COSH), separated(Function.COS, Function.SINH));
    }

    public ComplexExpr cos() {
        return new ComplexExpr(
                separated(Function.COS, Function.COSH),
                separated(Function.SIN, Function.SINH).times(-1));
    }

    public ComplexExpr sinh() {
        return new ComplexExpr(separated(Function.SINH, Function.COS), separated(Function.COSH, Function.SIN));
    }

    public ComplexExpr cosh() {
        return new ComplexExpr(separated(Function.COSH, Function.COS), separated(Function.SINH, Function.SIN));
    }

    private Expr separated(Function ofReal, Function ofImaginary) {
        return Expr.of(ofReal, re).times(Expr.of(ofImaginary, im));
    }
}

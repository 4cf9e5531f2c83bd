package dev.lobatto.expr;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.Erf;
import org.apache.commons.numbers.gamma.Erfc;

/** The real functions of one or two arguments from which every other is built. */
public enum Function implements Head, DoubleUnaryOperator, DoubleBinaryOperator {
    SIN,
    COS,
    TAN,
    ASIN,
    ACOS,
    ATAN,
    SINH,
    COSH,
    TANH,
    SECH,
    ASINH,
    EXP,
    EXPM1,
    LOG,
    LOG1P,
    CBRT,
    ERF,
    ERFC,
    ABS,
    SIGN,
    HEAVISIDE,
    FLOOR,
    /** A standard normal number that is a fixed function of the bits of its argument. */
    NOISE,
    ATAN2,
    POWER,
    /** J_n(x), with the order first. */
    BESSEL_J,
    MIN,
    MAX,
    /** A number in [0, 1) that is a fixed function of the bits of both arguments. */
    SCRAMBLE;

    /** Beyond this, 1 + x^2 rounds to x^2. */
    private static final double ASYMPTOTIC = 1e8;

    @Override
    public long code() {
        return Head.code(9, name().hashCode());
    }

    @Override
    public double applyAsDouble(double x) {
        return switch (this) {
            case SIN -> Math.sin(x);
            case COS -> Math.cos(x);
            case TAN -> Math.tan(x);
            case ASIN -> Math.asin(x);
            case ACOS -> Math.acos(x);
            case ATAN -> Math.atan(x);
            case SINH -> StrictMath.sinh(x);
            case COSH -> StrictMath.cosh(x);
            case TANH -> StrictMath.tanh(x);
            case SECH -> 1 / StrictMath.cosh(x);
            case ASINH -> asinh(x);
            case EXP -> Math.exp(x);
            case EXPM1 -> Math.expm1(x);
            case LOG -> Math.log(x);
            case LOG1P -> Math.log1p(x);
            case CBRT -> StrictMath.cbrt(x);
            case ERF -> Erf.value(x);
            case ERFC -> Erfc.value(x);
            case ABS -> Math.abs(x);
            case SIGN -> Math.signum(x);
            case HEAVISIDE -> (Math.signum(x) + 1) / 2;
            case FLOOR -> Math.floor(x);
            case NOISE -> Math.sqrt(-2 * Math.log(1 - scramble(x, 1))) * Math.cos(2 * Math.PI * scramble(x, 2));
            case ATAN2, POWER, BESSEL_J, MIN, MAX, SCRAMBLE ->
                throw new IllegalStateException(this + " takes two arguments");
        };
    }

    @Override
    public double applyAsDouble(double x, double y) {
        return switch (this) {
            case ATAN2 -> Math.atan2(x, y);
            case POWER -> Math.pow(x, y);
            case BESSEL_J -> Bessel.firstKind(x, y);
            case MIN -> Math.min(x, y);
            case MAX -> Math.max(x, y);
            case SCRAMBLE -> scramble(x, y);
            default -> throw new IllegalStateException(this + " takes one argument");
        };
    }

    private static double asinh(double x) {
        double size = Math.abs(x);
        double value = size > ASYMPTOTIC
                ? Math.log(size) + Math.log(2)
                : Math.log1p(size + size * size / (1 + Math.sqrt(1 + size * size)));
        return Math.copySign(value, x);
    }

    private static double scramble(double x, double y) {
        long bits = Expr.mix(Expr.mix(Double.doubleToLongBits(x + 0.0)) + Double.doubleToLongBits(y + 0.0));
        return (bits >>> 11) * 0x1p-53;
    }
}

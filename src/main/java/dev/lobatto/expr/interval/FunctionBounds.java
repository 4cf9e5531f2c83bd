package dev.lobatto.expr.interval;

import dev.lobatto.expr.Function;

/** The range of each built-in function, and of its derivative, over intervals of its arguments. */
final class FunctionBounds {
    private static final Interval UNIT = new Interval(-1, 1);

    private FunctionBounds() {}

    /** Returns the range; a function of one argument ignores {@code y}. */
    static Interval value(Function function, Interval x, Interval y) {
        return switch (function) {
            case SIN -> wave(Function.SIN, x, Math.PI / 2);
            case COS -> wave(Function.COS, x, 0);
            case TAN -> value(Function.COS, x, x).contains(0) ? Interval.ALL : x.map(function);
            case ASIN, ACOS -> x.within(UNIT).map(function);
            case COSH, SECH, ABS -> x.abs().map(function);
            case LOG -> x.atLeast(0).map(function);
            case LOG1P -> x.atLeast(-1).map(function);
            case ATAN, SINH, TANH, ASINH, EXP, EXPM1, CBRT, ERF, ERFC, SIGN, HEAVISIDE, FLOOR -> x.map(function);
            case MIN, MAX ->
                new Interval(function.applyAsDouble(x.low(), y.low()), function.applyAsDouble(x.high(), y.high()));
            case POWER ->
                y.width() == 0
                        ? x.power(y.low())
                        : y.times(value(Function.LOG, x, x)).map(Math::exp);
            case ATAN2 -> x.contains(0) && y.low() <= 0 ? UNIT.times(Math.PI) : corners(function, x, y);
            case BESSEL_J -> x.width() + y.width() == 0 ? corners(function, x, y) : UNIT;
            case NOISE, SCRAMBLE -> Interval.ALL;
        };
    }

    private static Interval corners(Function function, Interval x, Interval y) {
        return x.map(first -> function.applyAsDouble(first, y.low()))
                .hull(x.map(first -> function.applyAsDouble(first, y.high())));
    }

    private static Interval wave(Function function, Interval x, double crest) {
        Interval ends = x.map(function);
        return new Interval(reaches(x, crest + Math.PI) ? -1 : ends.low(), reaches(x, crest) ? 1 : ends.high());
    }

    private static boolean reaches(Interval x, double phase) {
        return Math.ceil((x.low() - phase) / (2 * Math.PI)) <= (x.high() - phase) / (2 * Math.PI);
    }

    /** Returns the range of the derivative by the first or the second argument, given that of the function itself. */
    static Interval slope(Function function, Interval x, Interval y, Interval value, boolean second) {
        return switch (function) {
            case SIN -> value(Function.COS, x, x);
            case COS -> value(Function.SIN, x, x).times(-1);
            case TAN -> value.equals(Interval.ALL) ? value : Interval.ONE.plus(value.power(2));
            case ASIN, ACOS ->
                Interval.ONE.plus(x.power(2).times(-1)).power(-0.5).times(function == Function.ASIN ? 1 : -1);
            case ATAN, ASINH -> Interval.ONE.plus(x.power(2)).power(function == Function.ATAN ? -1 : -0.5);
            case SINH -> value(Function.COSH, x, x);
            case COSH -> x.map(Function.SINH);
            case TANH -> value(Function.SECH, x, x).power(2);
            case SECH -> value.times(x.map(Function.TANH)).times(-1);
            case EXP, EXPM1 -> x.map(Function.EXP);
            case LOG -> x.power(-1);
            case LOG1P -> Interval.ONE.plus(x).power(-1);
            case CBRT -> value.power(-2).times(1.0 / 3);
            case ERF, ERFC ->
                x.power(2)
                        .map(square -> Math.exp(-square))
                        .times((function == Function.ERF ? 2 : -2) / Math.sqrt(Math.PI));
            case ABS -> x.map(Function.SIGN);
            case SIGN, HEAVISIDE, FLOOR -> value.width() == 0 ? Interval.ZERO : Interval.ALL;
            case MIN, MAX ->
                x.plus(y.times(-1))
                        .times(second == (function == Function.MIN) ? 1 : -1)
                        .map(Function.HEAVISIDE);
            case POWER ->
                second ? value.times(value(Function.LOG, x, x)) : y.times(value(function, x, y.plus(Interval.of(-1))));
            case ATAN2 ->
                x.contains(0) && y.low() <= 0
                        ? Interval.ALL
                        : (second ? x.times(-1) : y)
                                .times(x.power(2).plus(y.power(2)).power(-1));
            case BESSEL_J -> second ? UNIT : Interval.ALL;
            case NOISE, SCRAMBLE -> Interval.ALL;
        };
    }
}

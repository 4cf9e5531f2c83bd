package dev.lobatto.expr.interval;

import java.util.function.DoubleUnaryOperator;

/**
 * The numbers from {@code low} to {@code high}, with Moore's arithmetic: a result holds the result for every choice of
 * operands. Ends are not rounded outwards, so it holds them only up to rounding. An end that has no value is infinite.
 */
public record Interval(double low, double high) {
    static final Interval ZERO = of(0);
    static final Interval ONE = of(1);
    static final Interval ALL = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** Creates the interval. */
    public Interval {
        low = Double.isNaN(low) ? Double.NEGATIVE_INFINITY : low;
        high = Double.isNaN(high) ? Double.POSITIVE_INFINITY : high;
    }

    /** Returns the interval of one number. */
    public static Interval of(double value) {
        return new Interval(value, value);
    }

    private static Interval between(double a, double b) {
        return new Interval(Math.min(a, b), Math.max(a, b));
    }

    double width() {
        return low == high ? 0 : high - low;
    }

    double middle() {
        return low / 2 + high / 2;
    }

    boolean contains(double value) {
        return low <= value && value <= high;
    }

    Interval abs() {
        return contains(0) ? new Interval(0, Math.max(-low, high)) : between(Math.abs(low), Math.abs(high));
    }

    Interval plus(Interval other) {
        return new Interval(low + other.low, high + other.high);
    }

    Interval times(double factor) {
        return between(product(low, factor), product(high, factor));
    }

    Interval times(Interval other) {
        return times(other.low).hull(times(other.high));
    }

    /** An infinite end stands for large numbers, whose product with zero is zero. */
    private static double product(double a, double b) {
        return a == 0 || b == 0 ? 0 : a * b;
    }

    /** Returns a constant power; one that is not whole is taken where the base is not negative. */
    Interval power(double exponent) {
        if (exponent != Math.rint(exponent) || exponent % 2 == 0) {
            return (exponent % 2 == 0 ? abs() : atLeast(0)).map(base -> Math.pow(base, exponent));
        }
        return exponent < 0 && contains(0) ? ALL : map(base -> Math.pow(base, exponent));
    }

    Interval atLeast(double bound) {
        return new Interval(Math.max(low, bound), Math.max(high, bound));
    }

    /** Returns the image under a function that only rises, or only falls, across this interval. */
    Interval map(DoubleUnaryOperator monotone) {
        return between(monotone.applyAsDouble(low), monotone.applyAsDouble(high));
    }

    /** Returns this, grown as much again as it is long beyond each end that has passed that of another; never across zero. */
    public Interval extrapolatedFrom(Interval earlier) {
        double below = low < earlier.low ? low - width() : low;
        double above = high > earlier.high ? high + width() : high;
        return new Interval(low > 0 ? Math.max(below, low / 2) : below, high < 0 ? Math.min(above, high / 2) : above);
    }

    /** Returns the shortest interval that holds both. */
    public Interval hull(Interval other) {
        return new Interval(Math.min(low, other.low), Math.max(high, other.high));
    }

    /** Returns what two bounds on the same numbers have in common; this one, if rounding has left them nothing. */
    Interval within(Interval other) {
        Interval common = new Interval(Math.max(low, other.low), Math.min(high, other.high));
        return common.low <= common.high ? common : this;
    }
}

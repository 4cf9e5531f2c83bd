package dev.lobatto.branch.trace;

import java.util.function.DoubleUnaryOperator;

/**
 * An interval over which a function changes sign, narrowed by secant steps, and by halving where they stray or crawl. An
 * infinite value tells the sign alone.
 */
final class Bracket {
    private static final int MOST_SLOW_STEPS = 3;

    /** The least width worth asking of an interval of length 1: a few roundings. */
    static final double FINEST = 1e-15;

    /** A secant step below this part of the interval has converged, even if rounding puts it outside. */
    private static final double AT_AN_END = 1e-6;

    private final boolean positiveLeft;
    private double left;
    private double right;
    private double earlier;
    private double earlierValue;
    private double latest;
    private double latestValue;
    private double widthBefore;
    private int slowSteps;

    Bracket(double left, double leftValue, double right, double rightValue) {
        this.positiveLeft = leftValue > rightValue;
        this.left = left;
        this.right = right;
        boolean leftNearer = Math.abs(leftValue) < Math.abs(rightValue);
        earlier = leftNearer ? right : left;
        earlierValue = leftNearer ? rightValue : leftValue;
        latest = leftNearer ? left : right;
        latestValue = leftNearer ? leftValue : rightValue;
        widthBefore = right - left;
    }

    /** Returns the zero of a cheap function that changes sign between 0 and 1. */
    static double zeroOf(DoubleUnaryOperator function) {
        Bracket bracket = new Bracket(0, function.applyAsDouble(0), 1, function.applyAsDouble(1));
        while (!bracket.isSettled(FINEST)) {
            double s = bracket.guess();
            bracket.narrow(s, function.applyAsDouble(s));
        }
        return bracket.best();
    }

    double left() {
        return left;
    }

    double right() {
        return right;
    }

    /** Returns where to look next. */
    double guess() {
        return slowSteps < MOST_SLOW_STEPS ? best() : (left + right) / 2;
    }

    /** Returns the best estimate of the zero. */
    double best() {
        double secant = secant();
        if (Math.abs(secant - latest) < AT_AN_END * (right - left) && latestValue != 0) {
            return Math.clamp(secant, left, right);
        }
        return secant >= left && secant <= right ? secant : (left + right) / 2;
    }

    /** Returns whether the zero is known to within a tolerance. */
    boolean isSettled(double tolerance) {
        return right - left <= tolerance || Math.abs(secant() - latest) <= tolerance;
    }

    /** Takes in a value, and returns whether it replaced the left end. */
    boolean narrow(double at, double value) {
        boolean onLeft = (value > 0) == positiveLeft;
        left = onLeft ? at : left;
        right = onLeft ? right : at;
        boolean quick = right - left <= widthBefore / 2 || Math.abs(value) < 0.1 * Math.abs(latestValue);
        slowSteps = quick ? 0 : slowSteps + 1;
        widthBefore = quick ? right - left : widthBefore;
        earlier = latest;
        earlierValue = latestValue;
        latest = at;
        latestValue = value;
        return onLeft;
    }

    private double secant() {
        if (latestValue == 0) {
            return latest;
        }
        return Double.isFinite(earlierValue)
                ? latest - latestValue * (latest - earlier) / (latestValue - earlierValue)
                : Double.NaN;
    }
}

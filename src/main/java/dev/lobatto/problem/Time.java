package dev.lobatto.problem;

import dev.lobatto.plan.InvalidInputException;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;

/**
 * The job of evolving a problem in time. The run lands exactly on its end and on each saved time. Immutable.
 *
 * {@snippet :
 * Time.until(1).step(1e-3).scheme(Scheme.RK3CN).saveEvery(0.1);
 * }
 */
public final class Time implements Job {
    /** What decides the length of a step. */
    public enum Control {
        /** A given step. */
        STEP,
        /** A bound on the error of each step, relative to the size of the solution. */
        TOLERANCE,
        /** A bound on the number of grid cells crossed in a step. */
        CFL
    }

    private static final double DEFAULT_TOLERANCE = 1e-8;
    private static final double LEAST_TOLERANCE = 1e-15;

    private final double start;
    private final double end;
    private final Control control;
    private final double controlValue;
    private final Scheme scheme;
    private final OptionalDouble saveEvery;
    private final OptionalDouble maxStep;

    private Time(
            double start,
            double end,
            Control control,
            double controlValue,
            Scheme scheme,
            OptionalDouble saveEvery,
            OptionalDouble maxStep) {
        this.start = start;
        this.end = end;
        this.control = control;
        this.controlValue = controlValue;
        this.scheme = scheme;
        this.saveEvery = saveEvery;
        this.maxStep = maxStep;
    }

    /** Returns a run from 0 to {@code end} with adaptive steps and a tolerance of 1e-8. */
    public static Time until(double end) {
        return new Time(
                0,
                finite("end", end),
                Control.TOLERANCE,
                DEFAULT_TOLERANCE,
                Scheme.AUTO,
                OptionalDouble.empty(),
                OptionalDouble.empty());
    }

    /** Sets the time of the start. */
    public Time start(double start) {
        return new Time(finite("start", start), end, control, controlValue, scheme, saveEvery, maxStep);
    }

    /** Returns the time of the start. */
    public double start() {
        return start;
    }

    /** Returns the time of the end. */
    public double end() {
        return end;
    }

    /** Takes equal steps, shortened just enough that a whole number of them reaches each saved time and the end. */
    public Time step(double step) {
        return new Time(start, end, Control.STEP, positive("step", step), scheme, saveEvery, maxStep);
    }

    /** Takes adaptive steps, each with an estimated relative error below {@code tolerance}. */
    public Time tolerance(double tolerance) {
        if (!(tolerance >= LEAST_TOLERANCE && tolerance < 1)) {
            throw new InvalidInputException("time.tolerance", "must lie between 1e-15 and 1, but is " + tolerance);
        }
        return new Time(start, end, Control.TOLERANCE, tolerance, scheme, saveEvery, maxStep);
    }

    /** Takes steps in which the advective terms carry the solution across at most {@code cfl} grid cells. */
    public Time cfl(double cfl) {
        return new Time(start, end, Control.CFL, positive("cfl", cfl), scheme, saveEvery, maxStep);
    }

    /** Returns what decides the length of a step. */
    public Control control() {
        return control;
    }

    /** Returns the step, the tolerance or the CFL number, as {@link #control()} says. */
    public double controlValue() {
        return controlValue;
    }

    /** Bounds the steps that {@link #tolerance} or {@link #cfl} chooses. A given step must not exceed the bound. */
    public Time maxStep(double longest) {
        return new Time(
                start, end, control, controlValue, scheme, saveEvery, OptionalDouble.of(positive("max_step", longest)));
    }

    /** Returns the bound on the steps, if there is one. */
    public OptionalDouble maxStep() {
        return maxStep;
    }

    /** Sets the scheme. */
    public Time scheme(Scheme scheme) {
        Objects.requireNonNull(scheme, "scheme");
        return new Time(start, end, control, controlValue, scheme, saveEvery, maxStep);
    }

    /** Returns the scheme. */
    public Scheme scheme() {
        return scheme;
    }

    /** Saves the solution at this interval from the start, as well as at the start and the end. */
    public Time saveEvery(double interval) {
        return new Time(
                start,
                end,
                control,
                controlValue,
                scheme,
                OptionalDouble.of(positive("save_every", interval)),
                maxStep);
    }

    /** Returns the interval between saved times, if there is one. */
    public OptionalDouble saveEvery() {
        return saveEvery;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Time that
                && Double.compare(start, that.start) == 0
                && Double.compare(end, that.end) == 0
                && control == that.control
                && Double.compare(controlValue, that.controlValue) == 0
                && scheme == that.scheme
                && saveEvery.equals(that.saveEvery)
                && maxStep.equals(that.maxStep);
    }

    @Override
    public int hashCode() {
        return Objects.hash(start, end, control, controlValue, scheme, saveEvery, maxStep);
    }

    @Override
    public String toString() {
        return "time from " + start + " to " + end + ", " + control.name().toLowerCase(Locale.ROOT) + " = "
                + controlValue + ", scheme = " + scheme.name().toLowerCase(Locale.ROOT)
                + (maxStep.isPresent() ? ", max_step = " + maxStep.getAsDouble() : "")
                + (saveEvery.isPresent() ? ", save_every = " + saveEvery.getAsDouble() : "");
    }

    private static double finite(String key, double value) {
        if (!Double.isFinite(value)) {
            throw new InvalidInputException("time." + key, "must be finite, but is " + value);
        }
        return value;
    }

    private static double positive(String key, double value) {
        if (finite(key, value) <= 0) {
            throw new InvalidInputException("time." + key, "must be positive, but is " + value);
        }
        return value;
    }
}

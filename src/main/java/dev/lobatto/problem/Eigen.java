package dev.lobatto.problem;

import dev.lobatto.expr.Parser;
import dev.lobatto.field.Complex;
import dev.lobatto.plan.InvalidInputException;
import java.util.Objects;

/**
 * The job of finding eigenvalues. Only those that survive a change of resolution are reported, each as often as its
 * multiplicity. Immutable.
 *
 * {@snippet :
 * Eigen.of("c").count(3).which(Eigen.Which.LARGEST_IMAG);
 * }
 */
public final class Eigen implements Job {
    /** Which eigenvalues come first. */
    public enum Which {
        /** Those nearest to {@link #near()}, which by default makes them the smallest in magnitude. */
        SMALLEST,
        /** Those with the largest real part. */
        LARGEST_REAL,
        /** Those with the largest imaginary part. */
        LARGEST_IMAG
    }

    private static final Complex ORIGIN = new Complex(0, 0);

    private final String value;
    private final int count;
    private final Which which;
    private final Complex near;

    private Eigen(String value, int count, Which which, Complex near) {
        this.value = value;
        this.count = count;
        this.which = which;
        this.near = near;
    }

    /** Returns the job of finding the smallest eigenvalue, which the equations call {@code value}. */
    public static Eigen of(String value) {
        if (!Parser.isName(value)) {
            throw new InvalidInputException("eigen.value", "'" + value + "' is not a name");
        }
        return new Eigen(value, 1, Which.SMALLEST, ORIGIN);
    }

    /** Returns the name of the eigenvalue in the equations. */
    public String value() {
        return value;
    }

    /** Sets how many eigenvalues to find. */
    public Eigen count(int count) {
        if (count < 1) {
            throw new InvalidInputException("eigen.count", "must be at least 1, but is " + count);
        }
        return new Eigen(value, count, which, near);
    }

    /** Returns how many eigenvalues to find. */
    public int count() {
        return count;
    }

    /** Sets the order, in place of any target. */
    public Eigen which(Which which) {
        return new Eigen(value, count, Objects.requireNonNull(which, "which"), ORIGIN);
    }

    /** Returns the order. */
    public Which which() {
        return which;
    }

    /** Asks for the eigenvalues nearest to a target, in place of any other order. */
    public Eigen near(double re, double im) {
        if (!Double.isFinite(re) || !Double.isFinite(im)) {
            throw new InvalidInputException("eigen.near", "must be finite");
        }
        return new Eigen(value, count, Which.SMALLEST, new Complex(re, im));
    }

    /** Asks for the smallest real parts, in place of any other order. These are the eigenvalues nearest to minus infinity. */
    public Eigen smallestReal() {
        return new Eigen(value, count, Which.SMALLEST, new Complex(Double.NEGATIVE_INFINITY, 0));
    }

    /** Asks for the smallest imaginary parts, in place of any other order. */
    public Eigen smallestImag() {
        return new Eigen(value, count, Which.SMALLEST, new Complex(0, Double.NEGATIVE_INFINITY));
    }

    /** Returns the target from which {@link Which#SMALLEST} measures. After {@link #smallestReal} or {@link #smallestImag}, that part of it is minus infinity. */
    public Complex near() {
        return near;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Eigen that
                && value.equals(that.value)
                && count == that.count
                && which == that.which
                && near.equals(that.near);
    }

    @Override
    public int hashCode() {
        return Objects.hash(value, count, which, near);
    }

    @Override
    public String toString() {
        String order = switch (which) {
            case LARGEST_REAL -> "which = largest-real";
            case LARGEST_IMAG -> "which = largest-imag";
            case SMALLEST ->
                Double.isInfinite(near.re())
                        ? "which = smallest-real"
                        : Double.isInfinite(near.im())
                                ? "which = smallest-imag"
                                : "near = [" + near.re() + ", " + near.im() + "]";
        };
        return "eigenvalues " + value + ", count = " + count + ", " + order;
    }
}

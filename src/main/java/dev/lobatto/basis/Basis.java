package dev.lobatto.basis;

import dev.lobatto.plan.InvalidInputException;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalInt;

/**
 * One axis of a domain: a family of functions, a range and a number of grid values. Immutable.
 *
 * {@snippet :
 * Basis.fourier(256).on(0, 2 * Math.PI);
 * Basis.of(Basis.Family.CHEBYSHEV).on(0, 1); // size found later
 * }
 */
public final class Basis {
    /** The families of functions. More may be added. */
    public enum Family {
        /** Sines and cosines over one period, by default [0, 2 pi). */
        FOURIER,
        /** Sines or cosines on an interval, by default [0, pi], chosen for each unknown from its conditions. */
        SINCOS,
        /** Chebyshev polynomials on an interval, by default [-1, 1]. */
        CHEBYSHEV,
        /** Legendre polynomials on an interval, by default [-1, 1]. */
        LEGENDRE,
        /** Jacobi polynomials on an interval, by default [-1, 1]. */
        JACOBI
    }

    private static final int AUTOMATIC = 0;

    private final Family family;
    private final int size;
    private final double from;
    private final double to;
    private final double alpha;
    private final double beta;

    private Basis(Family family, int size, double from, double to, double alpha, double beta) {
        this.family = family;
        this.size = size;
        this.from = from;
        this.to = to;
        this.alpha = alpha;
        this.beta = beta;
    }

    /** Returns the family on its default range, with a size that grows until the solution is resolved. */
    public static Basis of(Family family) {
        return switch (family) {
            case FOURIER -> new Basis(family, AUTOMATIC, 0, 2 * Math.PI, 0, 0);
            case SINCOS -> new Basis(family, AUTOMATIC, 0, Math.PI, 0, 0);
            case CHEBYSHEV -> new Basis(family, AUTOMATIC, -1, 1, -0.5, -0.5);
            case LEGENDRE, JACOBI -> new Basis(family, AUTOMATIC, -1, 1, 0, 0);
        };
    }

    /** Returns a periodic axis with {@code n} equally spaced grid values. */
    public static Basis fourier(int n) {
        return of(Family.FOURIER).size(n);
    }

    /** Returns an axis of sines or cosines with {@code n} grid values, at the midpoints of equal cells. */
    public static Basis sincos(int n) {
        return of(Family.SINCOS).size(n);
    }

    /** Returns a Chebyshev axis of degree {@code n - 1}, with values at the Gauss-Lobatto nodes. */
    public static Basis chebyshev(int n) {
        return of(Family.CHEBYSHEV).size(n);
    }

    /** Returns a Legendre axis of degree {@code n - 1}, with values at the Gauss-Lobatto nodes. */
    public static Basis legendre(int n) {
        return of(Family.LEGENDRE).size(n);
    }

    /** Returns a Jacobi axis of degree {@code n - 1} for the weight (1 - x)^alpha (1 + x)^beta. */
    public static Basis jacobi(int n, double alpha, double beta) {
        return of(Family.JACOBI).size(n).indices(alpha, beta);
    }

    /** Returns this axis with {@code n} grid values. */
    public Basis size(int n) {
        int least = family == Family.FOURIER ? 1 : 2;
        if (n < least) {
            throw new InvalidInputException("n must be at least " + least + ", but is " + n);
        }
        return new Basis(family, n, from, to, alpha, beta);
    }

    /** Returns the number of grid values, or nothing if it is found automatically. */
    public OptionalInt size() {
        return size == AUTOMATIC ? OptionalInt.empty() : OptionalInt.of(size);
    }

    /** Returns this axis on another range. */
    public Basis on(double from, double to) {
        if (!Double.isFinite(to - from)) {
            throw new InvalidInputException("the range of a " + keyword() + " axis must be finite");
        }
        if (!(from < to)) {
            throw new InvalidInputException("the range must run upwards, but is [" + from + ", " + to + "]");
        }
        return new Basis(family, size, from, to, alpha, beta);
    }

    /** Returns this Jacobi axis with other indices, each greater than -1. */
    public Basis indices(double alpha, double beta) {
        if (family != Family.JACOBI) {
            throw new InvalidInputException("alpha and beta belong to a jacobi axis, not to a " + keyword() + " one");
        }
        if (!(alpha > -1 && beta > -1 && Double.isFinite(alpha + beta))) {
            throw new InvalidInputException("alpha and beta must be finite and greater than -1");
        }
        return new Basis(family, size, from, to, alpha, beta);
    }

    /** Returns the family of functions. */
    public Family family() {
        return family;
    }

    /** Returns the lower end of the range. */
    public double from() {
        return from;
    }

    /** Returns the upper end of the range. */
    public double to() {
        return to;
    }

    /** Returns the exponent of (1 - x) in the weight of a polynomial axis. */
    public double alpha() {
        return alpha;
    }

    /** Returns the exponent of (1 + x) in the weight of a polynomial axis. */
    public double beta() {
        return beta;
    }

    private String keyword() {
        return family.name().toLowerCase(Locale.ROOT);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Basis that
                && family == that.family
                && size == that.size
                && Double.compare(from, that.from) == 0
                && Double.compare(to, that.to) == 0
                && Double.compare(alpha, that.alpha) == 0
                && Double.compare(beta, that.beta) == 0;
    }

    @Override
    public int hashCode() {
        return Objects.hash(family, size, from, to, alpha, beta);
    }

    @Override
    public String toString() {
        String indices = family == Family.JACOBI ? "(" + alpha + ", " + beta + ")" : "";
        return keyword() + indices + " on [" + from + ", " + to + "], n = " + (size == AUTOMATIC ? "automatic" : size);
    }
}

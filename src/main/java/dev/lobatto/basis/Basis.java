package dev.lobatto.basis;

import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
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
        FOURIER(0, 2 * Math.PI, 0),
        /** Sines or cosines on an interval, by default [0, pi], chosen for each unknown from its conditions. */
        SINCOS(0, Math.PI, 0),
        /** Chebyshev polynomials on an interval, by default [-1, 1]. */
        CHEBYSHEV(-1, 1, -0.5),
        /** Legendre polynomials on an interval, by default [-1, 1]. */
        LEGENDRE(-1, 1, 0),
        /** Jacobi polynomials on an interval, by default [-1, 1]. */
        JACOBI(-1, 1, 0),
        /** Hermite functions of x / scale on the whole line. */
        HERMITE(-INFINITY, INFINITY, 0),
        /** Laguerre functions of (x - a) / scale on [a, infinity), by default from a = 0. */
        LAGUERRE(0, INFINITY, 0),
        /** Rational Chebyshev functions with the scale as their map length, on the line (the default) or on [a, infinity). */
        RATIONAL(-INFINITY, INFINITY, 0);

        private final double from;
        private final double to;
        private final double exponent;

        /** Takes the default range, and the default of both exponents in the weight. */
        Family(double from, double to, double exponent) {
            this.from = from;
            this.to = to;
            this.exponent = exponent;
        }
    }

    /** The scale of an unbounded axis, and the layer of an interval: NaN for no width, or for a place on both walls. */
    private record Stretching(double scale, double position, double width) {}

    private static final Stretching PLAIN = new Stretching(1, Double.NaN, Double.NaN);
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private static final int AUTOMATIC = 0;

    /** Between this and its inverse, the low powers of a scale stay within the range of doubles. */
    private static final double SMALLEST_SCALE = 1e-100;

    /** The positions in a layer that is thinner than this share of the range would keep fewer than four digits. */
    private static final double THINNEST_LAYER = 1e-12;

    /** In a piece that is shorter than this share of the positions, rounding would put nodes on the wrong side of a jump. */
    private static final double SHORTEST_PIECE = 1e-10;

    private final Family family;
    private final int size;
    private final double from;
    private final double to;
    private final double alpha;
    private final double beta;
    private final Stretching stretching;
    private final List<Double> breaks;

    private Basis(
            Family family,
            int size,
            double from,
            double to,
            double alpha,
            double beta,
            Stretching stretching,
            List<Double> breaks) {
        this.family = family;
        this.size = size;
        this.from = from;
        this.to = to;
        this.alpha = alpha;
        this.beta = beta;
        this.stretching = stretching;
        this.breaks = breaks;
        if (!breaks.isEmpty()) {
            checkBreaks();
        }
        if (stretching.position < from || stretching.position > to) {
            throw new InvalidInputException(
                    "the layer at " + stretching.position + " lies outside the range [" + from + ", " + to + "]");
        }
    }

    /** Returns the family on its default range, with a size that grows until the solution is resolved. */
    public static Basis of(Family family) {
        return new Basis(family, AUTOMATIC, family.from, family.to, family.exponent, family.exponent, PLAIN, List.of());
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

    /** Returns an axis of {@code n} Hermite functions, with values at the Gauss nodes. */
    public static Basis hermite(int n) {
        return of(Family.HERMITE).size(n);
    }

    /** Returns an axis of {@code n} Laguerre functions, with values at the Gauss-Radau nodes. */
    public static Basis laguerre(int n) {
        return of(Family.LAGUERRE).size(n);
    }

    /** Returns an axis of {@code n} rational Chebyshev functions on the line; {@link #on} makes it a half line. */
    public static Basis rational(int n) {
        return of(Family.RATIONAL).size(n);
    }

    /** Returns this axis with {@code n} grid values. */
    public Basis size(int n) {
        int least = family == Family.FOURIER ? 1 : 2;
        if (n < least) {
            throw new InvalidInputException("n must be at least " + least + ", but is " + n);
        }
        return new Basis(family, n, from, to, alpha, beta, stretching, breaks);
    }

    /** Returns the number of grid values, or nothing if it is found automatically. */
    public OptionalInt size() {
        return size == AUTOMATIC ? OptionalInt.empty() : OptionalInt.of(size);
    }

    /** Returns this axis on another range. */
    public Basis on(double from, double to) {
        boolean line = from == -INFINITY && to == INFINITY;
        boolean halfLine = Double.isFinite(from) && to == INFINITY;
        String fault = switch (family) {
            case HERMITE -> line ? "" : "[-inf, inf]";
            case LAGUERRE -> halfLine ? "" : "[a, inf] with a finite a";
            case RATIONAL -> line || halfLine ? "" : "[-inf, inf], or [a, inf] with a finite a";
            default ->
                Double.isFinite(to - from) ? "" : "finite; the unbounded ones are hermite, laguerre and rational";
        };
        if (!fault.isEmpty()) {
            throw new InvalidInputException("the range of a " + keyword() + " axis must be " + fault);
        }
        if (!(from < to)) {
            throw new InvalidInputException("the range must run upwards, but is [" + from + ", " + to + "]");
        }
        return new Basis(family, size, from, to, alpha, beta, stretching, breaks);
    }

    /** Returns this Jacobi axis with other indices, each greater than -1. */
    public Basis indices(double alpha, double beta) {
        if (family != Family.JACOBI) {
            throw new InvalidInputException("alpha and beta belong to a jacobi axis, not to a " + keyword() + " one");
        }
        if (!(alpha > -1 && beta > -1 && Double.isFinite(alpha + beta))) {
            throw new InvalidInputException("alpha and beta must be finite and greater than -1");
        }
        return new Basis(family, size, from, to, alpha, beta, stretching, breaks);
    }

    /** Returns this unbounded axis with another length for its functions; the default is 1. */
    public Basis scale(double scale) {
        if (to < INFINITY) {
            throw new InvalidInputException(
                    "scale belongs to a hermite, laguerre or rational axis, not to a " + keyword() + " one");
        } else if (!(scale > SMALLEST_SCALE && scale < 1 / SMALLEST_SCALE)) {
            throw new InvalidInputException("the scale must be a positive number, but is " + scale);
        }
        return new Basis(family, size, from, to, alpha, beta, new Stretching(scale, Double.NaN, Double.NaN), breaks);
    }

    /** Returns the length of the functions of an unbounded axis. */
    public double scale() {
        return stretching.scale;
    }

    /**
     * Returns this Chebyshev or Legendre axis with its points crowded into a layer, on a wall or inside. Its polynomials are
     * then those of asinh((x - position) / width).
     */
    public Basis withLayerAt(double position, double width) {
        if (Double.isNaN(position)) {
            throw new InvalidInputException("the position of a layer must be a number");
        }
        return withLayer(position, width);
    }

    /**
     * Returns this Chebyshev or Legendre axis with its points crowded into a layer on each wall. Its polynomials are then those
     * of log((x - from + width) / (to + width - x)).
     */
    public Basis withWallLayers(double width) {
        return withLayer(Double.NaN, width);
    }

    private Basis withLayer(double position, double width) {
        if (family != Family.CHEBYSHEV && family != Family.LEGENDRE) {
            throw new InvalidInputException(
                    "a map is not supported on a " + keyword() + " axis, only on a chebyshev or legendre one");
        } else if (!(width >= THINNEST_LAYER * (to - from) && width <= 100 * (to - from))) {
            throw new InvalidInputException(
                    "the width of a layer must lie between 1e-12 and 100 times the length of the range, but is "
                            + width);
        }
        return new Basis(family, size, from, to, alpha, beta, new Stretching(1, position, width), breaks);
    }

    /** Returns the width of the layers into which the points crowd, or nothing if there are none. */
    public OptionalDouble layerWidth() {
        return Double.isNaN(stretching.width) ? OptionalDouble.empty() : OptionalDouble.of(stretching.width);
    }

    /** Returns where the layer is, or nothing if there is none or one on each wall. */
    public OptionalDouble layerPosition() {
        return Double.isNaN(stretching.position) ? OptionalDouble.empty() : OptionalDouble.of(stretching.position);
    }

    /**
     * Returns this Chebyshev or Legendre axis cut into pieces at some rising positions. Its size is then that of each piece.
     * Coefficients and forcing may jump at a break, and the equations say what stays continuous there.
     */
    public Basis withBreaks(double... positions) {
        return new Basis(
                family,
                size,
                from,
                to,
                alpha,
                beta,
                stretching,
                Arrays.stream(positions).map(at -> at + 0.0).boxed().toList());
    }

    private void checkBreaks() {
        if ((family != Family.CHEBYSHEV && family != Family.LEGENDRE)
                || layerWidth().isPresent()) {
            throw new InvalidInputException(
                    "breaks are not supported on a " + (layerWidth().isPresent() ? "mapped" : keyword())
                            + " axis, only on a plain chebyshev or legendre one");
        }
        double shortest = SHORTEST_PIECE * Math.max(Math.abs(from), Math.abs(to));
        for (int i = 0; i <= breaks.size(); i++) {
            if (!((i < breaks.size() ? breaks.get(i) : to) - (i > 0 ? breaks.get(i - 1) : from) > shortest)) {
                throw new InvalidInputException("the breaks must rise, and lie apart from each other inside the range ["
                        + from + ", " + to + "], but are " + breaks);
            }
        }
    }

    /** Returns the positions at which the axis is cut into pieces, rising; none if it is whole. */
    public List<Double> breaks() {
        return breaks;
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
                && Double.compare(beta, that.beta) == 0
                && stretching.equals(that.stretching)
                && breaks.equals(that.breaks);
    }

    @Override
    public int hashCode() {
        return Objects.hash(family, size, from, to, alpha, beta, stretching, breaks);
    }

    @Override
    public String toString() {
        String indices = family == Family.JACOBI ? "(" + alpha + ", " + beta + ")" : "";
        String scale = to == INFINITY ? ", scale = " + scale() : "";
        String where = layerPosition().isEmpty() ? "each wall" : Double.toString(stretching.position);
        String layer = layerWidth().isEmpty() ? "" : ", a layer of width " + stretching.width + " at " + where;
        return keyword() + indices + " on [" + from + ", " + to + "]" + scale + layer
                + (breaks.isEmpty() ? "" : ", breaks at " + breaks) + ", n = "
                + (size == AUTOMATIC ? "automatic" : size);
    }
}

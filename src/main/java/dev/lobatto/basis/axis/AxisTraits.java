package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Polynomials;
import java.util.Locale;

/**
 * What an axis can do, whatever its size. Code outside {@code basis} asks these questions, and never which family it has.
 *
 * @param basis what the user asked for
 * @param ends how its functions behave at the ends of the range
 * @param transform what it costs to go between values and coefficients
 */
public record AxisTraits(Basis basis, Ends ends, TransformCost transform) {
    /** How the functions of an axis behave at the ends of its range. */
    public enum Ends {
        /** The ends are joined. */
        PERIODIC,
        /** Each function is even or odd about each wall, so conditions choose the functions and take no rows. */
        REFLECTING,
        /** The functions take any values on the walls, so conditions take rows. */
        WALLS,
        /** The range is unbounded, and the functions vanish at infinity with all their derivatives. */
        VANISHING,
        /** The range is unbounded, and the functions tend to limits. Their quadrature reaches to infinity. */
        LIMITS
    }

    /** What a transform costs, with the size at which an automatic choice stops growing for that reason. */
    public enum TransformCost {
        /** One FFT. */
        FAST(Integer.MAX_VALUE),
        /** A fast conversion and an FFT, though the axis's own grid still costs O(n^2). */
        CONVERTED(131_073),
        /** Direct sums, in O(n^2) time. */
        SUMMED(4097),
        /** Full matrices, in O(n^2) memory; the operators may be full too. */
        DENSE(1025);

        private final int largestAutomaticSize;

        TransformCost(int largestAutomaticSize) {
            this.largestAutomaticSize = largestAutomaticSize;
        }
    }

    public static AxisTraits of(Basis basis) {
        return new AxisTraits(basis, AxisFamilies.ends(basis), AxisFamilies.transformCost(basis));
    }

    /** Returns the family's word in a problem file, for messages and result files. */
    public String keyword() {
        return basis.family().name().toLowerCase(Locale.ROOT);
    }

    /** Returns whether the ends are joined. */
    public boolean isPeriodic() {
        return ends == Ends.PERIODIC;
    }

    /** Returns whether each field has a {@link Symmetry} of its own. */
    public boolean hasParity() {
        return ends == Ends.REFLECTING;
    }

    /** Returns whether derivatives couple modes, as on a {@link BandedAxis}; on a {@link WaveAxis} they do not. */
    public boolean couplesModes() {
        return !isPeriodic() && !hasParity();
    }

    public boolean isUnbounded() {
        return vanishesAtInfinity() || hasLimitsAtInfinity();
    }

    /** Returns whether every function vanishes at infinity, so that no series holds a constant. */
    public boolean vanishesAtInfinity() {
        return ends == Ends.VANISHING;
    }

    /** Returns whether a series may tend to any limit at infinity. */
    public boolean hasLimitsAtInfinity() {
        return ends == Ends.LIMITS;
    }

    /** Returns whether the axis is unbounded, mapped or broken, so that its functions are neither waves nor polynomials of x. */
    public boolean isStretched() {
        return isUnbounded() || basis.layerWidth().isPresent() || isBroken();
    }

    /** Returns whether the axis is cut into pieces. */
    public boolean isBroken() {
        return !basis.breaks().isEmpty();
    }

    /** Returns whether the axis could be cut into pieces. */
    public boolean takesBreaks() {
        return ends == Ends.WALLS && basis.layerWidth().isEmpty() && !hasFreeWeight();
    }

    /** Returns whether the functions are polynomials of x on an interval. */
    public boolean isPolynomial() {
        return ends == Ends.WALLS && !isStretched();
    }

    /** Returns whether the functions are polynomials of x that one cosine transform takes to their values. */
    public boolean hasCosineTransform() {
        return isPolynomial() && transform == TransformCost.FAST;
    }

    /** Returns the larger exponent in the weight (1 - x)^alpha (1 + x)^beta of a polynomial axis. */
    public double largestWeightExponent() {
        return Math.max(basis.alpha(), basis.beta());
    }

    /** Returns whether the user chooses the exponents of the weight. */
    public boolean hasFreeWeight() {
        return AxisFamilies.hasFreeWeight(basis);
    }

    /** Returns the polynomials of an axis that {@link #isPolynomial is polynomial}, in their classical scaling. */
    public Polynomials polynomials() {
        return hasCosineTransform() ? Polynomials.chebyshev() : Polynomials.jacobi(basis.alpha(), basis.beta());
    }

    /** Returns the size whose transform is an FFT of a given even length: a grid with both ends has one point more. */
    public int sizeWithIntervals(int intervals) {
        return couplesModes() ? intervals + 1 : intervals;
    }

    /** Returns the size from which an automatic one grows no further. */
    public int largestAutomaticSize() {
        return transform.largestAutomaticSize;
    }
}

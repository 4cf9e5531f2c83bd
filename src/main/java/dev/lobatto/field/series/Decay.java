package dev.lobatto.field.series;

import dev.lobatto.basis.family.Tables;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.simd.Precision;

/**
 * How far a spectrum has fallen by its last modes: the one rule for "resolved", behind both the warning and the automatic
 * choice of a size.
 *
 * @param tail the largest of the last amplitudes
 * @param shoulder the largest amplitude of the upper half
 * @param peak the largest amplitude
 * @param precision that of the computation, which sets the level of its noise
 */
public record Decay(double tail, double shoulder, double peak, Precision precision) {
    /** The tail, relative to the peak, above which a result is called under-resolved. */
    public static final double ALARM = 1e-6;

    /** A flat tail is noise only up to this share of the scale, which the rounding of a long computation reaches. */
    private static final double HIGHEST_PLATEAU = 1e-12;

    /** The same for floats, in roundings. They reach the last modes only through products, a little in each step. */
    private static final double PLATEAU_ROUNDINGS = 32;

    /** A tail is flat if it is this share of the shoulder or more. */
    private static final double FLATNESS = 0.3;

    /** Modes above this share of the peak are clear of any plateau, so the gaps between them are those of a symmetry. */
    private static final double ACTIVE = 1e-11;

    /** A solve to a tolerance leaves noise of its own; a flat tail this far below the tolerance is taken for that. */
    private static final double PLATEAU_SHARE = 1e-4;

    /** A tail this far below the tolerance, beside the largest field, does not matter whatever its shape. */
    private static final double NEGLIGIBLE_SHARE = 1e-6;

    /**
     * Measures a spectrum. The last eighth counts as its tail, and at least two modes, since a symmetry may empty every
     * other one.
     *
     * @param spectrum an amplitude for each mode
     * @param harmonics whether modes excite their multiples, so that the tail must span the gaps between them
     */
    public static Decay of(double[] spectrum, boolean harmonics, Precision precision) {
        int n = spectrum.length;
        double peak = largest(spectrum, 0);
        double active = precision.noise(ACTIVE, 1) * peak;
        int window = Math.max(2, n / 8);
        int last = lastAbove(spectrum, n, active);
        if (harmonics && last > 0) {
            window = Math.max(window, last - Math.max(lastAbove(spectrum, last, active), 0));
        }
        int first = Math.max(1, n - window);
        return new Decay(largest(spectrum, first), largest(spectrum, Math.min(first, n / 2)), peak, precision);
    }

    /** Returns this with a peak of at most some multiple of the variation, since a constant says nothing of the grid. */
    public Decay withoutOffset(double variation) {
        return new Decay(tail, shoulder, Math.min(peak, variation), precision);
    }

    /**
     * Returns whether the tail is below a tolerance relative to the peak, or is rounding noise.
     *
     * @param scale the size that sets the level of the noise in this field
     */
    public boolean isResolved(double tolerance, double scale) {
        boolean plateau = tail >= FLATNESS * shoulder
                && tail
                        <= Math.max(precision.noise(HIGHEST_PLATEAU, PLATEAU_ROUNDINGS), PLATEAU_SHARE * tolerance)
                                * scale;
        return tail <= tolerance * peak
                || tail <= Math.max(precision.noise(Tolerances.SERIES_NOISE, 0.5), NEGLIGIBLE_SHARE * tolerance) * scale
                || plateau;
    }

    /** Returns the number of leading terms of a series that stand above a level; at least one. */
    public static int significant(double[] series, double level) {
        return Math.max(0, lastAbove(series, series.length, level)) + 1;
    }

    private static int lastAbove(double[] values, int end, double level) {
        int index = end - 1;
        while (index >= 0 && Math.abs(values[index]) <= level) {
            index--;
        }
        return index;
    }

    /** Returns the largest magnitude from an index onwards. */
    public static double largest(double[] values, int from) {
        return Tables.largest(values, from);
    }
}

package dev.lobatto.job;

import dev.lobatto.field.series.Domain;
import java.util.Arrays;

/**
 * For each axis, mode and lane, the largest coefficient of a field over its planes and the modes of the other axes. One pass
 * over the field gives the spectrum along the first axis, and the envelope of its slabs, which has the same spectra along
 * the others. NaN is passed over.
 *
 */
final class AxisSpectra {

    private final int lanes;

    /** For each axis, as [mode][lane]. */
    private final double[][] spectra;

    /** For each axis, the largest of what follows each of its modes in the array. */
    private final double[][] envelopes;

    AxisSpectra(Domain domain, int lanes) {
        this.lanes = lanes;
        spectra = new double[domain.dimension()][];
        envelopes = new double[spectra.length][];
        for (int axis = 0; axis < spectra.length; axis++) {
            int pieces = domain.axis(axis).pieces();
            spectra[axis] = new double[domain.axis(axis).modes() / pieces * lanes];
            envelopes[axis] = new double[domain.modes(domain.after(axis)) * pieces * lanes];
        }
    }

    /** Takes the planes that lie between two places of a state. Allocates nothing. */
    void gather(double[] state, int from, int end) {
        for (int axis = 0; axis < spectra.length; axis++) {
            if (axis == 0) {
                fold(state, from, end, spectra[0], envelopes[0]);
            } else {
                fold(envelopes[axis - 1], 0, envelopes[axis - 1].length, spectra[axis], envelopes[axis]);
            }
        }
    }

    /** Stores the spectrum of a lane along an axis. */
    void read(int axis, int lane, double[] spectrum) {
        for (int mode = 0; mode < spectrum.length; mode++) {
            spectrum[mode] = spectra[axis][mode * lanes + lane];
        }
    }

    private void fold(double[] values, int from, int end, double[] spectrum, double[] envelope) {
        Arrays.fill(spectrum, 0);
        Arrays.fill(envelope, 0);
        if (envelope.length == lanes) {
            for (int at = from; at < end; at += spectrum.length) {
                raise(0, values, at, spectrum);
            }
            return;
        }
        for (int at = from; at < end; ) {
            for (int mode = 0; mode < spectrum.length; mode += lanes, at += envelope.length) {
                double largest = raise(spectrum[mode], values, at, envelope);
                for (int lane = 0; lane < lanes; lane++) {
                    spectrum[mode + lane] = lanes == 1
                            ? largest
                            : largest(spectrum[mode + lane], values, at + lane, at + envelope.length, lanes);
                }
            }
        }
    }

    /** Raises each bound to the magnitude of a value, and returns the greatest of those magnitudes and one more bound. */
    private static double raise(double bound, double[] values, int from, double[] bounds) {
        double largest = bound;
        for (int i = 0; i < bounds.length; i++) {
            double size = Math.abs(values[from + i]);
            if (size > largest) {
                largest = size;
            }
            if (size > bounds[i]) {
                bounds[i] = size;
            }
        }
        return largest;
    }

    /** Returns the greatest of a bound and the magnitudes at a stride. */
    static double largest(double bound, double[] values, int from, int end, int stride) {
        double largest = bound;
        if (stride == 1) {
            // The compiler unrolls only a loop whose stride it knows.
            for (int at = from; at < end; at++) {
                double size = Math.abs(values[at]);
                if (size > largest) {
                    largest = size;
                }
            }
            return largest;
        }
        for (int at = from; at < end; at += stride) {
            double size = Math.abs(values[at]);
            if (size > largest) {
                largest = size;
            }
        }
        return largest;
    }
}

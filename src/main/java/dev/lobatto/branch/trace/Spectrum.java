package dev.lobatto.branch.trace;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The leading modes at one place, less those of continuous symmetries.
 *
 * @param modes those that grow, those that are neutral and a few more, by falling rate; a complex pair is two
 * @param rate the shift at which to seek them nearby
 * @param certain false if the search gave up, so that some may be missing
 */
record Spectrum(List<Mode> modes, double rate, boolean certain) {
    static final int STABLE_KEPT = 6;

    /** Keeps the leading ones of some modes. */
    static Spectrum of(List<Mode> found, double rate, boolean certain) {
        List<Mode> modes = new ArrayList<>(found);
        modes.sort(Comparator.<Mode>comparingInt(mode -> mode.grows() ? 0 : mode.isNeutral() ? 1 : 2)
                .thenComparingDouble(mode -> -mode.re()));
        long kept = modes.stream().filter(mode -> mode.re() >= -mode.error()).count() + STABLE_KEPT;
        return new Spectrum(modes.stream().limit(kept).toList(), rate, certain);
    }

    int growing() {
        return (int) modes.stream().filter(Mode::grows).count();
    }

    /** Returns the rate of growth of the mode of a rank, from 0. */
    double rateOf(int rank) {
        return rank < modes.size() ? modes.get(rank).re() : Double.NEGATIVE_INFINITY;
    }

    boolean isNeutral(int rank) {
        return rank < modes.size() && modes.get(rank).isNeutral();
    }

    boolean hasNeutral() {
        return modes.stream().anyMatch(Mode::isNeutral);
    }

    /** Returns the modes by their distance from a frequency on the imaginary axis. */
    Stream<Mode> nearest(double frequency) {
        return modes.stream().sorted(Comparator.comparingDouble(mode -> Math.hypot(mode.re(), mode.im() - frequency)));
    }

    /** Returns the mode whose vector is most like that of another. */
    Optional<Mode> mostLike(Mode other) {
        return modes.stream().max(Comparator.comparingDouble(other::overlap));
    }

    /** Returns the modes whose eigenvalues are within a distance of zero. */
    List<Mode> within(double distance) {
        return modes.stream().filter(mode -> mode.size() <= distance).toList();
    }
}

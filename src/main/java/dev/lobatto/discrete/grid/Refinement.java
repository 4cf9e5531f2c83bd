package dev.lobatto.discrete.grid;

import org.jspecify.annotations.Nullable;

/** How finely the integrals in a program are taken, and what they have found out about their integrands. */
final class Refinement {
    /** What is known about the error of a fixed rule. */
    enum Trust {
        /** It is rounding. */
        EXACT,
        /** It falls smoothly, so two rules that agree are right. */
        SMOOTH,
        /** The integrand may jump or diverge, and two rules may agree by chance. */
        ROUGH
    }

    /** For operators, whose rules must not depend on the unknowns. */
    static final Refinement FIXED = new Refinement(null, false, 0, false);

    /** The reports that the program serves, if it does. */
    final @Nullable ConvergedNumbers reports;

    /** Whether an integral around the program watches over the convergence of those in it. */
    final boolean watched;

    /** Rules that are not exact have 2 to this power times the usual points; -1 is a little coarser than usual. */
    final int level;

    /** Whether such rules adapt instead. */
    final boolean adaptive;

    /** Whether the rules take the {@link RoundingScale} of each integrand in its place. Set before planning. */
    boolean ofMagnitude;

    Trust trust = Trust.EXACT;

    /** The values of integrands that fixed rules have summed, in each lane. */
    double work;

    /** The evaluations that adaptive rules have left in each lane, and the largest relative error at which one stopped. */
    long[] budget = {};

    double[] shortfall = {};

    Refinement(@Nullable ConvergedNumbers reports, boolean watched, int level, boolean adaptive) {
        this.reports = reports;
        this.watched = watched;
        this.level = level;
        this.adaptive = adaptive;
    }

    /** Returns the refinement of a program whose integrals each look after themselves. */
    Refinement unwatched() {
        return watched ? new Refinement(reports, false, 0, false) : this;
    }

    /** Notes that a fixed rule has summed so many values, and deserves no more than some trust. */
    void note(double values, Trust most) {
        if (watched) {
            work += values;
            trust = most.compareTo(trust) > 0 ? most : trust;
        }
    }
}

package dev.lobatto.discrete.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

    /** The evaluations that adaptive rules have left in each lane. */
    long[] budget = {};

    private final List<Shortfall> shortfalls = new ArrayList<>();

    /** For each lane, the largest error and the largest scale among the lines of an adaptive rule, some of which may be all but empty. */
    record Shortfall(double[] errors, double[] scales) {
        void note(int lane, double error, double scale) {
            errors[lane] = Math.max(errors[lane], error);
            scales[lane] = scale > scales[lane] && Double.isFinite(scale) ? scale : scales[lane];
        }
    }

    Refinement(@Nullable ConvergedNumbers reports, boolean watched, int level, boolean adaptive) {
        this.reports = reports;
        this.watched = watched;
        this.level = level;
        this.adaptive = adaptive;
    }

    /** Returns where one more adaptive rule notes its errors. */
    Shortfall newShortfall(int lanes) {
        shortfalls.add(new Shortfall(new double[lanes], new double[lanes]));
        return shortfalls.getLast();
    }

    /** Lets the adaptive rules start afresh, with so many evaluations in each lane. */
    void allow(long evaluations, int lanes) {
        budget = new long[lanes];
        Arrays.fill(budget, evaluations);
        for (Shortfall each : shortfalls) {
            Arrays.fill(each.errors, 0);
            Arrays.fill(each.scales, 0);
        }
    }

    /** Returns the largest relative error at which an adaptive rule stopped in a lane. */
    double shortfall(int lane) {
        return shortfalls.stream()
                .mapToDouble(each -> each.errors[lane] == 0 ? 0 : each.errors[lane] / each.scales[lane])
                .reduce(0, Math::max);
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

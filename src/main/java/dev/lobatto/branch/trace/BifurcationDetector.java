package dev.lobatto.branch.trace;

import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds every special point within one step. It locates one, and searches both sides of it again. Two points can hide each
 * other, since they leave the count of growing modes and the sign of dp/ds as they were. So an interval is also split if
 * the cubic through it turns twice, if a growth rate was heading through zero and did not arrive, or if one mode has
 * begun to grow while another has stopped.
 */
final class BifurcationDetector {
    private static final int DEEPEST = 80;

    /** Intervals shorter than this part of the step are not split on suspicion. */
    private static final double SHORTEST = 1e-5;

    /** A rate that falls to this part of itself within a step is zero. A parabola does so within ten shortest intervals. */
    private static final double TOUCHING = 1e-8;

    /** A slope dp/ds below this has no sign: the branch is vertical. */
    static final double VERTICAL = 1e-7;

    /** Not a half, which would land on a special point of a symmetric problem. */
    private static final double SPLIT = 0.4871;

    private static final double SAME_MODE = 0.8;

    /** Two modes that still cross in opposite directions within this part of the step are taken to cross together. */
    private static final double SHORTEST_EXCHANGE = 1e-2;

    /** A frequency below this part of the leading rates has no sign. */
    private static final double LEAST_FREQUENCY = 1e-6;

    /** One mode at both ends of an interval; at one of them it may be just leaving the axis. */
    private record Exchange(Mode before, Mode after, boolean atAnEnd) {}

    private final Stability stability;
    private final Locator locator;
    private final Bifurcations bifurcations;
    private final Scales scales;
    private final double step;
    private final Sample end;
    private final Runnable heartbeat;
    private final List<Sample> found = new ArrayList<>();

    private BifurcationDetector(PointSolvers solvers, Scales scales, double step, Sample end) {
        this.end = end;
        this.stability = solvers.stability();
        this.locator = new Locator(solvers.corrector(), scales);
        this.bifurcations = new Bifurcations(locator, stability, scales, step);
        this.scales = scales;
        this.step = step;
        this.heartbeat = solvers.heartbeat();
    }

    /** Returns the samples from a to b, with those that had to be added between them. */
    static List<Sample> scan(PointSolvers solvers, Scales scales, @Nullable Sample earlier, Sample a, Sample b)
            throws StepFailure {
        BifurcationDetector detector = new BifurcationDetector(solvers, scales, scales.distance(a.z(), b.z()), b);
        detector.found.add(a);
        detector.scan(earlier, a, b, 0);
        return detector.found;
    }

    private void scan(@Nullable Sample earlier, Sample a, Sample b, int depth) throws StepFailure {
        heartbeat.run();
        Optional<Sample> inner = inner(earlier, a, b);
        if (inner.isEmpty()) {
            found.add(b);
        } else if (depth == DEEPEST) {
            throw StepFailure.recoverable("the special points cannot be told apart");
        } else {
            scan(earlier, a, inner.get(), depth + 1);
            scan(found.get(found.size() - 2), inner.get(), b, depth + 1);
        }
    }

    /** Returns a sample that belongs between two others, if one does. */
    private Optional<Sample> inner(@Nullable Sample earlier, Sample a, Sample b) throws StepFailure {
        double part = scales.distance(a.z(), b.z()) / step;
        boolean turns = slope(a) * slope(b) < 0 && Math.abs(slope(a) - slope(b)) > VERTICAL;
        Optional<Exchange> exchange = turns || !a.after().meets(b.before()) ? Optional.empty() : exchange(a, b);
        if (exchange.isPresent() && !exchange.get().atAnEnd) {
            try {
                return Optional.of(bifurcations.crossingOfOneMode(a, exchange.get().before, b, exchange.get().after));
            } catch (StepFailure lost) {
                // The modes were matched wrongly, or the step is too long to follow one.
            }
        }
        boolean suspect = (part > SHORTEST && earlier != null && turnsTwice(a, b))
                || (part > SHORTEST && earlier != null && !turns && wasHeadingThrough(earlier, a, b))
                || (exchange.isPresent() && part > (exchange.get().atAnEnd ? SHORTEST : SHORTEST_EXCHANGE));
        if (suspect) {
            try {
                return Optional.of(split(a, b));
            } catch (StepFailure failure) {
                if (part > 0.05) {
                    throw failure;
                }
            }
        }
        if (turns) {
            return Optional.of(bifurcations.turn(a, b));
        } else if (a.after().meets(b.before())) {
            Optional<Exchange> reversal = reversal(a, b);
            return reversal.isEmpty()
                    ? Optional.empty()
                    : Optional.of(bifurcations.reversal(a, reversal.get().before, b, reversal.get().after));
        }
        Optional<Exchange> other = a.isTurning() || b.isTurning() ? crossesBeside(a, b) : Optional.empty();
        if (other.isPresent()) {
            try {
                return Optional.of(bifurcations.crossingOfOneMode(a, other.get().before, b, other.get().after));
            } catch (StepFailure lost) {
                // The ranks below need no match between modes.
            }
        }
        int rank = a.after().most() < b.before().least()
                ? a.after().most()
                : a.after().least() - 1;
        if (a.isCritical(rank) || b.isCritical(rank)) {
            return part > SHORTEST ? Optional.of(split(a, b)) : Optional.empty();
        } else if (bifurcations.canFollow(a, b, rank)) {
            try {
                return Optional.of(bifurcations.crossingOfOneMode(
                        a,
                        a.spectrum().modes().get(rank),
                        b,
                        b.spectrum().modes().get(rank)));
            } catch (StepFailure lost) {
                if (part > 0.05) {
                    return Optional.of(split(a, b));
                }
            }
        }
        return Optional.of(bifurcations.crossingOfRank(a, b, rank));
    }

    private Sample split(Sample a, Sample b) throws StepFailure {
        Point point = locator.between(a.point(), b.point(), SPLIT);
        Sample sample = Sample.regular(point, stability.at(point.z(), scales));
        if (Stream.of(a, b).anyMatch(side -> side.isUndamped() || side.critical() != null)) {
            return sample;
        }
        for (int rank = Math.max(0, sample.unstable() - 1); rank <= sample.unstable(); rank++) {
            double far = Math.max(
                    Math.abs(found.getFirst().spectrum().rateOf(rank)),
                    Math.abs(end.spectrum().rateOf(rank)));
            if (sample.spectrum().isNeutral(rank)
                    || (Double.isFinite(far) && Math.abs(sample.spectrum().rateOf(rank)) < TOUCHING * far)) {
                return bifurcations.touch(a, sample, b, rank);
            }
        }
        return sample;
    }

    private double slope(Sample sample) {
        return sample.isTurning() ? 0 : sample.point().slope(scales);
    }

    private boolean turnsTwice(Sample a, Sample b) {
        HermiteSegment segment = new HermiteSegment(a.point(), b.point(), scales);
        double noise = VERTICAL + Tolerances.SAME_NUMBER / segment.length();
        double sign = Math.signum(slope(a));
        int changes = 0;
        for (int i = 1; i <= 32; i++) {
            double slope = i == 32 ? slope(b) : segment.parameterSlope(i / 32.0) / scales.parameter();
            if (Math.abs(slope) > noise) {
                changes += sign * slope < 0 ? 1 : 0;
                sign = Math.signum(slope);
            }
        }
        // Beside a turn the cubic is too flat to be trusted.
        boolean nearTurn = a.isTurning() || b.isTurning();
        double rise = (b.parameter() - a.parameter()) / scales.parameter() / segment.length();
        return nearTurn
                ? rise * (slope(a) + slope(b)) < 0 && Math.abs(rise) > noise
                : changes > (slope(a) * slope(b) < 0 ? 1 : 0);
    }

    /** Continues the rates on each side of zero along straight lines, which overshoot any hump that they climb. */
    private boolean wasHeadingThrough(Sample earlier, Sample a, Sample b) {
        double ratio = scales.distance(a.z(), b.z()) / scales.distance(earlier.z(), a.z());
        int lastGrowing = Math.min(a.unstable(), b.unstable()) - 1;
        int firstStable = Math.max(a.after().most(), b.before().most());
        for (int rank : new int[] {lastGrowing, firstStable}) {
            while (rank == firstStable && (a.isCritical(rank) || b.isCritical(rank))) {
                rank = ++firstStable;
            }
            if (rank < 0
                    || rank >= a.spectrum().modes().size()
                    || a.spectrum().isNeutral(rank)
                    || b.spectrum().isNeutral(rank)) {
                continue;
            }
            Mode mode = a.spectrum().modes().get(rank);
            double change = mode.re() - earlier.spectrum().rateOf(rank);
            if (Double.isFinite(change)
                    && Math.abs(change) > 2 * mode.error()
                    && mode.re() * (mode.re() + ratio * change) < 0) {
                return true;
            }
        }
        return false;
    }

    /** Returns an undamped mode whose frequency changes sign, as those of Schroedinger's equation do without ever growing. */
    private Optional<Exchange> reversal(Sample a, Sample b) {
        if (!a.isUndamped() || !b.isUndamped()) {
            return Optional.empty();
        }
        double least = LEAST_FREQUENCY * scales.rate();
        for (Mode mode : a.spectrum().modes()) {
            if (mode.isNeutral() && mode.im() > least) {
                Optional<Mode> later = b.spectrum()
                        .mostLike(mode)
                        .filter(other -> other.isNeutral() && other.im() < -least)
                        .filter(other -> mode.overlap(other) > SAME_MODE && mode.overlap(other.conjugate()) < 0.3);
                if (later.isPresent()) {
                    return Optional.of(new Exchange(mode, later.get(), false));
                }
            }
        }
        return Optional.empty();
    }

    /** Returns a mode that stops growing while another starts to. They may cross at the same point, as symmetry can demand. */
    private static Optional<Exchange> exchange(Sample a, Sample b) {
        boolean possible = !a.isUndamped()
                && !b.isUndamped()
                && stopsGrowing(b, b.before(), a, a.after()).isPresent();
        return possible ? stopsGrowing(a, a.after(), b, b.before()) : Optional.empty();
    }

    /** Returns a mode that crosses the axis beside a turn and is critical at neither end, where ranks would confuse the two. */
    private static Optional<Exchange> crossesBeside(Sample a, Sample b) {
        List<Mode> modes =
                a.isUndamped() || b.isUndamped() ? List.of() : a.spectrum().modes();
        for (int rank = 0; rank < modes.size(); rank++) {
            Mode mode = modes.get(rank);
            Mode partner = b.spectrum().mostLike(mode).orElse(mode);
            if (mode.grows() != partner.grows()
                    && mode.overlap(partner) > SAME_MODE
                    && !a.isCritical(rank)
                    && !b.isCritical(b.spectrum().modes().indexOf(partner))) {
                return Optional.of(new Exchange(mode, partner, false));
            }
        }
        return Optional.empty();
    }

    /** Returns a mode that grows in one sample and is most like a mode that decays in the other. */
    private static Optional<Exchange> stopsGrowing(
            Sample from, Sample.Count growing, Sample to, Sample.Count growingThen) {
        List<Mode> modes = from.spectrum().modes();
        List<Mode> others = to.spectrum().modes();
        for (int rank = 0; rank < Math.min(growing.least(), modes.size()) && !others.isEmpty(); rank++) {
            Mode partner = to.spectrum().mostLike(modes.get(rank)).orElseThrow();
            int best = others.indexOf(partner);
            if (modes.get(rank).overlap(partner) > SAME_MODE && best >= growingThen.most()) {
                return Optional.of(
                        new Exchange(modes.get(rank), partner, from.isCritical(rank) || to.isCritical(best)));
            }
        }
        return Optional.empty();
    }
}

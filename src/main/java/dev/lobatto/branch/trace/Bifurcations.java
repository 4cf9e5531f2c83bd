package dev.lobatto.branch.trace;

import dev.lobatto.branch.trace.Sample.Count;
import dev.lobatto.branch.trace.Sample.Critical;
import dev.lobatto.branch.trace.Sample.Event;
import dev.lobatto.linalg.krylov.GramSchmidt;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.problem.BranchPoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Locates and names the special points within one step.
 *
 * <ul>
 *   <li>Where the parameter turns, an eigenvalue that passes through zero makes a fold. One that only touches zero makes a
 *       branch point: this is a pitchfork, entered from its side.
 *   <li>Elsewhere a real eigenvalue through zero makes a branch point, and a complex pair a Hopf point.
 * </ul>
 *
 * Without damping, eigenvalues stay on the imaginary axis and leave it like a square root, so the square of their distance
 * is followed instead.
 */
record Bifurcations(Locator locator, Stability stability, Scales scales, double step) {
    /** The margins of the {@link Locator}, as parts of the step. Tangents suffer more from a branch point than states do. */
    private static final double CROSSING_MARGIN = 2e-3;

    private static final double TURNING_MARGIN = 6e-3;

    /** How near, in units of the leading rates, a located eigenvalue must be to where it belongs. */
    private static final double REACH = 1e-5;

    private static final double UNDAMPED_REACH = 3e-3;

    /** Modes whose vectors differ by less than this belong to one Jordan block. */
    private static final double PARALLEL = 0.03;

    /** The accuracy of a growth rate that only serves to narrow the bracket. */
    private static final double ROUGH_PROBE = 1e-8;

    /** The cubic is better than this, so a longer correction of a located point has gone astray. */
    private static final double LARGEST_REPAIR = 1e-7;

    /** How well the zero of a growth rate can be located if its values come from GMRES. */
    private static final double FOLLOWED_ZERO = 1e-11;

    /** Within this part of the reach an eigenvalue is critical at a turn, however well another was located. */
    private static final double SURELY_ZERO = 1e-2;

    /** The same for a growth rate at a crossing, which is located more sharply. */
    private static final double SURELY_ON_THE_AXIS = 1e-3;

    /** A mode beside a turn is the steady one if their vectors have this cosine. */
    private static final double RECOGNISED = 0.99;

    /** Nearer to a turn than this part of the margin, the sign of a rate is lost in the error of the turn. */
    private static final double NEAREST_SIDE = 1e-5;

    /** Returns the point at which dp/ds changes sign. */
    Sample turn(Sample a, Sample b) throws StepFailure {
        Locator.Root root = locator.locate(
                a.point(),
                a.point().slope(scales),
                b.point(),
                b.point().slope(scales),
                (point, _) -> point.slope(scales),
                TURNING_MARGIN * step,
                Bracket.FINEST);
        boolean undamped = a.isUndamped() || b.isUndamped();
        Spectrum spectrum = stability.at(root.point().z(), scales);
        double nearest = spectrum.nearest(0).findFirst().map(Mode::size).orElse(0.0);
        List<Mode> zeros =
                spectrum.within(Math.min(10 * reach(undamped), Math.max(10 * nearest, SURELY_ZERO * reach(undamped))));
        List<double[]> kernel = kernel(zeros);
        int unstable = growingBeside(spectrum, zeros);
        Count before = new Count(unstable, unstable + zeros.size());
        Count after = before;
        boolean fold = kernel.isEmpty();
        if (kernel.size() == 1 || (!fold && !undamped)) {
            // At a turn the tangent is a steady mode, and tells which of several is that of the turn.
            double[] along = Vectors.unit(Arrays.copyOf(root.point().tangent(), kernel.getFirst().length));
            Mode zero = kernel.size() == 1
                    ? zeros.getFirst()
                    : new Mode(0, 0, zeros.getFirst().error(), along, new double[along.length]);
            boolean growsLeft = grows(root.left(), root.point(), true, zero, undamped);
            boolean growsRight = grows(root.point(), root.right(), false, zero, undamped);
            fold = growsLeft != growsRight;
            if (zeros.size() == 1) {
                before = Count.of(unstable + (growsLeft ? 1 : 0));
                after = Count.of(unstable + (growsRight ? 1 : 0));
            }
        } else if (fold) {
            // The constraints fold, and a mode may pass through infinity.
            before = new Count(Math.max(0, unstable - 1), unstable + 1);
            after = before;
        }
        boolean branches = !fold || kernel.size() > 1;
        List<Event> events = new ArrayList<>();
        if (fold) {
            events.add(new Event(BranchPoint.Kind.FOLD, 0));
        }
        if (branches) {
            events.add(new Event(BranchPoint.Kind.BRANCH, 0));
        }
        Critical critical = new Critical(events, kernel, zeros.size(), true, undamped);
        return new Sample(
                branches ? root.point() : corrected(root.point()), spectrum, unstable, before, after, critical);
    }

    /**
     * Returns whether the mode that is steady at a turn grows before or after it. A fast mode soon passes slow ones and mixes
     * with them, so it is sought nearer and nearer to the turn until it is recognised.
     */
    private boolean grows(Point from, Point to, boolean before, Mode zero, boolean undamped) throws StepFailure {
        double[] beside = (before ? from : to).z();
        if (undamped) {
            Mode mode = stability.at(beside, scales).nearest(0).findFirst().orElse(zero);
            return Math.abs(mode.re()) > Math.abs(mode.im());
        }
        HermiteSegment segment = new HermiteSegment(from, to, scales);
        for (double part = 1; ; part /= 8) {
            double[] z =
                    part == 1 ? beside : segment.at(before ? 1 - part : part).z();
            Mode mode = zero.im() == 0
                    ? stability.follow(z, zero, scales, 0)
                    : stability.at(z, scales).nearest(0).findFirst().orElse(zero);
            if (zero.im() != 0
                    || mode.overlap(zero) > RECOGNISED
                    || Math.abs(mode.re()) < reach(false)
                    || part < NEAREST_SIDE) {
                return mode.re() > 0;
            }
        }
    }

    /**
     * Returns the point at which the mode of a rank is neutral, though none is at a and b. If it lies on one side of the axis at both, it
     * only touches the axis, at the vertex of a parabola through its three rates.
     */
    Sample touch(Sample a, Sample neutral, Sample b, int rank) throws StepFailure {
        Point point = neutral.point();
        double left = a.spectrum().rateOf(rank) - neutral.spectrum().rateOf(rank);
        double right = b.spectrum().rateOf(rank) - neutral.spectrum().rateOf(rank);
        double s = scales.distance(a.z(), point.z()) / scales.distance(a.z(), b.z());
        double vertex = s + (left * (1 - s) * (1 - s) - right * s * s) / (2 * (left * (1 - s) + right * s));
        if (left * right > 0 && vertex > 0 && vertex < 1) {
            point = new HermiteSegment(a.point(), b.point(), scales).at(vertex);
        }
        Sample sample = crossing(
                point,
                stability.at(point.z(), scales),
                neutral.spectrum().modes().get(rank),
                false,
                false);
        Count open = new Count(
                sample.unstable(),
                Math.max(sample.before().most(), sample.after().most()));
        return new Sample(sample.point(), sample.spectrum(), sample.unstable(), open, open, sample.critical());
    }

    /** Returns whether following the mode of a rank is the cheaper way to its crossing. */
    boolean canFollow(Sample a, Sample b, int rank) {
        return stability.followsModes()
                && !scales.ringing()
                && !a.isUndamped()
                && !b.isUndamped()
                && Double.isFinite(a.spectrum().rateOf(rank) + b.spectrum().rateOf(rank));
    }

    /** Returns where a mode crosses the axis, by following that mode alone. */
    Sample crossingOfOneMode(Sample a, Mode left, Sample b, Mode right) throws StepFailure {
        Mode[] latest = {Math.abs(left.re()) < Math.abs(right.re()) ? left : right};
        Locator.Probe probe = (point, accurate) -> {
            Mode near = latest[0];
            double frequency = Math.abs(near.im()) > near.error() ? near.im() : 0;
            double[] real = frequency == 0 ? kernel(List.of(near)).getFirst() : near.real();
            Mode guess = new Mode(0, frequency, near.error(), real, near.imaginary());
            latest[0] = stability.follow(point.z(), guess, scales, accurate ? 0 : ROUGH_PROBE);
            return latest[0].re();
        };
        Locator.Root root =
                locator.locate(a.point(), left.re(), b.point(), right.re(), probe, CROSSING_MARGIN * step, tolerance());
        if (Math.abs(latest[0].re()) <= reach(false)) {
            Sample sample =
                    crossing(root.point(), stability.at(root.point().z(), scales), latest[0], left.re() > 0, false);
            if (sample.isCritical(sample.unstable())) {
                return sample;
            }
        }
        throw ModeEquations.lost();
    }

    /** Returns where a mode on the imaginary axis passes through zero, and stays on the axis. */
    Sample reversal(Sample a, Mode left, Sample b, Mode right) throws StepFailure {
        Locator.Probe probe = (point, _) ->
                stability.at(point.z(), scales).mostLike(left).orElse(left).im();
        Point root = locator.locate(
                        a.point(), left.im(), b.point(), right.im(), probe, CROSSING_MARGIN * step, tolerance())
                .point();
        Spectrum spectrum = stability.at(root.z(), scales);
        List<Mode> zeros = spectrum.within(reach(false));
        if (zeros.isEmpty()) {
            throw ModeEquations.lost();
        }
        int unstable = growingBeside(spectrum, zeros);
        Critical critical =
                new Critical(List.of(new Event(BranchPoint.Kind.BRANCH, 0)), kernel(zeros), zeros.size(), false, true);
        return new Sample(root, spectrum, unstable, Count.of(unstable), Count.of(unstable), critical);
    }

    /** Returns where the number of growing modes passes a rank, from whole spectra. */
    Sample crossingOfRank(Sample a, Sample b, int rank) throws StepFailure {
        boolean undamped = a.isUndamped() || b.isUndamped();
        boolean falling = rank < a.after().least();
        Mode[] growing = {(falling ? a : b).spectrum().modes().get(rank)};
        Locator.Probe probe = (point, _) -> {
            Spectrum spectrum = stability.at(point.z(), scales);
            growing[0] = rank < spectrum.growing() ? spectrum.modes().get(rank) : growing[0];
            return test(spectrum, rank, undamped, growing[0]);
        };
        Locator.Root root = locator.locate(
                a.point(),
                test(a.spectrum(), rank, undamped, growing[0]),
                b.point(),
                test(b.spectrum(), rank, undamped, growing[0]),
                probe,
                CROSSING_MARGIN * step,
                tolerance());
        Spectrum spectrum = stability.at(root.point().z(), scales);
        Mode located = rank < spectrum.modes().size() && !undamped
                ? spectrum.modes().get(rank)
                : spectrum.nearest(growing[0].im())
                        .filter(_ -> undamped)
                        .findFirst()
                        .orElse(growing[0]);
        Sample sample = crossing(root.point(), spectrum, located, falling, undamped);
        if (Math.abs(located.re()) <= Math.max(reach(undamped), located.error())
                && sample.isCritical(sample.unstable())) {
            return sample;
        }
        // The mode has passed through infinity, where a constraint is singular.
        int unstable = spectrum.growing();
        Count before = falling ? a.after() : new Count(a.after().least(), rank);
        Count after = new Count(
                Math.min(rank, b.before().least()),
                Math.max(rank + 1, b.before().most()));
        Critical nothing = new Critical(List.of(), List.of(), 0, false, undamped);
        return new Sample(root.point(), spectrum, unstable, before, after, nothing);
    }

    /** Without damping, the test is the square of half the difference of the two eigenvalues that meet. */
    private static double test(Spectrum spectrum, int rank, boolean undamped, Mode growing) {
        if (!undamped) {
            return spectrum.rateOf(rank);
        }
        List<Mode> pair = spectrum.nearest(growing.im()).limit(2).toList();
        // Rounding moves two eigenvalues that are about to meet off the axis, but by far less than their distance.
        double doubt = Math.max(
                rank < spectrum.growing() ? spectrum.rateOf(rank) : 0,
                pair.isEmpty() ? 0 : pair.getFirst().error());
        boolean apart = pair.size() == 2 && pair.getFirst().distance(pair.getLast()) > 100 * doubt;
        if (rank < spectrum.growing() && !apart) {
            return Math.pow(spectrum.rateOf(rank), 2);
        }
        return apart ? -Math.pow(pair.getFirst().distance(pair.getLast()) / 2, 2) : Double.NEGATIVE_INFINITY;
    }

    private Sample crossing(Point point, Spectrum spectrum, Mode located, boolean falling, boolean undamped) {
        double reach = reach(undamped);
        double onAxis = Math.max(SURELY_ON_THE_AXIS * reach, 10 * Math.min(reach, Math.abs(located.re())));
        List<Mode> modes = spectrum.modes().stream()
                .filter(mode -> undamped
                        ? Math.hypot(mode.re(), Math.abs(mode.im()) - Math.abs(located.im())) <= reach
                        : Math.abs(mode.re()) <= Math.max(onAxis, mode.error()))
                .toList();
        List<Mode> zeros =
                modes.stream().filter(mode -> Math.abs(mode.im()) <= reach).toList();
        List<Event> events = new ArrayList<>();
        if (!zeros.isEmpty()) {
            events.add(new Event(BranchPoint.Kind.BRANCH, 0));
        }
        for (Mode mode : stability.operators().equations().hasDynamics() ? modes : List.<Mode>of()) {
            if (mode.im() > reach
                    && events.stream()
                            .noneMatch(e -> Math.abs(e.frequency() - mode.im()) <= 2 * reach && e.frequency() > 0)) {
                events.add(new Event(BranchPoint.Kind.HOPF, undamped ? meanFrequency(modes) : mode.im()));
            }
        }
        int unstable = growingBeside(spectrum, modes);
        Count open = new Count(unstable, unstable + modes.size());
        boolean simple = !undamped && modes.size() == (zeros.isEmpty() ? 2 : 1);
        Count before = simple ? Count.of(falling ? open.most() : unstable) : open;
        Count after = simple ? Count.of(falling ? unstable : open.most()) : open;
        Critical critical = new Critical(events, kernel(zeros), modes.size(), false, undamped);
        return new Sample(zeros.isEmpty() ? corrected(point) : point, spectrum, unstable, before, after, critical);
    }

    /** Two frequencies that meet are each off by a square root, but their mean is not. */
    private static double meanFrequency(List<Mode> modes) {
        return modes.stream().mapToDouble(mode -> Math.abs(mode.im())).average().orElse(0);
    }

    /** Where no other branch crosses, one more correction removes the error of the cubic. */
    private Point corrected(Point point) {
        try {
            Point better = locator.corrector().across(point, scales);
            return scales.distance(better.z(), point.z()) < LARGEST_REPAIR
                    ? new Point(better.z(), point.tangent())
                    : point;
        } catch (StepFailure degenerate) {
            return point;
        }
    }

    private double tolerance() {
        return stability.followsModes() ? FOLLOWED_ZERO : Tolerances.ELIMINATION_NOISE;
    }

    private double reach(boolean undamped) {
        return (undamped ? UNDAMPED_REACH : REACH) * scales.rate();
    }

    private static int growingBeside(Spectrum spectrum, List<Mode> critical) {
        return spectrum.growing() - (int) critical.stream().filter(Mode::grows).count();
    }

    private static List<double[]> kernel(List<Mode> zeros) {
        List<double[]> parts = new ArrayList<>();
        for (Mode mode : zeros) {
            parts.add(mode.real());
            parts.add(mode.imaginary());
        }
        parts.sort(Comparator.comparingDouble(part -> -Vectors.norm(part)));
        return GramSchmidt.REAL.basis(parts, PARALLEL);
    }
}

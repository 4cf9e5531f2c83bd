package dev.lobatto.branch.trace;

import dev.lobatto.linalg.krylov.Vectors;

/**
 * Finds where a test function vanishes between two points of a branch. Newton's method is singular at a branch point, so it
 * is never used near the zero. It only closes in from both sides to a small margin, and within the margin the cubic through
 * the last two points stands for the branch, with an error near rounding.
 */
record Locator(Corrector corrector, Scales scales) {
    private static final int MOST_TRIALS = 100;

    /** Nearer than this to a branch point, the corrections of Newton's method are rounding. */
    private static final double LEAST_MARGIN = 2e-6;

    /** A located point that misses the equations by more than this lies between two branches that do not meet. */
    private static final double LARGEST_MISS = 1e-8;

    /** A solution within this part of a step from the cubic lies on its branch. */
    private static final double SAME_BRANCH = 1e-2;

    /** The margin around a given value of the parameter, as a part of the step. */
    private static final double VALUE_MARGIN = 1e-3;

    /** A test function. */
    interface Probe {
        /** Returns the value; if it need not be accurate, eight digits are enough. */
        double at(Point point, boolean accurate) throws StepFailure;
    }

    /** A zero, between two points that were corrected. */
    record Root(Point point, Point left, Point right) {}

    /** Returns the point of the branch at a fraction of the way between two others. */
    Point between(Point a, Point b, double fraction) throws StepFailure {
        HermiteSegment segment = new HermiteSegment(a, b, scales);
        Point guess = segment.at(fraction);
        Point point = corrector.across(guess, scales);
        if (scales.distance(point.z(), guess.z()) > 0.1 * segment.length()
                || scales.angle(point.tangent(), guess.tangent()) > 0.3) {
            throw StepFailure.recoverable("the step jumps to another branch");
        }
        return point;
    }

    /** Locates a zero to a tolerance in length, given values of opposite signs at the ends. */
    Root locate(Point a, double atA, Point b, double atB, Probe probe, double wantedMargin, double tolerance)
            throws StepFailure {
        double margin = Math.max(wantedMargin, LEAST_MARGIN);
        double[] axis = scales.unit(Vectors.plus(b.z(), -1, a.z()));
        Bracket outer = new Bracket(0, atA, scales.distance(a.z(), b.z()), atB);
        Point[] ends = {a, b};
        double[] values = {atA, atB};
        for (int trial = 0; outer.right() - outer.left() > 3 * margin; trial++) {
            double width = outer.right() - outer.left();
            double guess = outer.guess() - outer.left();
            Point point = between(ends[0], ends[1], (guess > width / 2 ? guess - margin : guess + margin) / width);
            double position = scales.dot(axis, Vectors.plus(point.z(), -1, a.z()));
            if (trial == MOST_TRIALS || !(position > outer.left() && position < outer.right())) {
                throw StepFailure.recoverable("a special point cannot be located");
            }
            double value = probe.at(point, false);
            int end = outer.narrow(position, value) ? 0 : 1;
            ends[end] = point;
            values[end] = value;
        }
        HermiteSegment segment = new HermiteSegment(ends[0], ends[1], scales);
        Bracket inner = new Bracket(0, values[0], 1, values[1]);
        for (int trial = 0; trial < MOST_TRIALS && !inner.isSettled(tolerance / segment.length()); trial++) {
            double fraction = inner.guess();
            inner.narrow(fraction, probe.at(segment.at(fraction), true));
        }
        Point root = segment.at(inner.best());
        if (!(corrector.miss(root.z(), scales) <= LARGEST_MISS)) {
            throw StepFailure.recoverable("the step jumps to another branch");
        }
        return new Root(root, ends[0], ends[1]);
    }

    /** Returns the solution at a value of the parameter between two points, with no turn between them. */
    double[] atParameter(Point a, Point b, double value) throws StepFailure {
        HermiteSegment segment = new HermiteSegment(a, b, scales);
        Point guess = segment.at(Bracket.zeroOf(s -> (s == 1 ? b.parameter() : segment.parameter(s)) - value));
        try {
            double[] z = corrector.atParameter(withParameter(guess.z(), value), scales);
            if (scales.distance(z, guess.z()) < SAME_BRANCH * segment.length()) {
                return z;
            }
        } catch (StepFailure nearASingularPoint) {
            // The search along the branch below does not mind one.
        }
        Probe probe = (point, _) -> point.parameter() - value;
        Root root = locate(
                a,
                a.parameter() - value,
                b,
                b.parameter() - value,
                probe,
                VALUE_MARGIN * segment.length(),
                Bracket.FINEST);
        return withParameter(root.point.z(), value);
    }

    static double[] withParameter(double[] z, double value) {
        double[] moved = z.clone();
        moved[z.length - 1] = value;
        return moved;
    }
}

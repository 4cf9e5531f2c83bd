package dev.lobatto.branch.trace;

import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.problem.Continuation;
import java.util.List;
import java.util.Optional;

/**
 * One step of pseudo-arclength continuation: a parabola predicts, Newton's method corrects in the plane normal to it, and
 * the angle through which the tangent turns sets the length of the next step.
 */
final class ArclengthStepper {
    /**
     * A step that succeeded.
     *
     * @param samples from its start to its end, with all special points
     * @param next the length of the next step
     * @param straight whether only the limit on its length kept it from being much longer
     */
    record Step(List<Sample> samples, double next, boolean straight) {}

    private final PointSolvers solvers;
    private final Continuation job;
    private final double longest;
    private final double angle;

    /** Where points are cheap, there are enough of them to draw a smooth curve. */
    ArclengthStepper(PointSolvers solvers, Continuation job) {
        this.solvers = solvers;
        this.job = job;
        boolean tiny = solvers.equations().size() <= 32;
        boolean large = solvers.stability().followsModes();
        this.longest = tiny ? 0.0203 : large ? 0.101 : 0.0407;
        this.angle = tiny ? 0.06 : large ? 0.2 : 0.1;
    }

    double firstStep() {
        return longest / 3;
    }

    Step from(Diagram.Front front) throws StepFailure {
        Scales scales = front.scales();
        Sample last = front.last();
        Point given = front.next();
        Sample end = given == null ? advance(front) : sample(last, given, scales);
        double bend = bend(last.point(), end.point(), scales);
        double factor = bend < angle / 2 ? 2 : Math.max(0.5, angle / bend);
        double length = given == null ? front.step() : scales.distance(last.z(), given.z());
        return new Step(
                BifurcationDetector.scan(solvers, scales, front.earlier(), last, end),
                Math.min(longest, factor * length),
                bend < angle / 8 && length > longest / 2);
    }

    private Sample advance(Diagram.Front front) throws StepFailure {
        Scales scales = front.scales();
        Sample last = front.last();
        Point guess = predict(front, front.step());
        double bound = Math.clamp(guess.parameter(), job.from(), job.to());
        if (bound != guess.parameter() && bound != last.parameter()) {
            // The equations may not exist beyond the range, so the step lands on its end unless that is singular.
            double part = Bracket.zeroOf(s -> predict(front, s * front.step()).parameter() - bound);
            Point near = predict(front, part * front.step());
            try {
                double[] z = solvers.corrector().atParameter(Locator.withParameter(near.z(), bound), scales);
                Sample landed = sample(
                        last,
                        checked(last, solvers.corrector().withTangent(new Point(z, near.tangent()), scales), scales),
                        scales);
                if (last.isUndamped() || !landed.isUndamped()) {
                    return landed;
                }
            } catch (StepFailure failure) {
                if (failure.isFatal()) {
                    throw failure;
                }
            }
        }
        return sample(last, checked(last, solvers.corrector().across(guess, scales), scales), scales);
    }

    private static Point predict(Diagram.Front front, double length) {
        Scales scales = front.scales();
        Sample earlier = front.earlier();
        double[] z = front.last().z();
        double[] tangent = scales.unit(front.last().point().tangent());
        double back = earlier == null ? 0 : scales.distance(earlier.z(), z);
        if (earlier == null || back < 0.05 * front.step()) {
            return new Point(Vectors.plus(z, length, tangent), tangent);
        }
        double[] turn = Vectors.plus(tangent, -1, scales.unit(earlier.point().tangent()));
        return new Point(
                Vectors.plus(z, length, Vectors.plus(tangent, length / back / 2, turn)),
                Vectors.plus(tangent, length / back, turn));
    }

    private Point checked(Sample last, Point point, Scales scales) throws StepFailure {
        if (!(bend(last.point(), point, scales) <= 2.2 * angle)) {
            throw StepFailure.recoverable("it has a corner");
        }
        return point;
    }

    /** Returns the angle between the tangents, or more if the chord does not run between them. */
    private static double bend(Point a, Point b, Scales scales) {
        double[] mean = Vectors.plus(scales.unit(a.tangent()), 1, scales.unit(b.tangent()));
        return Math.max(scales.angle(a.tangent(), b.tangent()), 4 * scales.angle(mean, Vectors.plus(b.z(), -1, a.z())));
    }

    private Sample sample(Sample last, Point point, Scales scales) throws StepFailure {
        Equations equations = solvers.equations();
        Optional<String> flaw = equations.flaw(point.z(), scales.state());
        if (flaw.isPresent()) {
            throw StepFailure.fatal(flaw.get());
        } else if (!equations.resolves(point.z(), scales.state()) && equations.resolves(last.z(), scales.state())) {
            throw StepFailure.fatal("its solutions are no longer resolved; raise n to follow it further");
        }
        return Sample.regular(point, solvers.stability().at(point.z(), scales));
    }
}

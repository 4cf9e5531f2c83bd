package dev.lobatto.branch.trace;

import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.problem.Continuation;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The first point of a diagram.
 *
 * @param solution at the given parameter
 * @param sample the same, or a point close by if the solution is itself a special point
 */
record StartingPoint(double[] solution, Sample sample, Scales scales) {

    /** The step off a singular start. It is no round number, which might be special too. */
    private static final double NUDGE = 1.37e-3;

    /** Units are found this part of the way to the farther end of the range, since terms often vanish at the start. */
    private static final double INWARDS = 0.137;

    /** An eigenvalue below this part of the leading ones makes the start singular. Undamped ones are 100 times less sure. */
    private static final double STEADY_MODE = 1e-8;

    /** A state that would move by less than this part over the range shows only the error of its tangent. */
    private static final double AT_REST = 1e-9;

    /** Solves from a guess of the plain equations, gives them units, and finds the tangent and the scales in those. */
    static StartingPoint from(PointSolvers solvers, ScaledEquations equations, double[] guess, Continuation job)
            throws StepFailure {
        Scales rough = new Scales(1, job.to() - job.from(), 1);
        double rate = balance(solvers, equations, guess, job);
        double[] z =
                solvers.corrector().fromAfar(equations.scaled(guess), rough.withRate(1e-2 * rate), solvers.heartbeat());
        double[] solution = equations.unscaled(z);
        if (!Arrays.equals(solution, guess)) {
            double[] clean = z.clone();
            for (int i = 0; i < z.length - 1; i++) {
                clean[i] = Math.abs(z[i]) < Balancing.VANISHED ? 0 : z[i];
            }
            rate = balance(solvers, equations, equations.unscaled(clean), job);
            if (!Arrays.equals(z, equations.scaled(solution))) {
                z = solvers.corrector()
                        .fromAfar(equations.scaled(solution), rough.withRate(1e-2 * rate), solvers.heartbeat());
            }
        }
        double size = Point.stateNorm(z);
        Scales scales = rough.withState(size > 0 ? size : 1).withRate(rate);
        Optional<String> flaw = solvers.equations().flaw(z, scales.state());
        if (flaw.isPresent()) {
            throw StepFailure.fatal(flaw.get());
        }
        Spectrum spectrum = solvers.stability().calibrated(z, scales);
        scales = scales.withRate(spectrum.rate());
        if (solvers.stability().rings(z, scales)) {
            scales = scales.withRinging(true);
            spectrum = solvers.stability().at(z, scales);
        }
        scales = scales.withUndamped(spectrum.hasNeutral());
        double[] upwards = Point.place(new double[z.length - 1], 1);
        List<Mode> zeros = steadyModes(spectrum, scales);
        Sample sample = zeros.isEmpty()
                ? Sample.regular(solvers.corrector().withTangent(new Point(z, upwards), scales), spectrum)
                : beside(solvers, z, zeros.getFirst(), scales, job);
        scales = scales.withState(stateScale(sample.point(), size, scales));
        return new StartingPoint(z, sample, solvers.fitted(scales, z));
    }

    private static double balance(PointSolvers solvers, ScaledEquations equations, double[] z, Continuation job) {
        solvers.heartbeat().run();
        double value = z[z.length - 1];
        double farther = value - job.from() > job.to() - value ? job.from() : job.to();
        return Balancing.balance(
                equations,
                Locator.withParameter(z, value + INWARDS * (farther - value)),
                !solvers.linearization().isDirect());
    }

    private static List<Mode> steadyModes(Spectrum spectrum, Scales scales) {
        return spectrum.within(
                (spectrum.modes().stream().filter(Mode::isNeutral).count() > 1 ? 100 : 1)
                        * STEADY_MODE
                        * scales.rate());
    }

    /** Moves off a singular point: along the parameter if the branch goes that way, and otherwise along the mode. */
    private static Sample beside(PointSolvers solvers, double[] z, Mode mode, Scales scales, Continuation job)
            throws StepFailure {
        double inwards = z[z.length - 1] < (job.from() + job.to()) / 2 ? 1 : -1;
        for (double[] along : List.of(Point.place(new double[z.length - 1], inwards), Point.place(mode.real(), 0))) {
            try {
                double[] direction = scales.unit(along);
                Point point =
                        solvers.corrector().across(new Point(Vectors.plus(z, NUDGE, direction), direction), scales);
                Spectrum spectrum = solvers.stability().at(point.z(), scales);
                if (steadyModes(spectrum, scales).isEmpty() && scales.distance(z, point.z()) < 0.1) {
                    return Sample.regular(point.slope(scales) < 0 ? point.reversed() : point, spectrum);
                }
            } catch (StepFailure failure) {
                if (failure.isFatal()) {
                    throw failure;
                }
            }
        }
        throw StepFailure.fatal("the solutions are not isolated, since the Jacobian stays singular. If something is"
                + " conserved or can be shifted freely, add a condition that fixes it, such as \"mean(u) = 0\"");
    }

    /** The state is measured by how far it would move over the range, unless its own size says less. */
    private static double stateScale(Point point, double size, Scales scales) {
        double[] tangent = point.tangent();
        double reach = Point.stateNorm(tangent) / Math.abs(tangent[tangent.length - 1]) * scales.parameter();
        if (!(reach > AT_REST * scales.state())) {
            return scales.state();
        }
        return size > 0 ? Math.clamp(reach, 0.05 * Math.min(size, Balancing.LATITUDE), size) : Math.min(reach, 1);
    }
}

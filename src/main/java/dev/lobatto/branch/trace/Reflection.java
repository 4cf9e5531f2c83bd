package dev.lobatto.branch.trace;

import dev.lobatto.field.series.Decay;
import dev.lobatto.problem.BranchPoint;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A symmetry that changes the signs of some unknowns. Most pitchforks come from one, and the mirror image of an arc that has
 * been traced costs nothing.
 *
 * @param signs 1 or -1 for each entry of the state
 */
record Reflection(double[] signs) {
    /** These three pick the candidates, whose departures agree only as well as a branch point is known. */
    private static final double SAME_PARAMETER = 1e-8;

    private static final double SAME_PLACE = 1e-4;
    private static final double SAME_DIRECTION = 0.01;

    /** Rows that a symmetry relates differ by rounding alone, which high derivatives amplify. */
    private static final double SAME_ROWS = 1e-9;

    /** An image that misses the equations by no more than this is a solution. */
    private static final double CONVERGED_MISS = 1e-10;

    /** Returns a reflection that carries a finished arc into the one that a front is about to trace. */
    static Optional<Reflection> between(PointSolvers solvers, Diagram.Arc source, Diagram.Front front) {
        Scales scales = front.scales();
        Point from = source.departure();
        Point to = front.last().point();
        if (Math.abs(from.parameter() - to.parameter()) > SAME_PARAMETER * scales.parameter()
                || source.points().size() < 2) {
            return Optional.empty();
        }
        List<CurvePoint> points = source.points();
        return solvers.equations()
                .reflections()
                .map(Reflection::new)
                .filter(mirror -> scales.distance(mirror.of(from.z()), to.z()) < SAME_PLACE)
                .filter(mirror -> scales.angle(mirror.of(from.tangent()), to.tangent()) < SAME_DIRECTION)
                .filter(mirror -> Stream.of(points.get(1), points.get(points.size() / 2), points.getLast())
                        .allMatch(point -> mirror.holdsAt(solvers, point.z(), scales)))
                .findFirst();
    }

    /** The image must be a solution with the same modes, so its operators must give the same rows but for their signs. */
    private boolean holdsAt(PointSolvers solvers, double[] z, Scales scales) {
        if (!(solvers.corrector().miss(of(z), scales)
                <= CONVERGED_MISS + 10 * solvers.corrector().miss(z, scales))) {
            return false;
        }
        Linearization at = solvers.linearization();
        int n = signs.length;
        double[] v = new double[n];
        double[] rows = new double[n];
        double[] mirrored = new double[n];
        at.moveTo(z, scales);
        at.inverse(scales.rate()).apply(new SplittableRandom(1).doubles(n, 1, 2).toArray(), v);
        at.shifted(scales.rate(), v, rows);
        at.moveTo(of(z), scales);
        at.shifted(scales.rate(), of(v), mirrored);
        double level = SAME_ROWS * Decay.largest(rows, 0);
        return IntStream.range(0, n).allMatch(i -> Math.abs(Math.abs(rows[i]) - Math.abs(mirrored[i])) <= level);
    }

    /** Returns the image of a state, which may be followed by the parameter, or be empty. */
    double[] of(double[] vector) {
        double[] image = vector.clone();
        for (int i = 0; i < Math.min(signs.length, image.length); i++) {
            image[i] = signs[i] * image[i] + 0.0;
        }
        return image;
    }

    CurvePoint of(CurvePoint point, BranchPoint.Kind kind) {
        return new CurvePoint(of(point.z()), kind, point.unstable(), point.frequency(), of(point.mode()));
    }

    Sample of(Sample sample) {
        Spectrum spectrum = sample.spectrum();
        List<Mode> modes = spectrum.modes().stream()
                .map(mode -> new Mode(mode.re(), mode.im(), mode.error(), of(mode.real()), of(mode.imaginary())))
                .toList();
        Sample.Critical critical = sample.critical();
        return new Sample(
                new Point(of(sample.z()), of(sample.point().tangent())),
                new Spectrum(modes, spectrum.rate(), spectrum.certain()),
                sample.unstable(),
                sample.before(),
                sample.after(),
                critical == null
                        ? null
                        : new Sample.Critical(
                                critical.events(),
                                critical.kernel().stream().map(this::of).toList(),
                                critical.modes(),
                                critical.turning(),
                                critical.undamped()));
    }
}

package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Grid;
import dev.lobatto.discrete.grid.Refinement.Trust;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.field.series.Domain;
import dev.lobatto.numerics.Tolerances;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An integral in a report, with those inside it. If the usual rules are not exact, they are compared with coarser ones. If
 * that does not settle it, the rules adapt; and where that is too dear, they double for as long as it is affordable.
 */
final class ConvergedIntegral implements Source {
    /** An adaptive rule may evaluate its integrand this often, if it has inner ones; alone it gets a sixteenth. */
    private static final long MOST_EVALUATIONS = 1 << 21;

    /** With more coefficients than this in two dimensions, it costs too much to sum them for every line. */
    private static final int MOST_FOR_LINES = 1 << 14;

    /** Rules double until they have about this many points in all, or so many times. */
    private static final double MOST_POINTS = 1 << 22;

    private static final int HIGHEST_LEVEL = 4;

    /** An error below this share of the scale is not worth rules of twice the points. */
    private static final double SETTLED = 1e-10;

    /** One way to take the integral. */
    private record Rule(Refinement refinement, Source source, double[] values) {}

    private final Discretization on;
    private final List<Grid> grids;
    private final Expr node;
    private final Sources.Target target;
    private final ConvergedNumbers reports;
    private final int count;
    private final Map<Integer, Rule> levels = new HashMap<>();
    private @Nullable Rule adaptive;
    private @Nullable Rule magnitude;

    // For each lane: the integral of the rounding scale, and the error of what the target holds, as a share of that.
    private final double[] scales;
    private final double[] errors;

    /** The lanes in which an adaptive rule has ended of its own accord, so that no fixed one knows better. */
    private final boolean[] adapted;

    ConvergedIntegral(Discretization on, List<Grid> grids, Expr node, Sources.Target target, ConvergedNumbers reports) {
        this.on = on;
        this.grids = grids;
        this.node = node;
        this.target = target;
        this.reports = reports;
        count = Domain.points(grids, node.axes()) * on.lanes();
        scales = new double[on.lanes()];
        errors = new double[on.lanes()];
        adapted = new boolean[on.lanes()];
    }

    @Override
    public void fill() {
        Rule usual = atLevel(0);
        System.arraycopy(usual.values, 0, target.array(), target.at(), count);
        Trust trust = usual.refinement.trust;
        if (trust == Trust.EXACT) {
            return;
        }
        measure();
        Arrays.fill(adapted, false);
        double[] coarse = atLevel(-1).values;
        Arrays.setAll(errors, lane -> distance(coarse, usual.values, 0, lane));
        double[] change = errors.clone();
        if (trust == Trust.ROUGH) {
            Arrays.fill(errors, Double.POSITIVE_INFINITY);
        }
        int span = AxisProfile.span(node.arguments().getFirst());
        int dimension = Integer.bitCount(span);
        if (isOpen(Tolerances.FULL_ACCURACY)
                && (dimension == 1 || (dimension == 2 && on.domain().size(span) <= MOST_FOR_LINES))) {
            adapt(dimension == 1 ? MOST_EVALUATIONS / 16 : MOST_EVALUATIONS);
        }
        double[] earlier = usual.values;
        double points = usual.refinement.work;
        for (int level = 1;
                level <= HIGHEST_LEVEL && isOpen(SETTLED) && Math.scalb(points, level * dimension) <= MOST_POINTS;
                level++) {
            double[] finer = atLevel(level).values;
            for (int lane = 0; lane < errors.length; lane++) {
                double step = distance(earlier, finer, 0, lane);
                offer(finer, trust == Trust.ROUGH ? Math.max(step, change[lane] / 4) : step, lane, SETTLED);
                change[lane] = step;
            }
            earlier = finer;
        }
        for (int lane = 0; lane < errors.length; lane++) {
            double error = Double.isInfinite(errors[lane]) ? change[lane] : errors[lane];
            reports.note(node, lane, error, distance(usual.values, target.array(), target.at(), lane));
        }
    }

    private boolean isOpen(double tolerance) {
        return IntStream.range(0, errors.length).anyMatch(lane -> errors[lane] > tolerance && !adapted[lane]);
    }

    /** Takes values for a lane that has not met a tolerance, if their error is less. So no lane depends on another. */
    private void offer(double[] values, double error, int lane, double tolerance) {
        if (errors[lane] > tolerance && !adapted[lane] && error < errors[lane] && Double.isFinite(values[lane])) {
            errors[lane] = error;
            for (int at = lane; at < count; at += errors.length) {
                target.array()[target.at() + at] = values[at];
            }
        }
    }

    private double distance(double[] first, double[] second, int from, int lane) {
        double largest = 0;
        for (int at = lane; at < count; at += errors.length) {
            largest = Math.max(largest, Math.abs(first[at] - second[from + at]));
        }
        return largest == 0 ? 0 : largest / Math.max(scales[lane], Double.MIN_NORMAL);
    }

    private void measure() {
        if (magnitude == null) {
            Refinement coarse = new Refinement(reports, true, -1, false);
            coarse.ofMagnitude = true;
            magnitude = plan(coarse);
        }
        run(magnitude);
        Arrays.fill(scales, 0);
        for (int at = 0; at < count; at++) {
            scales[at % scales.length] = Math.max(scales[at % scales.length], magnitude.values[at]);
        }
    }

    private Rule atLevel(int level) {
        return run(levels.computeIfAbsent(level, _ -> plan(new Refinement(reports, true, level, false))));
    }

    private void adapt(long evaluations) {
        adaptive = adaptive == null ? plan(new Refinement(reports, true, 0, true)) : adaptive;
        Refinement refinement = adaptive.refinement;
        refinement.allow(evaluations, errors.length);
        if (adaptive.source instanceof AdaptiveIntegral outermost) {
            System.arraycopy(scales, 0, outermost.scales, 0, scales.length);
        }
        run(adaptive);
        for (int lane = 0; lane < errors.length; lane++) {
            offer(adaptive.values, refinement.shortfall(lane), lane, Tolerances.FULL_ACCURACY);
            adapted[lane] = refinement.budget[lane] > 0 && Double.isFinite(adaptive.values[lane]);
        }
    }

    private Rule plan(Refinement refinement) {
        Sources.Target own = new Sources.Target(new double[count], 0, node.axes());
        return new Rule(
                refinement, Sources.alongAxis(on, grids, node, own, GridProgram.FROZEN, refinement), own.array());
    }

    private static Rule run(Rule rule) {
        rule.refinement.trust = Trust.EXACT;
        rule.refinement.work = 0;
        rule.source.freeze();
        rule.source.fill();
        return rule;
    }
}

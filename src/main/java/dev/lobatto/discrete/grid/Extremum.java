package dev.lobatto.discrete.grid;

import dev.lobatto.basis.Quadrature;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.interval.Panels;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Raises the largest value of an expression on the grid to its largest value anywhere. The expression is sampled finely
 * enough to show every peak, those of narrow weights included, and a {@link Climb} starts from each that could be the highest.
 */
final class Extremum implements Source {
    private static final int START = GridProgram.START;

    /** The samples are this many times as dense as the grid at most, and about this many in all. */
    private static final int OVERSAMPLING = 4;

    private static final double MOST_SAMPLES = 1 << 21;

    /** The climbs of a search may together sum about this many coefficients for each point of their patches. */
    private static final int MOST_WORK = 1 << 20;

    private static final int FEWEST_CLIMBS = 8;
    private static final int MOST_CLIMBS = 1024;

    /** A climb stays this share of the range from a pole, which would magnify the rounding of what cancels it. */
    private static final double CLEAR_OF_POLE = 1e-6;

    /** A rise of this many roundings is not worth climbing for. */
    private static final double ROUNDINGS = 4;

    private final Discretization on;
    private final Expr expression;
    private final Sources.Target target;
    private final Source onGrid;
    private final Refinement refinement;
    private final boolean timed;
    private final int lanes;
    private final int[] axes;
    private final double[] low;
    private final double[] high;
    private final WeightPanels[] weights;
    private final MovableGrid[] patchGrids;
    private final GridProgram patch;
    private final double[] values;
    private final Climb[] climbs;
    private final int[] ranks;
    private final double[] noises;

    // The samples: their points along each axis as [point][lane], and for each lane its peaks and the poles along each
    // axis.
    private final double[][] positions;
    private final PeakScan[] peaks;
    private final double[][][] poles;
    private List<Grid> sampled = List.of();
    private @Nullable GridProgram samples;

    /** Plans the search within the walls and the reach of some grids, on which {@code onGrid} has found the largest value. */
    Extremum(
            Discretization on,
            List<Grid> closed,
            Expr expression,
            Source onGrid,
            Sources.Target target,
            int live,
            Refinement refinement) {
        this.on = on;
        this.expression = expression;
        this.onGrid = onGrid;
        this.target = target;
        this.refinement = refinement;
        timed = (live & Expr.TIME) != 0;
        lanes = on.lanes();
        axes = StridedArray.members(expression.axes());
        low = new double[axes.length];
        high = new double[axes.length];
        weights = new WeightPanels[axes.length];
        patchGrids = new MovableGrid[axes.length];
        List<Grid> own = new ArrayList<>(closed);
        for (int i = 0; i < axes.length; i++) {
            Axis axis = on.domain().axis(axes[i]);
            double[] nodes = closed.get(axes[i]).nodes();
            boolean offAxis = nodes.length < axis.size();
            low[i] = offAxis || Double.isInfinite(axis.basis().from())
                    ? nodes[0]
                    : axis.basis().from();
            high[i] = axis.traits().isUnbounded()
                    ? nodes[nodes.length - 1]
                    : axis.basis().to();
            weights[i] = new WeightPanels(on, expression, axes[i]);
            patchGrids[i] = new MovableGrid(axis, 3, lanes);
            own.set(axes[i], patchGrids[i]);
        }
        patch = new GridProgram(
                on,
                own,
                expression.axes(),
                List.of(expression, RoundingScale.of(expression)),
                GridProgram.MOVING,
                refinement);
        values = new double[patch.count() / lanes];
        climbs = new Climb[lanes];
        Arrays.setAll(climbs, _ -> new Climb(low, high));
        ranks = new int[lanes];
        noises = new double[lanes];
        positions = new double[axes.length][];
        peaks = new PeakScan[lanes];
        poles = new double[lanes][axes.length][];
    }

    @Override
    public void freeze() {
        onGrid.freeze();
        update();
    }

    private void update() {
        boolean changed = false;
        for (WeightPanels each : weights) {
            changed |= each.update();
        }
        if (changed) {
            planSamples();
        }
    }

    private void planSamples() {
        double size = on.domain().size(expression.axes());
        int times = (int)
                Math.clamp(Math.pow(MOST_SAMPLES / size, 1.0 / axes.length), 1, axes.length == 1 ? OVERSAMPLING : 2);
        List<Grid> grids = on.domain().grids(Axis::grid);
        for (int i = 0; i < axes.length; i++) {
            // A function of a series may have more peaks than the series, and along one axis there is room to look.
            int denser = axes.length == 1 && !weights[i].profile.isSimple() && times == OVERSAMPLING ? 4 : 1;
            grids.set(
                    axes[i],
                    weights[i].share() <= 1
                            ? MovableGrid.finer(weights[i].axis, times * denser)
                            : onPanels(weights[i], denser));
        }
        if (samples == null
                || IntStream.of(axes)
                        .anyMatch(axis ->
                                grids.get(axis) instanceof MovableGrid || sampled.get(axis) instanceof MovableGrid)) {
            samples =
                    new GridProgram(on, grids, expression.axes(), List.of(expression), GridProgram.MOVING, refinement);
            sampled = grids;
        }
        int[] sizes = IntStream.of(axes).map(axis -> grids.get(axis).size()).toArray();
        Arrays.setAll(positions, i -> MovableGrid.positions(grids.get(axes[i]), lanes));
        for (int lane = 0; lane < lanes; lane++) {
            PeakScan scan =
                    new PeakScan(sizes, lanes, Math.clamp((long) (MOST_WORK / size), FEWEST_CLIMBS, MOST_CLIMBS));
            peaks[lane] = scan;
            for (int i = 0; i < axes.length; i++) {
                double previous = Double.NEGATIVE_INFINITY;
                for (int j = 0; j < sizes[i]; j++) {
                    double position = positions[i][j * lanes + lane];
                    scan.first[i] += position < low[i] ? 1 : 0;
                    scan.last[i] = position <= high[i] && position > previous ? j : scan.last[i];
                    previous = position;
                }
                poles[lane][i] = weights[i].of(lane).poles().stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray();
            }
        }
    }

    /** Returns Gauss points on the panels of each lane; with more axes, fewer on each. */
    private Grid onPanels(WeightPanels along, int denser) {
        double[][] nodes = new double[lanes][];
        for (int lane = 0; lane < lanes; lane++) {
            List<GaussPanel> panels = GaussPanel.cover(along, lane, denser);
            int each =
                    (int) Math.clamp(Math.pow(MOST_SAMPLES, 1.0 / axes.length) / panels.size(), 6, Panels.GAUSS_POINTS);
            nodes[lane] = Arrays.stream(GaussPanel.rule(panels, Quadrature.gauss(each, 0, 0))[0])
                    .distinct()
                    .toArray();
        }
        return MovableGrid.of(along.axis, List.of(nodes));
    }

    @Override
    public void fill() {
        onGrid.fill();
        if (timed) {
            update();
        }
        if (samples == null) {
            return;
        }
        samples.freeze();
        samples.run();
        patch.freeze();
        for (int lane = 0; lane < lanes; lane++) {
            peaks[lane].scan(samples.output(0), START + lane, target.array()[target.at() + lane]);
            ranks[lane] = 0;
            noises[lane] = 0;
        }
        while (placePatches()) {
            patch.run();
            for (int lane = 0; lane < lanes; lane++) {
                if (!climbs[lane].isOver()) {
                    advance(lane);
                }
            }
        }
    }

    /** Starts the next climb in each lane that has finished one, and returns whether any is under way. */
    private boolean placePatches() {
        boolean climbing = false;
        for (int lane = 0; lane < lanes; lane++) {
            Climb climb = climbs[lane];
            if (climb.isOver() && peaks[lane].hope(ranks[lane]) > target.array()[target.at() + lane] + noises[lane]) {
                begin(lane, ranks[lane]++);
            }
            climbing |= !climb.isOver();
            for (int i = 0; i < axes.length; i++) {
                for (int j = 0; j < 3; j++) {
                    patchGrids[i].positions[j * lanes + lane] = clearOfPoles(climb.position(i, j - 1), i, lane);
                }
            }
        }
        return climbing;
    }

    private void begin(int lane, int rank) {
        PeakScan scan = peaks[lane];
        for (int i = 0; i < axes.length; i++) {
            int j = scan.index(rank, i);
            double here = positions[i][j * lanes + lane];
            double below = j > scan.first[i] ? positions[i][(j - 1) * lanes + lane] : low[i];
            double above = j < scan.last[i] ? positions[i][(j + 1) * lanes + lane] : high[i];
            climbs[lane].place(i, here, Math.max(here - below, above - here) / 2);
        }
        climbs[lane].begin();
    }

    private double clearOfPoles(double position, int i, int lane) {
        for (double pole : poles[lane][i]) {
            double clearance = CLEAR_OF_POLE * weights[i].length();
            if (Math.abs(position - pole) < clearance) {
                return (position < pole && pole - clearance >= low[i]) || pole + clearance > high[i]
                        ? pole - clearance
                        : pole + clearance;
            }
        }
        return position;
    }

    private void advance(int lane) {
        for (int at = 0; at < values.length; at++) {
            values[at] = patch.output(0)[START + at * lanes + lane];
        }
        double scale = patch.output(1)[START + values.length / 2 * lanes + lane];
        noises[lane] = Double.isFinite(scale) ? ROUNDINGS * Tolerances.EPSILON * scale : 0;
        climbs[lane].advance(values, noises[lane]);
        target.array()[target.at() + lane] = Math.max(target.array()[target.at() + lane], climbs[lane].best());
        double highest = target.array()[target.at() + lane];
        if (peaks[lane].hope(ranks[lane] - 1) <= highest + noises[lane] || ceiling(noises[lane]) <= highest) {
            climbs[lane].abandon();
        }
    }

    /**
     * Returns how high a peak may be that the patch encloses, by the rule of {@link PeakScan}; otherwise infinity. With
     * more axes than one, a ridge could lead out of the patch.
     */
    private double ceiling(double noise) {
        boolean enclosed = axes.length == 1 && values[1] - Math.max(values[0], values[2]) > noise;
        return enclosed ? 2 * values[1] - Math.min(values[0], values[2]) : Double.POSITIVE_INFINITY;
    }
}

package dev.lobatto.discrete.grid;

import dev.lobatto.basis.Quadrature;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.interval.Panels;
import dev.lobatto.field.series.Domain;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An integral along one axis whose panels are split until it has converged, line by line and lane by lane. The error of a
 * panel is bounded by its length times the distance, at its two ends, between the integrand and the polynomial through its
 * Gauss points; so no jump can hide beside an edge. A panel is split where a switch crosses zero, or else in the middle.
 */
final class AdaptiveIntegral implements Source {
    private static final int START = GridProgram.START;
    private static final Quadrature GAUSS = Quadrature.gauss(Panels.GAUSS_POINTS, 0, 0);
    private static final double[] NODES = GAUSS.nodes();
    private static final double[] WEIGHTS = GAUSS.weights();

    /** The Lagrange polynomials of the nodes at 1. */
    private static final double[] AT_END = Arrays.stream(NODES)
            .map(own -> Arrays.stream(NODES).filter(x -> x != own).reduce(1, (p, x) -> p * (1 - x) / (own - x)))
            .toArray();

    /** The samples of a panel: its lower end, its nodes and its upper end. */
    private static final int SAMPLES = NODES.length + 2;

    private static final int PANELS_AT_ONCE = 4;

    /** An end is sampled this many doubles, or this share of the panel, inside: beyond the doubt about where a known jump is. */
    private static final double INSET_ULPS = 64;

    private static final double INSET_SHARE = 1e-14;

    /** With several axes, the bound on a panel's error is this share of the scale; the true error is far below it. */
    private static final double NESTED_TOLERANCE = 1e-10;

    /** A switch that comes near zero between samples is followed this many splits deep; rounding would lead on for ever. */
    private static final int DEEPEST_NEAR_MISS = 3;

    /** A split is at least this share of a gap from its samples; beside a double zero, secants would only creep. */
    private static final double LEAST_ADVANCE = 1e-3;

    /** A panel that has been sampled, or with the sum and the error of its parent, one that waits for that. */
    private record Part(GaussPanel panel, int depth, double sum, double error) {}

    private final Expr node;
    private final Sources.Target target;
    private final Refinement refinement;
    private final WeightPanels weights;
    private final MovableGrid points;
    private final GridProgram program;
    private final double tolerance;
    private final int lanes;
    private final int switches;

    /** For each free axis, the last first: where its points are, and where the line that is being integrated is. */
    private final List<double[]> places = new ArrayList<>();

    private final List<double[]> line = new ArrayList<>();
    private final List<List<GaussPanel>> covers = new ArrayList<>();
    private final int lines;

    /** For each lane, the least size that errors are measured against. */
    final double[] scales;

    private final Refinement.Shortfall shortfall;

    AdaptiveIntegral(Discretization on, List<Grid> grids, Expr node, Sources.Target target, Refinement refinement) {
        this.node = node;
        this.target = target;
        this.refinement = refinement;
        lanes = on.lanes();
        int index = ((Head.Integral) node.head()).axis();
        Expr integrand = node.arguments().getFirst();
        weights = new WeightPanels(on, integrand, index);
        points = new MovableGrid(weights.axis, PANELS_AT_ONCE * SAMPLES, lanes);
        List<Grid> own = new ArrayList<>(grids);
        own.set(index, points);
        for (int free : StridedArray.members(node.axes())) {
            MovableGrid single = new MovableGrid(on.domain().axis(free), 1, lanes);
            places.addFirst(MovableGrid.positions(grids.get(free), lanes));
            line.addFirst(single.positions);
            own.set(free, single);
        }
        lines = Domain.points(grids, node.axes());
        List<Expr> outputs = new ArrayList<>(List.of(integrand, RoundingScale.of(integrand)));
        weights.profile.switches.stream()
                .filter(each -> (each.axes() & ~integrand.axes()) == 0)
                .forEach(outputs::add);
        switches = outputs.size() - 2;
        program = new GridProgram(on, own, node.axes() | 1 << index, outputs, GridProgram.MOVING, refinement);
        tolerance = Integer.bitCount(AxisProfile.span(integrand)) > 1 ? NESTED_TOLERANCE : Tolerances.FULL_ACCURACY;
        scales = new double[lanes];
        shortfall = refinement.newShortfall(lanes);
    }

    @Override
    public void freeze() {
        if (weights.update()) {
            covers.clear();
            IntStream.range(0, lanes)
                    .forEach(lane -> covers.add(GaussPanel.cover(weights, lane, AxisIntegral.degree(weights.profile))));
        }
        program.freeze();
    }

    @Override
    public void fill() {
        for (int index = 0; index < lines; index++) {
            int at = target.at() + index * lanes;
            if (!moveTo(index) && index > 0) {
                System.arraycopy(target.array(), at - lanes, target.array(), at, lanes);
                continue;
            }
            List<Search> searches =
                    IntStream.range(0, lanes).mapToObj(Search::new).toList();
            while (searches.stream().anyMatch(search -> !search.waiting.isEmpty())) {
                searches.forEach(Search::place);
                program.run();
                searches.forEach(Search::read);
            }
            for (Search search : searches) {
                target.array()[at + search.lane] = search.finish();
            }
        }
    }

    /** Returns whether a line lies elsewhere than the one before. */
    private boolean moveTo(int index) {
        boolean moved = false;
        int rest = index;
        for (int free = 0; free < places.size(); free++) {
            int size = places.get(free).length / lanes;
            int first = rest % size * lanes;
            moved |= !Arrays.equals(places.get(free), first, first + lanes, line.get(free), 0, lanes);
            System.arraycopy(places.get(free), first, line.get(free), 0, lanes);
            rest /= size;
        }
        return moved;
    }

    /** The integral of one line in one lane. */
    private final class Search {
        final int lane;
        final Deque<Part> waiting = new ArrayDeque<>();
        private final List<Part> placed = new ArrayList<>();
        private final List<Part> done = new ArrayList<>();

        /** The terms of the first panels, whose tails may be noise. */
        private final double[] terms;

        private int first;
        private double scale;

        Search(int lane) {
            this.lane = lane;
            covers.get(lane).forEach(panel -> waiting.add(new Part(panel, 0, Double.NaN, Double.NaN)));
            terms = new double[waiting.size() * NODES.length];
        }

        void place() {
            placed.clear();
            while (placed.size() < PANELS_AT_ONCE && !waiting.isEmpty()) {
                GaussPanel panel = waiting.getFirst().panel;
                int at = placed.size() * SAMPLES * lanes + lane;
                for (int j = 0; j < SAMPLES; j++) {
                    points.positions[at + j * lanes] = panel.node(NODES[Math.clamp(j - 1, 0, NODES.length - 1)]);
                }
                if (panel.isPlain()) {
                    double inset = Math.min(inset(panel), points.positions[at] - panel.from());
                    points.positions[at] = isPole(panel.from()) ? points.positions[at] : panel.from() + inset;
                    int last = at + (SAMPLES - 1) * lanes;
                    points.positions[last] = isPole(panel.to()) ? points.positions[last] : panel.to() - inset;
                } else if (panel.isSingular()) {
                    points.positions[at] = panel.to();
                }
                placed.add(waiting.removeFirst());
            }
            // The places that are left over repeat a point.
            for (int at = Math.max(1, placed.size() * SAMPLES); at < points.size(); at++) {
                points.positions[at * lanes + lane] = points.positions[(at - 1) * lanes + lane];
            }
        }

        private boolean isPole(double position) {
            return weights.of(lane).poles().contains(position);
        }

        private double inset(GaussPanel panel) {
            double size = Math.max(Math.abs(panel.from()), Math.abs(panel.to()));
            return Math.max(INSET_ULPS * Math.ulp(size), INSET_SHARE * (panel.to() - panel.from()));
        }

        private double sample(int output, int slot, int j) {
            return program.output(output)[START + (slot * SAMPLES + j) * lanes + lane];
        }

        private double position(int slot, int j) {
            return points.positions[(slot * SAMPLES + j) * lanes + lane];
        }

        void read() {
            for (int slot = 0; slot < placed.size(); slot++) {
                Part part = placed.get(slot);
                double sum = 0;
                double size = 0;
                for (int j = 0; j < NODES.length; j++) {
                    double weight = WEIGHTS[j] * part.panel.stretch(NODES[j]);
                    sum += weight * sample(0, slot, j + 1);
                    size += weight * sample(1, slot, j + 1);
                    if (part.depth == 0) {
                        terms[first++] = weight * sample(0, slot, j + 1);
                    }
                }
                // The first panels may all have missed where the integrand lives.
                scale = part.depth == 0 ? scale + size : size > scale && Double.isFinite(size) ? size : scale;
                refinement.budget[lane] -= SAMPLES;
                judge(
                        slot,
                        Double.isFinite(sum) || part.depth == 0
                                ? new Part(part.panel, part.depth, sum, error(slot))
                                : part,
                        Double.isFinite(sum));
            }
        }

        private double error(int slot) {
            GaussPanel panel = placed.get(slot).panel;
            if (panel.isSingular()) {
                double ratio = Math.pow((panel.node(0) - panel.from()) / (panel.to() - panel.from()), panel.exponent());
                return 2 * panel.stretch(0) * Math.abs(sample(0, slot, 0) * ratio - sample(0, slot, 1));
            }
            double below = -sample(0, slot, 0);
            double above = -sample(0, slot, SAMPLES - 1);
            for (int j = 0; j < NODES.length; j++) {
                below += AT_END[j] * sample(0, slot, NODES.length - j);
                above += AT_END[j] * sample(0, slot, j + 1);
            }
            below = isPole(panel.from()) || !Double.isFinite(below) ? 0 : below;
            above = isPole(panel.to()) || !Double.isFinite(above) ? 0 : above;
            return panel.isPlain() ? Math.max(Math.abs(below), Math.abs(above)) * panel.stretch(0) : 0;
        }

        private void judge(int slot, Part part, boolean finite) {
            GaussPanel panel = part.panel;
            if (!finite || !panel.isPlain()) {
                done.add(part);
                return;
            }
            double variation = 0;
            for (int j = 1; j < SAMPLES - 2; j++) {
                variation += Math.abs(sample(0, slot, j + 1) - sample(0, slot, j));
            }
            // No split lessens what the insets and the rounding of the nodes leave.
            double floor = 4 * inset(panel) * Math.max(variation, part.error / panel.stretch(0));
            boolean converged = part.error <= Math.max(floor, tolerance * Math.max(scale, scales[lane]));
            double split = converged ? nearMiss(slot, part) : crossing(slot, panel);
            if (refinement.budget[lane] <= 0 || !(split > panel.from() && split < panel.to())) {
                done.add(
                        converged && part.error <= floor
                                ? new Part(panel, part.depth, part.sum, part.error / (4 * INSET_ULPS))
                                : part);
                return;
            }
            double share = (split - panel.from()) / (panel.to() - panel.from());
            waiting.add(new Part(new GaussPanel(panel.from(), split), part.depth + 1, share * part.sum, part.error));
            waiting.add(
                    new Part(new GaussPanel(split, panel.to()), part.depth + 1, (1 - share) * part.sum, part.error));
        }

        /** Returns where the secant of a switch crosses zero, or else the middle. */
        private double crossing(int slot, GaussPanel panel) {
            for (int output = 2; output < 2 + switches; output++) {
                for (int j = 1; j < SAMPLES; j++) {
                    double before = sample(output, slot, j - 1);
                    double after = sample(output, slot, j);
                    if (Math.signum(before) * Math.signum(after) < 0) {
                        double share = Math.clamp(before / (before - after), LEAST_ADVANCE, 1 - LEAST_ADVANCE);
                        return position(slot, j - 1) + (position(slot, j) - position(slot, j - 1)) * share;
                    }
                }
            }
            return panel.node(0);
        }

        /** Returns the vertex of a parabola through three samples of a switch that gets half way to zero, or else NaN. */
        private double nearMiss(int slot, Part part) {
            for (int output = 2; output < 2 + switches && part.depth <= DEEPEST_NEAR_MISS; output++) {
                for (int j = 1; j < SAMPLES - 1; j++) {
                    double x = position(slot, j);
                    double here = sample(output, slot, j);
                    double left = (here - sample(output, slot, j - 1)) / (x - position(slot, j - 1));
                    double right = (sample(output, slot, j + 1) - here) / (position(slot, j + 1) - x);
                    double bend = (right - left) / (position(slot, j + 1) - position(slot, j - 1));
                    double slope = left + bend * (x - position(slot, j - 1));
                    double vertex = x - slope / (2 * bend);
                    boolean rounding = Math.max(Math.abs(here), Math.abs(sample(0, slot, j)))
                            < Tolerances.FULL_ACCURACY * sample(1, slot, j);
                    if (!rounding
                            && slope / here * (slope / bend) > 2
                            && vertex > position(slot, j - 1)
                            && vertex < position(slot, j + 1)) {
                        return vertex;
                    }
                }
            }
            return Double.NaN;
        }

        double finish() {
            double sum = done.stream().mapToDouble(Part::sum).sum();
            double error = done.stream().mapToDouble(Part::error).sum();
            if (weights.axis.traits().hasLimitsAtInfinity() && node.has(Expr.STATE)) {
                sum -= Arrays.stream(terms).sum();
                QuadratureTail.remove(terms, weights.axis.basis());
                sum += Arrays.stream(terms).sum();
            }
            // The share of a line in the whole is unknown here, so its error counts only if it is gross or work ran
            // out.
            boolean counts = node.axes() == 0 || refinement.budget[lane] <= 0 || error > Math.sqrt(tolerance) * scale;
            shortfall.note(lane, counts && error > 0 ? error : 0, Math.max(scale, scales[lane]));
            return sum;
        }
    }
}

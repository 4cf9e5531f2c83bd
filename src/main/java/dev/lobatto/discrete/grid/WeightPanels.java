package dev.lobatto.discrete.grid;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Dummies;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.interval.Interval;
import dev.lobatto.expr.interval.Panels;
import dev.lobatto.field.series.Decay;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.DoubleStream;

/**
 * What the weights of an expression need along an axis, at the parameters and the time of each lane. Either the axis
 * resolves them, and they count as a share of a series; or the range is cut into panels that follow them.
 */
final class WeightPanels {
    /**
     * The weights in one lane.
     *
     * @param share of a series that a weight counts as; infinite if the axis does not resolve one
     * @param edges of panels on which all weights are smooth and slow
     * @param branches where a root or a logarithm is singular
     * @param poles where a weight divides by zero, which the rest of the expression may or may not cancel
     * @param complete whether the panels were enough
     */
    record Cut(
            double share,
            NavigableSet<Double> edges,
            TreeSet<Double> branches,
            TreeSet<Double> poles,
            boolean complete) {}

    /** The panels that a weight may have in an expression of one, two or three axes, whose rules multiply. */
    private static final int[] MOST_PANELS = {8192, 256, 80};

    /** Those for a weight whose jumps or singularities lie on curves, which no product of panels follows. */
    private static final int MOST_ON_CURVES = 24;

    /** Enough to find a few jumps, where the search may have no end: beside a curve, or for a wave on an unbounded axis. */
    private static final int MOST_IF_ENDLESS = 512;

    /** A function that is slow on a panel is resolved by this many nodes in it. */
    private static final double NODES_PER_PANEL = 16;

    /** A weight that is interpolated this well is integrated to rounding, by a rule of twice the points. */
    private static final double INTERPOLATED = 1e-10;

    /** Panels stay this share of the range from a pole: nearer, it would magnify the rounding of what cancels it. */
    private static final double CLEAR_OF_POLE = 0x1p-8;

    /** And this share of the way to the next break from the end of a curve of jumps. */
    private static final double CLEAR_OF_CURVE_END = 0.125;

    /** Where in each panel a weight is compared with its interpolant. */
    private static final double[] PROBES = {0.0013, 0.4142, 0.9981};

    /** What a series is taken for when only the formulas matter: a number that none is likely to single out. */
    private static final double ANY = 0.7313;

    final AxisProfile profile;
    final Axis axis;

    private final Discretization on;
    private final SymbolWatch symbols;
    private final Cut[] cuts;

    WeightPanels(Discretization on, Expr expression, int axis) {
        this.on = on;
        this.axis = on.domain().axis(axis);
        profile = new AxisProfile(expression, axis, this.axis);
        symbols = new SymbolWatch(on, profile.weights);
        cuts = new Cut[on.lanes()];
    }

    /** Takes in the current parameters and time, and returns whether the weights have changed. If not, it allocates nothing. */
    boolean update() {
        boolean changed = false;
        for (int lane = 0; lane < cuts.length; lane++) {
            if (symbols.hasMoved(lane)) {
                cuts[lane] = symbols.repeats(lane) ? cuts[lane - 1] : cut(lane);
                changed = true;
            }
        }
        return changed;
    }

    Cut of(int lane) {
        return cuts[lane];
    }

    /** Returns the largest share of a series that a weight counts as in any lane. */
    double share() {
        return Arrays.stream(cuts).mapToDouble(Cut::share).max().orElseThrow();
    }

    /** Returns the length against which distances along the axis are small. */
    double length() {
        Basis basis = axis.basis();
        return axis.traits().isUnbounded() ? basis.scale() : basis.to() - basis.from();
    }

    /** Returns the ends of the range; for an infinite one, the last node of a quadrature. */
    static Interval reach(Axis axis) {
        Basis basis = axis.basis();
        if (!axis.traits().isUnbounded()) {
            return new Interval(basis.from(), basis.to());
        }
        double[] nodes = axis.quadratureGrid(1).nodes();
        return new Interval(Double.isFinite(basis.from()) ? basis.from() : nodes[0], nodes[nodes.length - 1]);
    }

    private Cut cut(int lane) {
        TreeSet<Double> edges = new TreeSet<>();
        TreeSet<Double> branches = new TreeSet<>();
        TreeSet<Double> poles = new TreeSet<>();
        double share = 0;
        boolean complete = true;
        for (Expr weight : profile.weights) {
            Panels panels = affordablePanels(weight, lane);
            DoubleStream needed = Arrays.stream(panels.edges());
            double[] breaks = panels.breaks();
            List<Expr> parts = List.copyOf(AxisProfile.nodes(weight));
            if (parts.stream().anyMatch(AxisProfile::isBranching)) {
                Arrays.stream(breaks).forEach(branches::add);
            } else if (parts.stream().anyMatch(AxisProfile::divides)) {
                Arrays.stream(breaks).forEach(poles::add);
                needed = needed.filter(edge -> Arrays.stream(breaks)
                        .allMatch(at -> at == edge || Math.abs(edge - at) >= CLEAR_OF_POLE * length()));
            } else if (!new AxisProfile(weight, profile.axis, axis).switches.isEmpty()) {
                needed = needed.filter(edge -> !crowdsABreak(edge, breaks));
            }
            if (!isPoleOnAWall(weight, breaks)) {
                needed.forEach(edges::add);
                boolean smooth = breaks.length == 0 && panels.complete();
                share = smooth && share <= 1
                        ? Math.max(share, share(weight, panels.edges(), lane))
                        : Double.POSITIVE_INFINITY;
                complete &= panels.complete();
            }
        }
        return new Cut(share, edges, branches, poles, complete);
    }

    /** Panels shrink towards the places where a curve of jumps ends or turns back, which helps no rule to follow the curve. */
    private boolean crowdsABreak(double edge, double[] breaks) {
        double[] distances = DoubleStream.concat(
                        Arrays.stream(breaks).map(at -> Math.abs(edge - at)), DoubleStream.of(length(), length()))
                .sorted()
                .toArray();
        return distances[0] > 0 && distances[0] < CLEAR_OF_CURVE_END * distances[1];
    }

    /** What is left of such a power, as of 1 / r on a disk, is a polynomial if the integral exists at all. */
    private boolean isPoleOnAWall(Expr weight, double[] breaks) {
        Expr base = weight.arguments().isEmpty() ? weight : weight.arguments().getFirst();
        return weight.isProduct()
                && !AxisProfile.isBranching(weight)
                && AxisProfile.nodes(base).stream()
                        .allMatch(part -> part.isSum() || part.head() instanceof Head.Coordinate)
                && breaks.length == 1
                && Ranges.side(axis.basis(), breaks[0]) != 0;
    }

    private Panels affordablePanels(Expr weight, int lane) {
        boolean curved = !new AxisProfile(weight, profile.axis, axis).isPolynomial();
        int most = MOST_PANELS[Integer.bitCount(AxisProfile.span(profile.expression)) - 1];
        Panels panels = panels(weight, lane, curved || axis.traits().isUnbounded() ? MOST_IF_ENDLESS : MOST_PANELS[0]);
        boolean kept = panels.complete() ? panels.edges().length <= most : most == MOST_PANELS[0];
        return kept ? panels : panels(weight, lane, curved ? MOST_ON_CURVES : most / 2);
    }

    private Panels panels(Expr weight, int lane, int most) {
        Interval reach = reach(axis);
        boolean unbounded = axis.traits().isUnbounded();
        TreeSet<Double> first = new TreeSet<>(List.of(reach.low(), reach.high()));
        double origin = Double.isFinite(axis.basis().from()) ? axis.basis().from() : 0;
        for (double step = length(); unbounded && origin + 2 * step < reach.high(); step *= 4) {
            first.addAll(List.of(origin + step, Math.max(reach.low(), origin - step)));
        }
        return Panels.of(
                List.of(weight),
                new Head.Coordinate(profile.axis),
                first.stream().mapToDouble(Double::doubleValue).toArray(),
                symbol -> symbol instanceof Head.Coordinate(int other)
                        ? reach(on.domain().axis(other))
                        : Interval.of(symbols.value(symbol, lane)),
                most);
    }

    /** Returns the share of a series that a smooth weight needs, by the nodes in its panels or else by its interpolant. */
    private double share(Expr weight, double[] edges, int lane) {
        AxisTraits traits = axis.traits();
        double[] nodes = axis.quadratureGrid(1).nodes();
        int fewest = nodes.length;
        for (int i = 1; i < edges.length; i++) {
            fewest = Math.min(fewest, nodesBelow(nodes, edges[i]) - nodesBelow(nodes, edges[i - 1]));
        }
        if (fewest >= NODES_PER_PANEL && !traits.isPeriodic()) {
            return NODES_PER_PANEL / fewest;
        }
        // A few lines stand for all only if no feature is so narrow that it may lie between them.
        boolean alone = Integer.bitCount(weight.axes()) == 1;
        if (traits.isStretched() || edges.length > nodes.length || (!alone && fewest < 2)) {
            return Double.POSITIVE_INFINITY;
        }
        double share = 0;
        for (int line = 0; line < (alone ? 1 : 3) && share <= 1; line++) {
            double[] point = point(line);
            double own = interpolate(weight, edges, point, lane, traits.hasParity() ? Symmetry.COSINE : Symmetry.NONE);
            share = Math.max(
                    share,
                    own > 1 && traits.hasParity() ? interpolate(weight, edges, point, lane, Symmetry.SINE) : own);
        }
        return share;
    }

    private static int nodesBelow(double[] nodes, double position) {
        int found = Arrays.binarySearch(nodes, position);
        return found < 0 ? -found - 1 : found;
    }

    /** Returns a point inside the domain, or its lowest corner for 1 and its highest for 2. */
    private double[] point(int which) {
        return on.domain().axes().stream()
                .mapToDouble(each -> which == 0
                        ? Ranges.inside(each.basis())
                        : which == 1 ? reach(each).low() : reach(each).high())
                .toArray();
    }

    private double interpolate(Expr weight, double[] edges, double[] point, int lane, Symmetry symmetry) {
        double[] values = Arrays.stream(axis.grid().nodes())
                .map(x -> sample(weight, x, point, lane))
                .toArray();
        double peak = Decay.largest(values, 0);
        double[] series = new double[axis.parts() * axis.modes()];
        axis.grid().transform(symmetry, 0, 1, 1, on.lines()).analyze(values, 0, series, 0);
        MovableGrid probes = new MovableGrid(axis, PROBES.length * (edges.length - 1), 1);
        Arrays.setAll(probes.positions, i -> {
            int panel = i / PROBES.length;
            return edges[panel] + PROBES[i % PROBES.length] * (edges[panel + 1] - edges[panel]);
        });
        double[] between = new double[probes.size()];
        probes.transform(symmetry, 0, 1, 1, on.lines()).synthesize(series, 0, between, 0);
        for (int i = 0; i < between.length; i++) {
            if (!(Math.abs(between[i] - sample(weight, probes.positions[i], point, lane)) <= INTERPOLATED * peak)) {
                return Double.POSITIVE_INFINITY;
            }
        }
        int highest = 0;
        for (int k = 0; k < series.length; k++) {
            highest = Math.abs(series[k]) > Tolerances.FULL_ACCURACY * peak
                    ? Math.max(highest, k % axis.modes())
                    : highest;
        }
        return (double) highest / axis.modes();
    }

    /** Returns the power of the distance that the expression goes as near a position, on the side of a signed distance. */
    double exponent(double position, double distance, int lane) {
        double near = sample(profile.expression, position + distance, point(0), lane);
        double far = sample(profile.expression, position + 2 * distance, point(0), lane);
        double exponent = Math.log(far / near) / Math.log(2);
        return Double.isFinite(exponent) ? exponent : 0;
    }

    private double sample(Expr e, double position, double[] point, int lane) {
        point[profile.axis] = position;
        return sample(e, point, lane, new HashMap<>());
    }

    private double sample(Expr e, double[] point, int lane, Map<Expr, Double> seen) {
        if (seen.containsKey(e)) {
            return seen.get(e);
        }
        List<Double> in = new ArrayList<>();
        for (Expr argument : Dummies.isIntegral(e) ? List.<Expr>of() : e.arguments()) {
            in.add(sample(argument, point, lane, seen));
        }
        double value = switch (e.head()) {
            case Head.Coordinate coordinate -> point[coordinate.axis()];
            case Head.Parameter _, Head.Time _ -> symbols.value(e.head(), lane);
            case Function function ->
                in.size() == 1
                        ? function.applyAsDouble(in.getFirst())
                        : function.applyAsDouble(in.getFirst(), in.getLast());
            case Head.Arithmetic _ -> e.isSum() ? e.constant() : 1;
            case Head.Integral _ when !in.isEmpty() -> in.getFirst();
            default -> ANY;
        };
        for (int i = 0; e.head() instanceof Head.Arithmetic && i < in.size(); i++) {
            value = e.isSum() ? value + e.weight(i) * in.get(i) : value * Math.pow(in.get(i), e.weight(i));
        }
        seen.put(e, value);
        return value;
    }
}

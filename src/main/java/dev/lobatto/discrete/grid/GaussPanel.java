package dev.lobatto.discrete.grid;

import dev.lobatto.basis.Quadrature;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.expr.interval.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;

/**
 * One piece of a composite Gauss rule. A piece that reaches from X to infinity is taken in s = X / x. A tiny one beside a
 * singularity, where the integrand goes as the distance to the power a, has the one-point Gauss rule of that weight: the node
 * at (a + 1) / (a + 2) of its length.
 *
 * @param from the lower end, or the singular one, or the finite one
 * @param to the other end
 * @param exponent the power a, or NaN if no end is singular
 */
record GaussPanel(double from, double to, double exponent) {
    /** A panel holds this many half waves of a product of series, beside a weight that is slow on it. */
    private static final double HALF_WAVES = 6;

    /** A singular piece is this many doubles long: in a shorter one, rounding the nodes would cost more than it gains. */
    private static final double SINGULAR_ULPS = 0x1p16;

    /** Near zero, where doubles crowd, it is this share of the range. */
    private static final double SINGULAR_SHARE = 0x1p-56;

    /** And this share, if the weight alone has no integral, since it magnifies the rounding of what cancels it. */
    private static final double CANCELLED_SHARE = 0x1p-24;

    /** An exponent is measured only this well, so one that is this near to -1 may have no integral. */
    private static final double EXPONENT_ERROR = 1e-4;

    GaussPanel(double from, double to) {
        this(from, to, Double.NaN);
    }

    /** Returns the panels of a lane, in rising order, for weights times a product of so many series. */
    static List<GaussPanel> cover(WeightPanels weights, int lane, double degree) {
        Axis axis = weights.axis;
        TreeSet<Double> edges = ofSeries(axis, degree);
        edges.addAll(weights.of(lane).edges().subSet(edges.first(), edges.last()));
        List<GaussPanel> singular = new ArrayList<>();
        for (double branch : weights.of(lane).branches().subSet(edges.first(), true, edges.last(), true)) {
            for (int side :
                    branch == edges.first() ? List.of(1) : branch == edges.last() ? List.of(-1) : List.of(-1, 1)) {
                GaussPanel piece = beside(branch, side, weights, lane);
                edges.subSet(piece.low(), piece.high()).clear();
                edges.addAll(List.of(piece.from, piece.to));
                singular.add(piece);
            }
        }
        List<GaussPanel> panels = new ArrayList<>();
        double low = edges.first();
        for (double high : edges.tailSet(low, false)) {
            GaussPanel plain = new GaussPanel(low, high);
            panels.add(singular.stream()
                    .filter(piece -> piece.low() == plain.from && piece.high() == plain.to)
                    .findAny()
                    .orElse(plain));
            low = high;
        }
        if (axis.traits().hasLimitsAtInfinity()) {
            panels.add(new GaussPanel(edges.last(), Double.POSITIVE_INFINITY));
            if (Double.isInfinite(axis.basis().from())) {
                panels.addFirst(new GaussPanel(edges.first(), Double.NEGATIVE_INFINITY));
            }
        }
        return panels;
    }

    /** The nodes of an axis lie about half a wave of its last function apart, so edges are counted off along them. */
    private static TreeSet<Double> ofSeries(Axis axis, double degree) {
        double[] nodes = axis.quadratureGrid(1).nodes();
        Interval reach = WeightPanels.reach(axis);
        int tail = axis.traits().hasLimitsAtInfinity() ? (int) HALF_WAVES : 0;
        int first = Double.isInfinite(axis.basis().from()) ? tail : 0;
        int last = nodes.length - 1 - tail;
        TreeSet<Double> edges = new TreeSet<>(
                List.of((first > 0 ? nodes[first] : reach.low()) + 0.0, (tail > 0 ? nodes[last] : reach.high()) + 0.0));
        int count = (int) Math.ceil((last - first + 1) * degree / HALF_WAVES);
        for (int i = 1; i < count; i++) {
            double index = first + (double) (last - first) * i / count;
            int below = (int) index;
            edges.add(nodes[below] + (index - below) * (nodes[below + 1] - nodes[below]) + 0.0);
        }
        return edges;
    }

    private static GaussPanel beside(double branch, int side, WeightPanels weights, int lane) {
        double length = Math.max(SINGULAR_ULPS * Math.ulp(branch), SINGULAR_SHARE * weights.length());
        double exponent = weights.exponent(branch, side * length, lane);
        if (exponent < -1 + EXPONENT_ERROR) {
            length = Math.max(length, CANCELLED_SHARE * weights.length());
            exponent += Math.floor(EXPONENT_ERROR - exponent);
        }
        return new GaussPanel(branch, branch + side * length, Math.min(exponent, 1));
    }

    private double low() {
        return Math.min(from, to);
    }

    private double high() {
        return Math.max(from, to);
    }

    boolean isSingular() {
        return !Double.isNaN(exponent);
    }

    /** Returns whether the Gauss rule is taken as it stands. */
    boolean isPlain() {
        return !isSingular() && Double.isFinite(to);
    }

    /** Returns the position that stands for one in [-1, 1], rising with it. */
    double node(double reference) {
        if (isSingular()) {
            return from + (to - from) * (exponent + 1) / (exponent + 2);
        }
        return isPlain() ? from + (to - from) * (1 + reference) / 2 : 2 * from / (1 - Math.signum(to) * reference);
    }

    /** Returns what a weight of the rule on [-1, 1] is multiplied by. */
    double stretch(double reference) {
        if (isSingular()) {
            return Math.abs(to - from) / (2 * (exponent + 1)) * Math.pow((to - from) / (node(0) - from), exponent);
        }
        return isPlain() ? (to - from) / 2 : node(reference) * node(reference) / (2 * Math.abs(from));
    }

    /** Returns the nodes and the weights of a rule on every panel. */
    static double[][] rule(List<GaussPanel> panels, Quadrature gauss) {
        double[] nodes = gauss.nodes();
        double[] weights = gauss.weights();
        double[][] rule = new double[2][panels.size() * nodes.length];
        for (int at = 0; at < rule[0].length; at++) {
            GaussPanel panel = panels.get(at / nodes.length);
            int j = at % nodes.length;
            rule[0][at] = panel.node(nodes[j]);
            rule[1][at] = panel.stretch(nodes[j]) * weights[j];
        }
        return rule;
    }
}

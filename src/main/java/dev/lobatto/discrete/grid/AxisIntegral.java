package dev.lobatto.discrete.grid;

import dev.lobatto.basis.Quadrature;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.discrete.grid.Refinement.Trust;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Degree;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.interval.Panels;
import dev.lobatto.field.series.Domain;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.AxisProduct;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An integral along one axis, by a rule that does not depend on the unknowns and is exact for a polynomial in them. That is
 * the rule of the axis if it resolves the weights, and otherwise a composite Gauss rule on their panels.
 */
final class AxisIntegral implements Source {
    private static final int START = GridProgram.START;

    /** A composite rule is worked off in batches, so that about this many values exist at once. */
    private static final double MOST_AT_ONCE = 1 << 21;

    /** The rule along an axis of an inner integral is taken to have this many times the points of that axis. */
    private static final int INNER_POINTS = 6;

    private final Discretization on;
    private final List<Grid> grids;
    private final Expr node;
    private final int index;
    private final Axis axis;
    private final Sources.Target target;
    private final int live;
    private final Refinement refinement;
    private final WeightPanels weights;
    private final int outer;
    private final int inner;
    private final boolean timed;

    /** Only what is reported is cleaned of the noise in its tails, since an operator must stay smooth in its unknowns. */
    private final boolean cleaned;

    private @Nullable Source rule;
    private Trust trust = Trust.EXACT;
    private int nodes;

    AxisIntegral(
            Discretization on, List<Grid> grids, Expr node, Sources.Target target, int live, Refinement refinement) {
        this.on = on;
        this.grids = grids;
        this.node = node;
        this.target = target;
        this.live = live;
        this.refinement = refinement;
        index = ((Head.Integral) node.head()).axis();
        axis = on.domain().axis(index);
        weights = new WeightPanels(on, node.arguments().getFirst(), index);
        outer = Domain.points(grids, node.axes() & Domain.before(index));
        inner = Domain.points(grids, node.axes() & on.domain().after(index)) * on.lanes();
        timed = (live & Expr.TIME) != 0 && !weights.profile.weights.isEmpty();
        cleaned = axis.traits().hasLimitsAtInfinity() && node.has(Expr.STATE) && !isOperator();
    }

    private boolean isOperator() {
        return live != GridProgram.FROZEN && live != GridProgram.MOVING;
    }

    /** Returns the product of how many series a composite rule must integrate beside the weights. */
    static double degree(AxisProfile profile) {
        return Math.clamp(profile.degree(0), profile.isPolynomial() ? 1 : 2, Degree.HIGHEST);
    }

    /** Returns the nodes and the weights of the composite rule of a lane, at a level of refinement. */
    static double[][] composite(WeightPanels weights, int lane, int level) {
        int points = level < 0 ? Panels.GAUSS_POINTS * 3 / 4 : Panels.GAUSS_POINTS << level;
        return GaussPanel.rule(
                GaussPanel.cover(weights, lane, degree(weights.profile)), Quadrature.gauss(points, 0, 0));
    }

    @Override
    public void freeze() {
        if (weights.update() || rule == null) {
            rule = plan();
        }
        rule.freeze();
    }

    @Override
    public void fill() {
        if (timed && weights.update()) {
            rule = plan();
            rule.freeze();
        }
        refinement.note((double) nodes * outer * inner / on.lanes(), trust);
        if (rule != null) {
            rule.fill();
        }
    }

    private Source plan() {
        AxisProfile profile = weights.profile;
        double share = weights.share();
        boolean smooth = profile.switches.isEmpty();
        boolean exact = profile.isPolynomial();
        for (int lane = 0; lane < on.lanes(); lane++) {
            WeightPanels.Cut cut = weights.of(lane);
            smooth &= cut.branches().isEmpty() && (cut.poles().isEmpty() || share <= 1);
            exact &= cut.complete() && cut.poles().isEmpty();
        }
        trust = !smooth ? Trust.ROUGH : exact ? Trust.EXACT : Trust.SMOOTH;
        int level = trust == Trust.EXACT ? 0 : refinement.level;
        if (share <= 1) {
            Expr integrand = profile.expression;
            int usual = integrand.has(Expr.UNKNOWN) ? Math.max(1, Degree.of(integrand, index)) : 4;
            int degree = Math.clamp((long) Math.ceil(profile.degree(share)), usual, Degree.HIGHEST);
            Grid own = axis.quadratureGrid(level < 0 ? Math.max(1, degree - 1) : degree << level);
            // Some families have only a few rules, and a level must differ from the one before it.
            if (level == 0
                    || own.size()
                            != axis.quadratureGrid(level < 0 ? degree : degree << (level - 1))
                                    .size()) {
                nodes = own.size();
                return rule instanceof OwnRule same && same.weights.length == own.size() ? same : new OwnRule(own);
            }
        }
        double[][][] rules = new double[on.lanes()][][];
        nodes = 0;
        for (int lane = 0; lane < rules.length; lane++) {
            boolean same = lane > 0 && weights.of(lane).equals(weights.of(lane - 1));
            rules[lane] = same ? rules[lane - 1] : composite(weights, lane, level);
            nodes = Math.max(nodes, rules[lane][0].length);
        }
        int batch = isOperator() || cleaned ? nodes : Math.min(nodes, affordable());
        CompositeRule composite =
                rule instanceof CompositeRule same && same.points.size() >= batch ? same : new CompositeRule(batch);
        composite.rules = rules;

        return composite;
    }

    private int affordable() {
        double values = (double) outer * inner;
        for (int other :
                StridedArray.members(AxisProfile.span(weights.profile.expression) & ~node.axes() & ~(1 << index))) {
            values *= INNER_POINTS * on.domain().axis(other).size();
        }
        return (int) Math.max(Panels.GAUSS_POINTS, MOST_AT_ONCE / values);
    }

    private GridProgram integrand(Grid along, int changing) {
        List<Grid> own = new ArrayList<>(grids);
        own.set(index, along);
        Expr integrand = weights.profile.expression;
        Expr output = refinement.ofMagnitude ? RoundingScale.of(integrand) : integrand;
        return new GridProgram(on, own, node.axes() | 1 << index, List.of(output), changing, refinement);
    }

    private double cleanSum(double[] rule, double[] values, int line, int points) {
        int first = START + line / inner * points * inner + line % inner;
        double[] terms = Matrices.tabulate(rule.length, j -> rule[j] * values[first + j * inner]);
        QuadratureTail.remove(terms, axis.basis());
        return Arrays.stream(terms).sum();
    }

    private final class OwnRule implements Source {
        final double[] weights;
        private final GridProgram program;
        private final AxisProduct sum;

        OwnRule(Grid grid) {
            weights = grid.weights();
            program = integrand(grid, live);
            sum = AxisProduct.of(AxisMatrix.ofRow(weights), outer, inner);
        }

        @Override
        public void freeze() {
            program.freeze();
        }

        @Override
        public void fill() {
            program.run();
            sum.apply(program.output(0), START, target.array(), target.at());
            for (int line = 0; cleaned && line < outer * inner; line++) {
                target.array()[target.at() + line] = cleanSum(weights, program.output(0), line, weights.length);
            }
        }
    }

    private final class CompositeRule implements Source {
        final MovableGrid points;

        /** For each lane, the nodes and the weights. */
        double[][][] rules = {};

        private final GridProgram program;

        CompositeRule(int batch) {
            points = new MovableGrid(axis, batch, on.lanes());
            program = integrand(points, isOperator() ? live : GridProgram.MOVING);
        }

        @Override
        public void freeze() {
            moveTo(0);
            program.freeze();
        }

        private void moveTo(int first) {
            for (int at = 0; at < points.positions.length; at++) {
                double[] own = rules[at % rules.length][0];
                points.positions[at] = own[Math.min(first + at / rules.length, own.length - 1)];
            }
        }

        @Override
        public void fill() {
            Arrays.fill(target.array(), target.at(), target.at() + outer * inner, 0);
            for (int first = 0; first < nodes; first += points.size()) {
                if (nodes > points.size()) {
                    moveTo(first);
                }
                program.run();
                for (int line = 0; line < outer * inner; line++) {
                    double[] rule = rules[line % rules.length][1];
                    target.array()[target.at() + line] +=
                            cleaned ? cleanSum(rule, program.output(0), line, points.size()) : sum(rule, first, line);
                }
            }
        }

        private double sum(double[] rule, int first, int line) {
            double[] values = program.output(0);
            int size = points.size();
            int at = START + line / inner * size * inner + line % inner;
            double sum = 0;
            for (int j = first; j < Math.min(rule.length, first + size); j++, at += inner) {
                sum += rule[j] * values[at];
            }
            return sum;
        }
    }
}

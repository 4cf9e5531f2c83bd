package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.field.series.Domain;
import dev.lobatto.numerics.Tolerances;
import java.util.Arrays;

/**
 * The integral of a field over several plain axes, from its coefficients: the sum of c_ijk w_i w_j w_k, where the w are the
 * integrals of the functions along each axis. Most of those are zero, and no transform is needed.
 */
public final class SeriesIntegral implements Source {
    private final Discretization on;
    private final Jet jet;
    private final Sources.Target target;

    /** For each axis, as [parts][modes]. */
    private final double[][] weights;

    SeriesIntegral(Discretization on, Expr node, Sources.Target target) {
        this.on = on;
        this.target = target;
        jet = (Jet) integrand(node).head();
        weights = new double[on.domain().dimension()][];
        Arrays.setAll(weights, axis -> weights(on, jet, axis));
    }

    /** Returns whether a node integrates a derivative of an unknown, and nothing else, over the whole domain. */
    static boolean applies(Discretization on, Expr node) {
        int integrated = 0;
        int depth = 0;
        for (Expr inner = node;
                inner.head() instanceof Head.Integral(int axis);
                inner = inner.arguments().getFirst()) {
            integrated |= 1 << axis;
            depth++;
        }
        return depth > 1
                && depth == on.domain().dimension()
                && integrated == on.domain().all()
                && on.structure().model().isPlain()
                && on.domain().axes().stream()
                        .allMatch(axis -> axis.pieces() == 1 && !axis.traits().isUnbounded())
                && integrand(node).head() instanceof Jet jet
                && jet.domain() == integrated
                && jet.pinned() == 0;
    }

    private static Expr integrand(Expr node) {
        return node.head() instanceof Head.Integral ? integrand(node.arguments().getFirst()) : node;
    }

    /** Returns the integrals along one axis of the functions of a jet, as [parts][modes]. One that is all rounding is zero. */
    public static double[] weights(Discretization on, Jet jet, int index) {
        Axis axis = on.domain().axis(index);
        Symmetry symmetry = on.structure().symmetries().get(jet.variable()).get(index);
        double[] values = new double[axis.parts() * axis.modes()];
        double[] nodes = axis.quadratureGrid(1).nodes();
        double[] rule = axis.quadratureGrid(1).weights();
        double[] sums = new double[values.length];
        double[] magnitudes = new double[values.length];
        for (int j = 0; j < nodes.length; j++) {
            axis.evaluate(symmetry, jet.orders().along(index), nodes[j], values);
            for (int k = 0; k < sums.length; k++) {
                sums[k] += rule[j] * values[k];
                magnitudes[k] += Math.abs(rule[j] * values[k]);
            }
        }
        Arrays.setAll(sums, k -> Math.abs(sums[k]) <= Tolerances.FULL_ACCURACY * magnitudes[k] ? 0 : sums[k]);
        return sums;
    }

    @Override
    public void fill() {
        double[] x = on.arguments().vectorOf(jet);
        for (int lane = 0; lane < on.lanes(); lane++) {
            double total = 0;
            for (int plane = 0; plane < on.domain().parts(jet.domain()); plane++) {
                total += sum(x, on.layout().offset(jet.variable(), plane) + lane, plane, 0);
            }
            target.array()[target.at() + lane] = total;
        }
    }

    /** Sums over the axes from one on. The small terms come first. */
    private double sum(double[] x, int at, int plane, int axis) {
        Domain domain = on.domain();
        int modes = domain.axis(axis).modes();
        int from = domain.part(jet.domain(), axis, plane) * modes;
        int stride = domain.modes(domain.after(axis)) * on.lanes();
        double sum = 0;
        for (int mode = modes - 1; mode >= 0; mode--) {
            double weight = weights[axis][from + mode];
            int place = at + mode * stride;
            sum += weight == 0 ? 0 : weight * (axis + 1 == weights.length ? x[place] : sum(x, place, plane, axis + 1));
        }
        return sum;
    }
}

package dev.lobatto.job;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.AxisTransform;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.field.series.Decay;
import dev.lobatto.field.series.Domain;
import dev.lobatto.model.Variable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Why a field is under-resolved along an unbounded axis. The sum of its last modes shows where the series fails: at the
 * outer nodes if the grid ends too soon, and at the inner ones if they lie too far apart.
 */
public enum FarField {
    /** The axis is bounded. */
    BOUNDED,

    /** The field is still large at the last node. */
    NO_DECAY,

    /** Its tail reaches beyond the grid. */
    SCALE_TOO_SMALL,

    /** It lives on too few of the nodes. */
    SCALE_TOO_LARGE;

    /** A field that keeps this part of its peak at the last node does not decay. */
    private static final double UNDECAYED = 0.02;

    /** Looks at a field, both parts of it, in one lane of a state. */
    static FarField of(Discretization on, Variable field, int index, int lane, double[] state) {
        Axis axis = on.domain().axis(index);
        if (!axis.traits().isUnbounded()) {
            return BOUNDED;
        }
        int n = axis.size();
        double[] whole = new double[n];
        double[] tail = new double[n];
        for (int part = 0; part < (field.part() == Variable.Part.REAL ? 2 : 1); part++) {
            double[] series = on.layout().extract(field.index() + part, lane, state);
            addSquares(on, index, series, whole);
            int inner = on.domain().modes(on.domain().after(index));
            for (int at = 0; at < series.length; at++) {
                series[at] *= at / inner % axis.modes() < axis.modes() - Math.max(2, axis.modes() / 4) ? 0 : 1;
            }
            addSquares(on, index, series, tail);
        }
        boolean line = Double.isInfinite(axis.basis().from());
        boolean rational = axis.traits().hasLimitsAtInfinity();
        double outward = 0;
        for (int j = 0; j < n; j++) {
            double remoteness = line ? Math.abs(2.0 * j / (n - 1) - 1) : j / (n - 1.0);
            outward +=
                    (remoteness - 0.5) * tail[j] * (rational ? 1 : axis.grid().weights()[j]);
        }
        if (outward <= 0) {
            return SCALE_TOO_LARGE;
        }
        double edge = Math.max(whole[n - 1], line ? whole[0] : 0);
        return edge > UNDECAYED * UNDECAYED * Decay.largest(whole, 0) ? NO_DECAY : SCALE_TOO_SMALL;
    }

    /** Adds, at each node of an axis, the squares of the values over all modes of the others. */
    private static void addSquares(Discretization on, int index, double[] series, double[] squares) {
        Axis axis = on.domain().axis(index);
        int inner = on.domain().modes(on.domain().after(index));
        int outer = series.length / (inner * axis.modes());
        AxisTransform transform = axis.grid().transform(Symmetry.NONE, 0, outer, inner, on.lines());
        double[] values = new double[outer * squares.length * inner];
        transform.synthesize(series, 0, values, 0);
        for (int at = 0; at < values.length; at++) {
            squares[at / inner % squares.length] += values[at] * values[at];
        }
    }

    /** Returns what to change, to follow the advice to raise n. */
    String advice(Domain domain, int index) {
        Basis basis = domain.axis(index).basis();
        String name = domain.names().get(index);
        double[] nodes = domain.axis(index).grid().nodes();
        String scale = "domain." + name + ".scale from " + Numbers.brief(basis.scale());
        String end = name + " = " + Numbers.rough(nodes[nodes.length - 1]);
        return switch (this) {
            case BOUNDED -> "";
            case SCALE_TOO_LARGE -> ", or lower " + scale + ", since the points are too far apart where it varies";
            case SCALE_TOO_SMALL -> ", or raise " + scale + ", since it decays too slowly for the points far out";
            case NO_DECAY ->
                ". It does not decay by the end of the grid, " + end + ": if it does further out, raise " + scale
                        + "; if it tends to a limit, "
                        + (AxisTraits.of(basis).hasLimitsAtInfinity() ? "" : "use basis = \"rational\" and ")
                        + "state that in a condition at " + name
                        + "=inf; if it grows or oscillates, subtract that part";
        };
    }

    /** Returns a reminder of the scales of the unbounded axes, to follow other advice; empty if there are none. */
    public static String scales(Domain domain) {
        return IntStream.range(0, domain.dimension())
                .filter(axis -> domain.axis(axis).traits().isUnbounded())
                .mapToObj(axis -> "; or change domain." + domain.names().get(axis) + ".scale")
                .collect(Collectors.joining());
    }
}

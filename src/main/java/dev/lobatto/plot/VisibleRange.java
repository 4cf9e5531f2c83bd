package dev.lobatto.plot;

import dev.lobatto.field.Field;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Where to sample an axis that is unbounded or mapped: between its own nodes, and only as far out as a field varies. */
final class VisibleRange {
    /** A field is drawn until it has come this near to its limit, as a fraction of its whole variation. */
    private static final double SETTLED = 3e-3;

    private VisibleRange() {}

    /** Returns about {@code wanted} points or more. */
    static double[] points(Field field, String axis, int wanted) {
        double[] nodes = field.nodes(axis);
        int first = Double.isInfinite(field.basis(axis).from()) ? unsettled(field, axis, 0, 1) : 0;
        int last = Double.isInfinite(field.basis(axis).to())
                ? unsettled(field, axis, nodes.length - 1, -1)
                : nodes.length - 1;
        double[] shown = first < last ? Arrays.copyOfRange(nodes, first, last + 1) : nodes;
        int parts = Math.ceilDiv(wanted, shown.length - 1);
        return IntStream.rangeClosed(0, parts * (shown.length - 1))
                .mapToDouble(i -> i % parts == 0
                        ? shown[i / parts]
                        : shown[i / parts] + (shown[i / parts + 1] - shown[i / parts]) * (i % parts) / parts)
                .toArray();
    }

    /** Returns the node, from an end inwards, just before the field departs from its values at that end. */
    private static int unsettled(Field field, String axis, int end, int direction) {
        int n = field.nodes(axis).length;
        int inner = field.axes().stream()
                .skip(field.axes().indexOf(axis) + 1L)
                .mapToInt(later -> field.nodes(later).length)
                .reduce(1, Math::multiplyExact);
        double[] departure = new double[n];
        for (double[] values :
                new double[][] {field.real().values(), field.imaginary().values()}) {
            for (int at = 0; at < values.length; at++) {
                int node = at / inner % n;
                departure[node] = Math.max(departure[node], Math.abs(values[at] - values[at + (end - node) * inner]));
            }
        }
        double level = SETTLED * Arrays.stream(departure).max().orElseThrow();
        int node = end;
        while (level > 0 && departure[node + direction] <= level) {
            node += direction;
        }
        return node;
    }
}

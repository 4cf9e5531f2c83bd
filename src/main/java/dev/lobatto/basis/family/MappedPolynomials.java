package dev.lobatto.basis.family;

import java.util.function.Supplier;

/** The first polynomials of s, as functions of the x in [from, to] that a map gives. */
public record MappedPolynomials(UnitJacobi family, CoordinateMap map, double from, double to, int modes)
        implements StretchedFunctions {
    /** Returns the x of each s; the ends map exactly. */
    public double[] positions(double[] references) {
        return Tables.of(references.length, j -> {
            double s = references[j];
            return s == -1 ? from : s == 1 ? to : map.position(s);
        });
    }

    /**
     * Returns the weights against dx of the image of a Gauss rule, from its weights against ds. On the line the rule is
     * that of midpoints in the angle whose cosine is s.
     */
    public double[] weights(double[] nodes, Supplier<double[]> referenceWeights) {
        if (map instanceof CoordinateMap.Line(double length)) {
            return Tables.of(nodes.length, j -> Math.PI / nodes.length * (length + nodes[j] * nodes[j] / length));
        }
        double[] plain = referenceWeights.get();
        return Tables.of(nodes.length, j -> plain[j] / map.slope(nodes[j]).value());
    }

    @Override
    public void evaluate(int derivative, double position, double[] row) {
        int side = RangeEnds.side(from, to, position);
        double s = side != 0 ? side : RangeEnds.toReference(-1, 1, Math.clamp(map.reference(position), -1, 1));
        family.evaluate(s, row, 0, modes);
        if (derivative == 0) {
            return;
        }
        double[] factors = Double.isFinite(position) ? map.chainRule(position, derivative) : new double[derivative + 1];
        double[] slopes = new double[modes];
        for (int order = 1; order <= derivative; order++) {
            family.derivatives(order, s, 1, slopes, modes);
            for (int k = 0; k < modes; k++) {
                row[k] = (order == 1 ? 0 : row[k]) + factors[order] * slopes[k];
            }
        }
    }
}

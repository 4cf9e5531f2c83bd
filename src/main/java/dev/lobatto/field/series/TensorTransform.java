package dev.lobatto.field.series;

import dev.lobatto.basis.axis.AxisTransform;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.LineCache;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Orders;
import java.util.ArrayList;
import java.util.List;

/**
 * The transform between the coefficients of a field and the values of a derivative of it on a product of grids, one axis
 * at a time. Padding is added as each axis is reached, so no line of zeros is ever transformed.
 */
public final class TensorTransform implements AxisTransform {
    private static final LineCache.Scratch[] BUFFERS = {
        LineCache.Scratch.BETWEEN_AXES, LineCache.Scratch.BETWEEN_AXES_AGAIN
    };

    private final AxisTransform[] passes;
    private final int[] lengths;
    private final int lanes;
    private final LineCache lines;

    /** Plans the transform of a field on the axes of {@code set}; the lists have an entry for every axis of the domain. */
    public TensorTransform(
            Domain domain,
            int set,
            List<Symmetry> symmetries,
            Orders orders,
            List<Grid> grids,
            int lanes,
            LineCache lines) {
        this(domain, set, set, symmetries, orders, grids, lanes, lines);
    }

    /**
     * Plans the transform along some axes of the set only. The others stay coefficients, so values lie as [their parts]
     * [points or modes of each axis][lanes]. A chosen axis with two parts must not follow another that is left out.
     */
    public TensorTransform(
            Domain domain,
            int set,
            int chosen,
            List<Symmetry> symmetries,
            Orders orders,
            List<Grid> grids,
            int lanes,
            LineCache lines) {
        List<AxisTransform> planned = new ArrayList<>();
        this.lengths = new int[Integer.bitCount(chosen)];
        for (int axis = 0; axis < domain.dimension(); axis++) {
            if (Domain.holds(chosen, axis)) {
                int later = set & domain.after(axis);
                int earlier = set & Domain.before(axis);
                int outer =
                        domain.parts(later) * Domain.points(grids, earlier & chosen) * domain.size(earlier & ~chosen);
                int inner = domain.modes(later) * lanes;
                lengths[planned.size()] =
                        Math.multiplyExact(outer * inner, grids.get(axis).size());
                planned.add(grids.get(axis).transform(symmetries.get(axis), orders.along(axis), outer, inner, lines));
            }
        }
        this.passes = planned.toArray(AxisTransform[]::new);
        this.lanes = lanes;
        this.lines = lines;
    }

    @Override
    public void synthesize(double[] coefficients, int from, double[] values, int to) {
        double[] source = coefficients;
        int at = from;
        for (int pass = 0; pass < passes.length - 1; pass++) {
            double[] target = lines.scratch(BUFFERS[pass], lengths[pass]);
            passes[pass].synthesize(source, at, target, LineCache.START);
            source = target;
            at = LineCache.START;
        }
        if (passes.length == 0) {
            System.arraycopy(source, at, values, to, lanes);
        } else {
            passes[passes.length - 1].synthesize(source, at, values, to);
        }
    }

    @Override
    public void analyze(double[] values, int from, double[] coefficients, int to) {
        double[] source = values;
        int at = from;
        for (int pass = passes.length - 1; pass > 0; pass--) {
            double[] target = lines.scratch(BUFFERS[pass - 1], lengths[pass - 1]);
            passes[pass].analyze(source, at, target, LineCache.START);
            source = target;
            at = LineCache.START;
        }
        if (passes.length == 0) {
            System.arraycopy(source, at, coefficients, to, lanes);
        } else {
            passes[0].analyze(source, at, coefficients, to);
        }
    }
}

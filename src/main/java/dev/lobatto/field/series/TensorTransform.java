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

    private static final int OUTPUT = -1;

    /** Fewer lines than this do not repay tabulating a matrix. */
    private static final int FEWEST_DENSE_LINES = 8;

    private final AxisTransform[] passes;

    /** The number of coefficients, and then that of the values after each pass of a synthesis. */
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
        this.lengths = new int[Integer.bitCount(chosen) + 1];
        lengths[0] = domain.size(set) * lanes;
        for (int axis = 0; axis < domain.dimension(); axis++) {
            if (Domain.holds(chosen, axis)) {
                int later = set & domain.after(axis);
                int earlier = set & Domain.before(axis);
                int outer =
                        domain.parts(later) * Domain.points(grids, earlier & chosen) * domain.size(earlier & ~chosen);
                int inner = domain.modes(later) * lanes;
                Grid grid = grids.get(axis);
                lengths[planned.size() + 1] = Math.multiplyExact(outer * inner, grid.size());
                boolean dense = lanes == 1
                        && orders.along(axis) == 0
                        && outer * inner >= FEWEST_DENSE_LINES
                        && grid.hasDenseMap();
                planned.add(
                        dense
                                ? new DenseLines(grid, outer, inner, lines.engine())
                                : grid.transform(symmetries.get(axis), orders.along(axis), outer, inner, lines));
            }
        }
        this.passes = planned.toArray(AxisTransform[]::new);
        this.lanes = lanes;
        this.lines = lines;
    }

    @Override
    public void synthesize(double[] coefficients, int from, double[] values, int to) {
        run(true, coefficients, from, values, to);
    }

    @Override
    public void analyze(double[] values, int from, double[] coefficients, int to) {
        run(false, values, from, coefficients, to);
    }

    private void run(boolean synthesis, double[] input, int from, double[] output, int to) {
        if (passes.length == 0) {
            System.arraycopy(input, from, output, to, lanes);
        }
        double[] source = input;
        int at = from;
        for (int step = 0; step < passes.length; step++) {
            int buffer = bufferAfter(synthesis, step);
            double[] target = buffer == OUTPUT ? output : lines.scratch(BUFFERS[buffer], lengthAfter(synthesis, step));
            int targetAt = buffer == OUTPUT ? to : LineCache.START;
            if (synthesis) {
                passes[step].synthesize(source, at, target, targetAt);
            } else {
                passes[passes.length - 1 - step].analyze(source, at, target, targetAt);
            }
            source = target;
            at = targetAt;
        }
    }

    /** The output holds what lies between two passes wherever it can, which spares memory and the cache. */
    private int bufferAfter(boolean synthesis, int step) {
        int last = passes.length - 1;
        if (step == last) {
            return OUTPUT;
        }
        int next = bufferAfter(synthesis, step + 1);
        if (passes[synthesis ? step + 1 : last - step - 1] instanceof DenseLines) {
            return next;
        }
        return next != OUTPUT && lengthAfter(synthesis, step) <= lengthAfter(synthesis, last) ? OUTPUT : next + 1;
    }

    private int lengthAfter(boolean synthesis, int step) {
        return lengths[synthesis ? step + 1 : passes.length - 1 - step];
    }
}

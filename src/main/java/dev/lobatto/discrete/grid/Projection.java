package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Band;
import dev.lobatto.basis.axis.BandedAxis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.discrete.Discretization;
import dev.lobatto.discrete.Layout;
import dev.lobatto.discrete.structure.Block;
import dev.lobatto.expr.Orders;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.TensorTransform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Takes values on a grid to the rows of one block: analysis, a periodic derivative, and the change to test functions. */
final class Projection {
    private record Conversion(Band band, int outer, int inner) {}

    private static final int START = Layout.START;

    private final TensorTransform transform;
    private final Conversion[] conversions;
    private final int[] places;
    private final int offset;
    private final int length;
    private final int lanes;
    private final double[][] work;

    /** Plans the projection; {@code work} is two arrays that it may replace by longer ones and share with others. */
    Projection(Discretization on, Block block, Orders derivative, List<Grid> grids, double[][] work) {
        Domain domain = on.domain();
        this.lanes = on.lanes();
        this.transform = on.transform(block.axes(), block.symmetries(), derivative, grids);
        this.offset = on.layout().offset(block.owner());
        this.length = domain.size(block.axes()) * lanes;
        this.work = work;
        List<Conversion> planned = new ArrayList<>();
        for (int axis = 0; axis < domain.dimension(); axis++) {
            if (block.testOrders().along(axis) > 0) {
                Band band = ((BandedAxis) domain.axis(axis))
                        .operator(new double[] {1}, 0, block.testOrders().along(axis));
                int inner = domain.modes(block.axes() & domain.after(axis)) * lanes;
                planned.add(new Conversion(band, length / inner / band.size(), inner));
            }
        }
        this.conversions = planned.toArray(Conversion[]::new);
        boolean whole =
                length == on.layout().length(block.owner()) && block.dropped().total() == 0;
        this.places = whole ? new int[0] : on.layout().places(block);
    }

    /** Stores the rows, or adds to them. */
    void apply(double[] values, double[] rows, boolean accumulate) {
        if (places.length == 0 && conversions.length == 0 && !accumulate) {
            transform.analyze(values, START, rows, offset);
            return;
        }
        double[] series = work(0);
        transform.analyze(values, START, series, START);
        for (int pass = 0; pass < conversions.length; pass++) {
            Conversion conversion = conversions[pass];
            double[] converted = work((pass + 1) % 2);
            Arrays.fill(converted, START, START + length, 0);
            conversion.band.addProduct(
                    series, START, converted, START, conversion.outer, conversion.inner, conversion.band.size());
            series = converted;
        }
        if (places.length == 0) {
            place(series, START, rows, offset, length, accumulate);
        }
        for (int i = 0; i < places.length; i++) {
            if (places[i] >= 0) {
                place(series, START + i * lanes, rows, places[i], lanes, accumulate);
            }
        }
    }

    private static void place(double[] series, int from, double[] rows, int to, int count, boolean accumulate) {
        for (int i = 0; i < count; i++) {
            rows[to + i] = accumulate ? rows[to + i] + series[from + i] : series[from + i];
        }
    }

    private double[] work(int which) {
        if (work[which].length < START + length) {
            work[which] = new double[START + length];
        }
        return work[which];
    }
}

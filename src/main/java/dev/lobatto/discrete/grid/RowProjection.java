package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.BandedAxis;
import dev.lobatto.basis.axis.Breaks;
import dev.lobatto.codegen.Kernel;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.codegen.Script;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.field.series.Domain;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.TauOrder;
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.AxisProduct;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes the series of fluxes to the rows of one block: their weighted sum, and the change to test functions. */
final class RowProjection {
    private static final int START = Layout.START;
    private static final int NO_FLUX = -1;
    private static final double[] NO_UNIFORMS = {};

    private final FluxSeries series;
    private final AxisProduct[] conversions;
    private final ObjIntConsumer<double[]> reduction;
    private final int offset;
    private final int length;
    private final boolean based;
    private final double[][] work;

    /** Whether the series is the rows as it stands. */
    private final boolean plain;

    /** Otherwise, for each run of coefficients that stay together: its start, its place in the rows, and its length. */
    private final int[] runs;

    /** The flux that is computed straight into the rows, if there is one. */
    private final int direct;

    // The sum has a slot for each flux, then one for the base and one for the result. A single flux needs none.
    private final @Nullable Kernel sum;
    private final double[][] arrays;
    private final int[] offsets;

    /**
     * Plans the projection.
     *
     * @param share the weight of each flux that the block holds
     * @param exclusive whether no other block holds those fluxes
     * @param based whether the rows are added to those of another vector
     * @param work two arrays that this may replace by longer ones and share with others
     */
    RowProjection(
            Discretization on,
            Block block,
            FluxSeries series,
            Map<Integer, Double> share,
            boolean exclusive,
            boolean based,
            double[][] work) {
        Domain domain = on.domain();
        this.series = series;
        int lanes = on.lanes();
        this.offset = on.layout().offset(block.owner());
        this.length = domain.size(block.axes()) * lanes;
        this.based = based;
        this.work = work;
        List<AxisProduct> planned = new ArrayList<>();
        for (int axis = 0; axis < domain.dimension(); axis++) {
            if (block.testOrders().along(axis) > 0) {
                BandedAxis banded = (BandedAxis) domain.axis(axis);
                int testOrder = block.testOrders().along(axis);
                int tauOrder = TauOrder.of(on.structure(), block, axis);
                IntFunction<AxisMatrix> band = piece -> banded.piece(piece).tauConversion(testOrder, tauOrder);
                int inner = domain.modes(block.axes() & domain.after(axis)) * lanes;
                int outer = length / inner / banded.modes();
                planned.add(
                        banded.pieces() > 1
                                ? Breaks.product(banded.pieces(), band, outer, inner)
                                : AxisProduct.ofBand(
                                        band.apply(0), outer, inner, on.route().backend()));
            }
        }
        this.conversions = planned.toArray(AxisProduct[]::new);
        this.reduction = on.rows().of(block).orElse((values, at) -> {});
        this.plain =
                length == on.layout().length(block.owner()) && block.dropped().total() == 0 && conversions.length == 0;
        this.runs = plain ? new int[0] : runs(on.layout().places(block), on.lanes());
        boolean single = share.size() == 1 && share.containsValue(1.0);
        this.direct = plain && single && exclusive && !based
                ? share.keySet().iterator().next()
                : NO_FLUX;
        this.arrays = new double[share.size() + 2][];
        this.offsets = new int[arrays.length];
        Arrays.fill(offsets, START);
        int slot = 0;
        for (int flux : share.keySet()) {
            arrays[slot++] = flux == direct ? NO_UNIFORMS : series.buffer(flux);
        }
        this.sum = direct != NO_FLUX
                        || (single
                                && !plain
                                && (exclusive || on.rows().of(block).isEmpty()))
                ? null
                : sum(on, List.copyOf(share.values()), plain && based)
                        .build(on.route().backend(), on.crew());
    }

    private static int[] runs(int[] places, int lanes) {
        IntStream.Builder runs = IntStream.builder();
        int first = 0;
        for (int i = 1; i <= places.length; i++) {
            if (i == places.length || places[first] < 0 || places[i] != places[i - 1] + lanes) {
                if (places[first] >= 0) {
                    runs.add(START + first * lanes).add(places[first]).add((i - first) * lanes);
                }
                first = i;
            }
        }
        return runs.build().toArray();
    }

    private static KernelBuilder sum(Discretization on, List<Double> weights, boolean based) {
        KernelBuilder builder = new KernelBuilder(on.lanes());
        int total = based ? builder.load(weights.size()) : builder.constant(0);
        for (int slot = 0; slot < weights.size(); slot++) {
            total = builder.fma(builder.constant(weights.get(slot)), builder.load(slot), total);
        }
        builder.store(weights.size() + 1, total);
        return builder;
    }

    /** Tells the series where the rows are, before it runs. */
    void aim(double[] rows) {
        if (direct != NO_FLUX) {
            series.aim(direct, rows, offset);
        }
    }

    /** Appends {@link #apply} to a script. */
    void record(Script script, double[] base, double[] rows) {
        if (!plain) {
            script.add(() -> apply(base, rows));
        } else if (sum != null) {
            bindSum(base, rows);
            sum.record(script, arrays.clone(), offsets, NO_UNIFORMS, length);
        }
    }

    private double[] bindSum(double[] base, double[] rows) {
        int result = arrays.length - 1;
        arrays[result - 1] = base;
        offsets[result - 1] = offset;
        arrays[result] = plain ? rows : work(1);
        offsets[result] = plain ? offset : START;
        return arrays[result];
    }

    /** Stores the rows, once the series has run. */
    void apply(double[] base, double[] rows) {
        double[] values = arrays[0];
        if (sum != null) {
            values = bindSum(base, rows);
            sum.run(arrays, offsets, NO_UNIFORMS, length);
        }
        if (!plain) {
            reduction.accept(values, START);
        }
        for (int pass = 0; pass < conversions.length; pass++) {
            conversions[pass].apply(values, START, work(pass % 2), START);
            values = work(pass % 2);
        }
        for (int run = 0; run < runs.length; run += 3) {
            int place = runs[run + 1];
            int count = runs[run + 2];
            System.arraycopy(values, runs[run], rows, place, count);
            for (int at = place; based && at < place + count; at++) {
                rows[at] += base[at];
            }
        }
    }

    private double[] work(int which) {
        if (work[which].length < START + length) {
            work[which] = new double[START + length];
        }
        return work[which];
    }
}

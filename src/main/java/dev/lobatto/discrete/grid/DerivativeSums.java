package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.basis.axis.WaveAxis;
import dev.lobatto.codegen.Kernel;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.codegen.Script;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.discrete.space.PlaneKernel;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Orders;
import dev.lobatto.field.series.Domain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Computes a series for each row of some {@link SharedFluxes}: those of the fluxes first, and then the sums of their
 * derivatives. An odd derivative along a periodic axis exchanges cosines and sines, so one small kernel serves every plane,
 * with other places and signs.
 */
final class DerivativeSums extends FluxSeries {
    /** An array of the kernel. The plane that is taken differs by a set of bits from that of the run. */
    private record Slot(double[] array, int planeLength, int flipped) {}

    private final Discretization on;
    private final SharedFluxes form;
    private final FluxSeries series;

    /** The rows come first; their arrays are where they are aimed. */
    private final List<Slot> slots = new ArrayList<>();

    private final Map<List<Integer>, Integer> slotOfFlux = new HashMap<>();
    private final Map<List<Object>, Integer> slotOfTable = new HashMap<>();
    private final Kernel kernel;
    private final double[][] operands;
    private final int[] places;
    private final double[][] weights;
    private final int length;

    /** Returns a series for each row, from one fused pass if there is such. */
    static FluxSeries plan(Discretization on, List<Grid> grids, SharedFluxes form, List<Expr> values, int live) {
        List<Flux> terms = new ArrayList<>();
        List<Map<Integer, Double>> shares = new ArrayList<>();
        form.rows.forEach((block, uses) -> {
            shares.add(new LinkedHashMap<>());
            List<Symmetry> symmetries = on.structure().blocks().get(block).symmetries();
            for (SharedFluxes.Use use : uses) {
                shares.getLast().put(terms.size(), use.weight());
                terms.add(new Flux(values.get(use.flux()), use.derivative(), symmetries, grids));
            }
        });
        boolean periodic = on.structure().model().axesWith(AxisTraits::hasParity) == 0;
        return (periodic
                        ? FusedFluxes.attemptSums(on, grids, on.domain().all(), terms, shares, live)
                        : Optional.<FluxSeries>empty())
                .orElseGet(() -> new DerivativeSums(on, grids, form, values, live));
    }

    private DerivativeSums(Discretization on, List<Grid> grids, SharedFluxes form, List<Expr> values, int live) {
        super(on, on.domain().all(), form.rows.size());
        this.on = on;
        this.form = form;
        Domain domain = on.domain();
        List<Flux> fluxes = new ArrayList<>();
        for (Expr value : values) {
            fluxes.add(new Flux(value, Orders.NONE, form.symmetries.get(fluxes.size()), grids));
        }
        series = FluxSeries.plan(on, grids, domain.all(), fluxes, live);
        length = domain.modes(domain.all()) * on.lanes();
        int uses = form.rows.values().stream().mapToInt(List::size).sum();
        weights = new double[domain.parts(domain.all())][uses * on.lanes()];
        kernel = describe().build(on.route().backend(), on.crew());
        operands = slots.stream().map(Slot::array).toArray(double[][]::new);
        places = new int[slots.size()];
    }

    private KernelBuilder describe() {
        KernelBuilder builder = new KernelBuilder(on.lanes());
        slots.addAll(Collections.nCopies(arrays.length, new Slot(new double[0], length, 0)));
        int[] sums = new int[arrays.length];
        int result = 0;
        int uniform = 0;
        for (List<SharedFluxes.Use> row : form.rows.values()) {
            int flipped = nearestPlane(row);
            slots.set(result, new Slot(new double[0], length, flipped));
            int sum = builder.constant(0);
            for (SharedFluxes.Use use : row) {
                int odd = oddAxes(use.derivative());
                for (int plane = 0; plane < weights.length; plane++) {
                    // The table is that of cosines; an odd derivative of a sine has the other sign.
                    int sign = Integer.bitCount((plane ^ flipped ^ odd) & odd) % 2 == 0 ? 1 : -1;
                    Arrays.fill(weights[plane], uniform * on.lanes(), (uniform + 1) * on.lanes(), sign * use.weight());
                }
                int flux = builder.load(slotOfFlux.computeIfAbsent(
                        List.of(use.flux(), flipped ^ odd),
                        _ -> add(new Slot(series.buffer(use.flux()), length, flipped ^ odd))));
                int term = use.derivative().total() == 0 ? flux : builder.multiply(builder.load(table(use)), flux);
                sum = builder.fma(builder.uniform(uniform++), term, sum);
            }
            sums[result++] = sum;
        }
        for (int row = 0; row < sums.length; row++) {
            builder.store(row, sums[row]);
        }
        return builder;
    }

    private int add(Slot slot) {
        slots.add(slot);
        return slots.size() - 1;
    }

    /** Returns the plane of a row that reads the most planes of fluxes which earlier rows read too. */
    private int nearestPlane(List<SharedFluxes.Use> uses) {
        int best = 0;
        int most = 0;
        for (int plane = 0; plane < weights.length; plane++) {
            int shared = 0;
            for (SharedFluxes.Use use : uses) {
                shared += slotOfFlux.containsKey(List.of(use.flux(), plane ^ oddAxes(use.derivative()))) ? 1 : 0;
            }
            best = shared > most ? plane : best;
            most = Math.max(most, shared);
        }
        return best;
    }

    /** Returns the plane in which a derivative puts the first one. */
    private int oddAxes(Orders derivative) {
        int plane = 0;
        for (int axis = 0; axis < on.domain().dimension(); axis++) {
            WaveAxis wave = (WaveAxis) on.domain().axis(axis);
            plane = plane * wave.parts() + wave.partOfDerivative(derivative.along(axis), 0);
        }
        return plane;
    }

    /** Returns the slot of the factors that a derivative gives to the first plane of a flux. */
    private int table(SharedFluxes.Use use) {
        List<Symmetry> symmetries = form.symmetries.get(use.flux());
        return slotOfTable.computeIfAbsent(List.of(use.derivative().packed(), symmetries), _ -> {
            double[] table = PlaneKernel.newTable(on);
            Arrays.fill(table, Layout.START, Layout.START + on.lanes(), 1);
            int filled = on.lanes();
            for (int axis = on.domain().dimension() - 1; axis >= 0; axis--) {
                WaveAxis wave = (WaveAxis) on.domain().axis(axis);
                for (int mode = wave.modes() - 1; mode >= 0; mode--) {
                    double symbol =
                            wave.symbol(symmetries.get(axis), use.derivative().along(axis), 0, mode);
                    for (int at = Layout.START; at < Layout.START + filled; at++) {
                        table[at + mode * filled] = symbol * table[at];
                    }
                }
                filled *= wave.modes();
            }
            return add(new Slot(table, 0, 0));
        });
    }

    @Override
    void freeze() {
        series.freeze();
    }

    @Override
    void run() {
        series.run();
        for (int plane = 0; plane < weights.length; plane++) {
            bind(plane);
            kernel.run(operands, places, weights[plane], length);
        }
    }

    private void bind(int plane) {
        for (int index = 0; index < operands.length; index++) {
            Slot slot = slots.get(index);
            boolean row = index < arrays.length;
            operands[index] = row ? arrays[index] : slot.array;
            places[index] = (row ? offsets[index] : Layout.START) + (plane ^ slot.flipped) * slot.planeLength;
        }
    }

    @Override
    boolean isRecordable() {
        return series.isRecordable();
    }

    @Override
    void record(Script script) {
        series.record(script);
        for (int plane = 0; plane < weights.length; plane++) {
            bind(plane);
            kernel.record(script, operands.clone(), places.clone(), weights[plane], length);
        }
    }
}

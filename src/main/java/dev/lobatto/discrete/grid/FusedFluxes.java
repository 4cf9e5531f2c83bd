package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.basis.axis.WaveAxis;
import dev.lobatto.codegen.Script;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Orders;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.fft.lanes.SeriesProducts;
import dev.lobatto.fft.lanes.SeriesProducts.Derivative;
import dev.lobatto.fft.lanes.SeriesProducts.Formula;
import dev.lobatto.fft.lanes.SeriesProducts.Shape;
import dev.lobatto.fft.lanes.SeriesProducts.Term;
import dev.lobatto.fft.lanes.SeriesProducts.Waves;
import dev.lobatto.fft.lines.ModeWeights;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.TensorTransform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Computes fluxes that are functions of the unknowns, of plain numbers and of fields that do not change between runs, where some axes are periodic. The unknowns are
 * taken to the grid along the other axes, and {@link SeriesProducts} does the rest in cache, so the whole grid never exists.
 * Derivatives that differ only along its axes share the other transforms.
 */
final class FusedFluxes extends FluxSeries {
    private static final int START = Layout.START;

    /** A field on the grid along the other axes, or where there are none, its coefficients where they lie. */
    private record Partial(Jet jet, @Nullable TensorTransform transform, double[] values) {}

    /** A multiple of a flux. */
    private record Summand(double weight, Flux flux) {}

    private final Discretization on;
    private final int fused;
    private final Partial[] partials;
    private final TensorTransform[] analyses;
    private final double[][] results;
    private final SeriesProducts products;
    private final GridProgram numbers;
    private final boolean liveNumbers;
    private final @Nullable GridProgram knowns;
    private final int knownCount;
    private final double[] uniforms;

    /** Returns the fused form of the fluxes, if they have one. */
    static Optional<FluxSeries> attempt(Discretization on, List<Grid> grids, int set, List<Flux> fluxes, int live) {
        List<List<Summand>> sums =
                fluxes.stream().map(flux -> List.of(new Summand(1, flux))).toList();
        return nested(on, grids, set, sums, live)
                .or(() -> attempt(on, grids, set, Integer.highestOneBit(periodic(on.domain())), sums, live));
    }

    /**
     * Returns the fused form of weighted sums of the fluxes, with a series for each sum, if there are several periodic axes
     * and no other between them. A value is then transformed once, whatever derivatives are taken of it.
     */
    static Optional<FluxSeries> attemptSums(
            Discretization on,
            List<Grid> grids,
            int set,
            List<Flux> fluxes,
            List<Map<Integer, Double>> shares,
            int live) {
        List<List<Summand>> sums = new ArrayList<>();
        for (Map<Integer, Double> share : shares) {
            sums.add(new ArrayList<>());
            share.forEach((flux, weight) -> sums.getLast().add(new Summand(weight, fluxes.get(flux))));
        }
        return nested(on, grids, set, sums, live);
    }

    private static Optional<FluxSeries> nested(
            Discretization on, List<Grid> grids, int set, List<List<Summand>> sums, int live) {
        int periodic = periodic(on.domain());
        boolean adjacent = (periodic & periodic >> 1) != 0;
        return adjacent && sums.stream().noneMatch(List::isEmpty)
                ? attempt(on, grids, set, periodic, sums, live)
                : Optional.empty();
    }

    private static Optional<FluxSeries> attempt(
            Discretization on, List<Grid> grids, int set, int fused, List<List<Summand>> sums, int live) {
        if (live == GridProgram.FROZEN
                || fused == 0
                || set != on.domain().all()
                || on.route().engine() != LineEngine.JAVA_VECTOR
                || on.lanes() > on.productBackend().precision().width()
                || !SeriesProducts.suits(shape(on, grids, fused), on.productBackend())) {
            return Optional.empty();
        }
        Inputs inputs = new Inputs(on.lanes(), set, live, 0);
        List<List<Term>> results = inputs.emitAll(fused, sums);
        int knowns = inputs.knowns.size();
        if (inputs.needsGrid
                || inputs.jets.isEmpty()
                || (knowns > 0 && !SeriesProducts.takesKnowns(shape(on, grids, fused), knowns))) {
            return Optional.empty();
        }
        if (knowns > 0) {
            // Their slots follow those that have only now been counted.
            inputs = new Inputs(on.lanes(), set, live, inputs.jets.size() + inputs.outputs.size());
            results = inputs.emitAll(fused, sums);
        }
        List<Jet> jets = inputs.jets;
        List<Jet> sources =
                jets.stream().map(jet -> apart(fused, jet)).distinct().toList();
        List<Derivative> derivatives = jets.stream()
                .map(jet -> along(fused, sources.indexOf(apart(fused, jet)), jet.orders()))
                .toList();
        Formula formula = new Formula(derivatives, inputs.builder, inputs.outputs.size(), knowns, results);
        List<Flux> samples = sums.stream().map(sum -> sum.getFirst().flux).toList();
        return Optional.of(new FusedFluxes(on, grids, fused, sources, formula, samples, inputs));
    }

    private static int periodic(Domain domain) {
        int periodic = 0;
        for (int axis = 0; axis < domain.dimension(); axis++) {
            periodic |= domain.axis(axis).traits().isPeriodic() ? 1 << axis : 0;
        }
        return periodic;
    }

    private static Shape shape(Discretization on, List<Grid> grids, int fused) {
        List<Waves> waves = new ArrayList<>();
        int[] axes = StridedArray.members(fused);
        for (int index : axes) {
            WaveAxis axis = (WaveAxis) on.domain().axis(index);
            waves.add(new Waves(axis.modes(), grids.get(index).size(), order -> weights(axis, order)));
        }
        int inner = Domain.points(grids, on.domain().after(axes[axes.length - 1])) * on.lanes();
        return new Shape(Domain.points(grids, Domain.before(axes[0])), waves, inner);
    }

    /** Returns the factors in the two planes of a derivative. */
    private static ModeWeights weights(WaveAxis axis, int order) {
        double[][] symbols = new double[2][axis.modes()];
        for (int part = 0; part < 2; part++) {
            int source = axis.partOfDerivative(order, part);
            Arrays.setAll(symbols[part], k -> axis.symbol(Symmetry.NONE, order, source, k));
        }
        return new ModeWeights(symbols[0], symbols[1]);
    }

    private static Derivative along(int fused, int of, Orders orders) {
        return new Derivative(
                of,
                Arrays.stream(StridedArray.members(fused))
                        .mapToObj(orders::along)
                        .toList());
    }

    /** Returns a jet without its derivatives along the fused axes. */
    private static Jet apart(int fused, Jet jet) {
        Orders orders = jet.orders();
        for (int axis : StridedArray.members(fused)) {
            orders = orders.plus(axis, -orders.along(axis));
        }
        return jet.withOrders(orders);
    }

    /** Plans the series. Along the other axes, each is analysed as its sample is. */
    private FusedFluxes(
            Discretization on,
            List<Grid> grids,
            int fused,
            List<Jet> sources,
            Formula formula,
            List<Flux> samples,
            Inputs inputs) {
        super(on, on.domain().all(), samples.size());
        this.on = on;
        this.fused = fused;
        Shape shape = shape(on, grids, fused);
        boolean whole = fused == on.domain().all();
        int length = whole ? 0 : Math.multiplyExact(shape.plane(), on.domain().parts(fused));
        partials = new Partial[sources.size()];
        Arrays.setAll(partials, index -> {
            Jet jet = sources.get(index);
            List<Symmetry> symmetries = on.structure().symmetries().get(jet.variable());
            return new Partial(jet, whole ? null : others(symmetries, jet.orders(), grids), new double[START + length]);
        });
        analyses = new TensorTransform[whole ? 0 : samples.size()];
        Arrays.setAll(analyses, index -> {
            Flux flux = samples.get(index);
            return others(flux.symmetries(), flux.derivative(), flux.tests());
        });
        results = new double[analyses.length][START + length];
        products = SeriesProducts.plan(shape, formula, on.productBackend(), on.crew());
        knownCount = formula.knowns();
        knowns = knownCount == 0
                ? null
                : new GridProgram(on, grids, on.domain().all(), inputs.knowns, GridProgram.FROZEN);
        liveNumbers = inputs.numbers.stream().anyMatch(number -> number.has(inputs.live));
        numbers = GridProgram.ofNumbers(on, inputs.numbers, liveNumbers ? inputs.live : GridProgram.FROZEN);
        uniforms = new double[inputs.numbers.size() * on.lanes()];
    }

    private TensorTransform others(List<Symmetry> symmetries, Orders orders, List<Grid> grids) {
        Domain domain = on.domain();
        return new TensorTransform(
                domain, domain.all(), domain.all() & ~fused, symmetries, orders, grids, on.lanes(), on.lines());
    }

    @Override
    void freeze() {
        numbers.freeze();
        copyNumbers();
        if (knowns != null) {
            knowns.freeze();
            for (int known = 0; known < knownCount; known++) {
                products.tabulate(known, knowns.output(known), START);
            }
        }
    }

    private void copyNumbers() {
        int lanes = on.lanes();
        for (int index = 0; index * lanes < uniforms.length; index++) {
            System.arraycopy(numbers.output(index), START, uniforms, index * lanes, lanes);
        }
    }

    @Override
    void run() {
        if (liveNumbers) {
            numbers.run();
            copyNumbers();
        }
        for (Partial partial : partials) {
            if (partial.transform != null) {
                partial.transform.synthesize(
                        on.arguments().vectorOf(partial.jet),
                        on.layout().offset(partial.jet.variable()),
                        partial.values,
                        START);
            }
        }
        bindAll();
        products.run(uniforms);
        for (int output = 0; output < analyses.length; output++) {
            analyses[output].analyze(results[output], START, arrays[output], offsets[output]);
        }
    }

    @Override
    boolean isRecordable() {
        return analyses.length == 0 && !liveNumbers && products.isRecordable();
    }

    @Override
    void record(Script script) {
        bindAll();
        products.record(script, uniforms);
    }

    private void bindAll() {
        boolean whole = analyses.length == 0;
        for (int source = 0; source < partials.length; source++) {
            Jet jet = partials[source].jet;
            products.read(
                    source,
                    whole ? on.arguments().vectorOf(jet) : partials[source].values,
                    whole ? on.layout().offset(jet.variable()) : START);
        }
        for (int output = 0; output < arrays.length; output++) {
            products.write(output, whole ? arrays[output] : results[output], whole ? offsets[output] : START);
        }
    }

    /** Sorts the leaves of the fluxes into unknowns, numbers and known fields, and notes if there is any other kind. */
    private static final class Inputs extends Emitter {
        final List<Jet> jets = new ArrayList<>();
        final List<Expr> numbers = new ArrayList<>();
        final List<Expr> knowns = new ArrayList<>();
        final List<Integer> outputs = new ArrayList<>();
        final int live;
        private final int set;
        private final int firstKnownSlot;
        boolean needsGrid;

        Inputs(int lanes, int set, int live, int firstKnownSlot) {
            super(lanes);
            this.set = set;
            this.live = live;
            this.firstKnownSlot = firstKnownSlot;
        }

        /** Writes the kernel, and returns the sums in terms of its outputs. Along several axes, equal values share one. */
        List<List<Term>> emitAll(int fused, List<List<Summand>> sums) {
            List<List<Term>> results = new ArrayList<>();
            boolean shared = Integer.bitCount(fused) > 1;
            for (List<Summand> sum : sums) {
                results.add(new ArrayList<>());
                for (Summand summand : sum) {
                    Expr value = Calculus.expand(summand.flux.value());
                    needsGrid |= new ExtendedRange(value).mayOverflow(live);
                    boolean multiple = shared && value.isMultiple();
                    int handle = emit(multiple ? value.arguments().getFirst() : value);
                    if (!shared || !outputs.contains(handle)) {
                        outputs.add(handle);
                    }
                    Derivative derivative = along(fused, outputs.lastIndexOf(handle), summand.flux.derivative());
                    results.getLast().add(new Term(summand.weight * (multiple ? value.weight(0) : 1), derivative));
                }
            }
            for (int output = 0; output < outputs.size(); output++) {
                builder.store(jets.size() + output, outputs.get(output));
            }
            return results;
        }

        @Override
        int input(Expr node) {
            if (node.axes() == 0) {
                numbers.add(node);
                return builder.uniform(numbers.size() - 1);
            } else if (!node.has(live)) {
                knowns.add(node);
                return builder.load(firstKnownSlot + knowns.size() - 1);
            } else if (node.head() instanceof Head.Arithmetic
                    || (node.head() instanceof Function && node.axes() == set)) {
                // A function along fewer axes is better called for their points alone.
                return COMPUTED;
            } else if (node.head() instanceof Jet jet && jet.domain() == set && jet.pinned() == 0) {
                jets.add(jet);
                return builder.load(jets.size() - 1);
            }
            needsGrid = true;
            return builder.constant(0);
        }

        @Override
        boolean isGathered(Expr operand) {
            return !operand.has(live);
        }
    }
}

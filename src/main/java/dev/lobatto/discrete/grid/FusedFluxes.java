package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.FourierAxis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.codegen.KernelBuilder;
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
import dev.lobatto.fft.lanes.FourierProducts;
import dev.lobatto.fft.lines.ModeWeights;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.TensorTransform;
import dev.lobatto.plan.crew.Crew;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Computes fluxes that are functions of the unknowns and of plain numbers, where the last axis is a Fourier axis. The
 * unknowns are taken to the grid along the leading axes only, and {@link FourierProducts} does the rest a few lines at a
 * time, so the whole grid never exists. Derivatives that differ only along the last axis share the leading transforms.
 */
final class FusedFluxes extends FluxSeries {
    private static final int START = Layout.START;

    /** The grid values that make a task worth handing to another thread. */
    private static final int VALUES_PER_TASK = 8192;

    /** A field on the grid along the leading axes, or where there are none, its coefficients where they lie. */
    private record Partial(Jet jet, @Nullable TensorTransform transform, double[] values) {}

    private final Discretization on;
    private final int last;
    private final int plane;
    private final Partial[] partials;
    private final int[] partialOf;
    private final boolean[] swapped;
    private final TensorTransform[] analyses;
    private final double[][] results;
    private final FourierProducts[] products;
    private final GridProgram numbers;
    private final boolean liveNumbers;
    private final double[] uniforms;
    private final int tasks;
    private final Crew.Task task = this::runTiles;

    /** Returns the fused form of the fluxes, if they have one. */
    static Optional<FluxSeries> attempt(Discretization on, List<Grid> grids, int set, List<Flux> fluxes, int live) {
        Domain domain = on.domain();
        int last = domain.dimension() - 1;
        if (live == GridProgram.FROZEN
                || set == 0
                || set != domain.all()
                || on.route().engine() != LineEngine.JAVA_VECTOR
                || !(domain.axis(last) instanceof FourierAxis axis)
                || !FourierProducts.suits(
                        axis.modes(),
                        grids.get(last).size(),
                        Domain.points(grids, Domain.before(last)),
                        on.lanes(),
                        on.route().backend())) {
            return Optional.empty();
        }
        Inputs inputs = new Inputs(on.lanes(), set, live);
        int[] values = fluxes.stream()
                .mapToInt(flux -> inputs.emit(Calculus.expand(flux.value())))
                .toArray();
        if (inputs.needsGrid || inputs.jets.isEmpty()) {
            return Optional.empty();
        }
        for (int flux = 0; flux < values.length; flux++) {
            inputs.builder.store(inputs.jets.size() + flux, values[flux]);
        }
        return Optional.of(new FusedFluxes(on, grids, fluxes, inputs));
    }

    private FusedFluxes(Discretization on, List<Grid> grids, List<Flux> fluxes, Inputs inputs) {
        super(on, on.domain().all(), fluxes.size());
        this.on = on;
        last = on.domain().dimension() - 1;
        int modes = on.domain().axis(last).modes();
        int points = grids.get(last).size();
        int outer = Domain.points(grids, Domain.before(last));
        plane = Math.multiplyExact(outer, modes * on.lanes());
        int count = inputs.jets.size();
        swapped = new boolean[count + fluxes.size()];

        List<Partial> distinct = new ArrayList<>();
        List<ModeWeights> inputWeights = new ArrayList<>();
        partialOf = new int[count];
        for (int input = 0; input < count; input++) {
            Jet jet = inputs.jets.get(input);
            int order = jet.orders().along(last);
            partialOf[input] = find(distinct, jet.withOrders(jet.orders().plus(last, -order)), grids);
            swapped[input] = order % 2 == 1;
            inputWeights.add(weights(order, swapped[input]));
        }
        partials = distinct.toArray(Partial[]::new);

        List<ModeWeights> outputWeights = new ArrayList<>();
        analyses = new TensorTransform[last == 0 ? 0 : fluxes.size()];
        results = new double[analyses.length][START + 2 * plane];
        for (int output = 0; output < fluxes.size(); output++) {
            int order = fluxes.get(output).derivative().along(last);
            swapped[count + output] = order % 2 == 1;
            outputWeights.add(weights(order, false));
        }
        Arrays.setAll(
                analyses,
                i -> leading(
                        fluxes.get(i).symmetries(),
                        fluxes.get(i).derivative(),
                        fluxes.get(i).tests()));

        long size = (long) outer * points * on.lanes();
        int wanted = Math.clamp(size / VALUES_PER_TASK, 1, 8 * on.crew().size());
        products = new FourierProducts[Math.min(wanted, on.crew().size())];
        KernelBuilder kernel = inputs.builder;
        Arrays.setAll(
                products,
                worker -> new FourierProducts(
                        modes,
                        points,
                        outer,
                        inputWeights,
                        kernel,
                        outputWeights,
                        on.route().backend()));
        tasks = products.length == 1 ? 1 : Math.min(wanted, products[0].tiles());
        liveNumbers = inputs.numbers.stream().anyMatch(number -> number.has(inputs.live));
        numbers = GridProgram.ofNumbers(on, inputs.numbers, liveNumbers ? inputs.live : GridProgram.FROZEN);
        uniforms = new double[inputs.numbers.size() * on.lanes()];
    }

    private int find(List<Partial> distinct, Jet jet, List<Grid> grids) {
        for (int index = 0; index < distinct.size(); index++) {
            if (distinct.get(index).jet.equals(jet)) {
                return index;
            }
        }
        List<Symmetry> symmetries = on.structure().symmetries().get(jet.variable());
        distinct.add(
                last == 0
                        ? new Partial(jet, null, new double[0])
                        : new Partial(jet, leading(symmetries, jet.orders(), grids), new double[START + 2 * plane]));
        return distinct.size() - 1;
    }

    private TensorTransform leading(List<Symmetry> symmetries, Orders orders, List<Grid> grids) {
        Domain domain = on.domain();
        return new TensorTransform(
                domain, domain.all(), Domain.before(last), symmetries, orders, grids, on.lanes(), on.lines());
    }

    /** Returns the factors that a derivative gives to the two planes, in their own order or exchanged. */
    private ModeWeights weights(int order, boolean exchanged) {
        FourierAxis axis = (FourierAxis) on.domain().axis(last);
        double[][] symbols = new double[2][axis.modes()];
        for (int part = 0; part < 2; part++) {
            int source = exchanged ? 1 - part : part;
            Arrays.setAll(symbols[part], k -> axis.symbol(Symmetry.NONE, order, source, k));
        }
        return new ModeWeights(symbols[0], symbols[1]);
    }

    @Override
    void freeze() {
        numbers.freeze();
        copyNumbers();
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
        if (tasks == 1) {
            runTiles(0, 0);
        } else {
            on.crew().share(tasks, task);
        }
        for (int output = 0; output < analyses.length; output++) {
            analyses[output].analyze(results[output], START, arrays[output], offsets[output]);
        }
    }

    @Override
    boolean isRecordable() {
        return last == 0 && !liveNumbers && products[0].isOneBlock();
    }

    @Override
    void record(Script script) {
        bindAll();
        products[0].record(script, uniforms);
    }

    private void bindAll() {
        for (int input = 0; input < partialOf.length; input++) {
            Partial partial = partials[partialOf[input]];
            if (last == 0) {
                bind(input, on.arguments().vectorOf(partial.jet), on.layout().offset(partial.jet.variable()));
            } else {
                bind(input, partial.values, START);
            }
        }
        for (int output = 0; output < arrays.length; output++) {
            bind(
                    partialOf.length + output,
                    last == 0 ? arrays[output] : results[output],
                    last == 0 ? offsets[output] : START);
        }
    }

    private void bind(int slot, double[] array, int at) {
        for (FourierProducts each : products) {
            each.bind(slot, array, swapped[slot] ? at + plane : at, array, swapped[slot] ? at : at + plane);
        }
    }

    private void runTiles(int worker, int index) {
        int tiles = products[worker].tiles();
        products[worker].run(uniforms, Crew.start(index, tasks, tiles), Crew.start(index + 1, tasks, tiles));
    }

    /** Sorts the leaves of the fluxes into unknowns and numbers, and notes if there is any other kind. */
    private static final class Inputs extends Emitter {
        final List<Jet> jets = new ArrayList<>();
        final List<Expr> numbers = new ArrayList<>();
        final int live;
        private final int set;
        boolean needsGrid;

        Inputs(int lanes, int set, int live) {
            super(lanes);
            this.set = set;
            this.live = live;
        }

        @Override
        int input(Expr node) {
            if (node.axes() == 0) {
                numbers.add(node);
                return builder.uniform(numbers.size() - 1);
            } else if (node.head() instanceof Head.Arithmetic || node.head() instanceof Function) {
                return COMPUTED;
            } else if (node.head() instanceof Jet jet && jet.domain() == set && jet.pinned() == 0 && node.has(live)) {
                jets.add(jet);
                return builder.load(jets.size() - 1);
            }
            needsGrid = true;
            return builder.constant(0);
        }

        @Override
        boolean isGathered(Expr operand) {
            return operand.axes() == 0;
        }
    }
}

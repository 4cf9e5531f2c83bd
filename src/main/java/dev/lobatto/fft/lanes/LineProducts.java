package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.Script;
import dev.lobatto.fft.lines.ModeWeights;
import dev.lobatto.plan.crew.Crew;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** {@link SeriesProducts} along one axis: the tiles of {@link FourierProducts}, shared out among a crew. */
final class LineProducts extends SeriesProducts {
    private static final int TASKS_PER_WORKER = 8;

    private final int plane;
    private final int inner;
    private final Object table;
    private final int[] sources;
    private final boolean[] exchanged;
    private final FourierProducts[] workers;
    private final Crew crew;
    private final int tasks;
    private final Crew.Task task = this::runTiles;
    private Object uniforms = new double[0];

    LineProducts(Shape shape, Formula formula, Backend backend, Crew crew) {
        this.crew = crew;
        plane = shape.plane();
        Waves axis = shape.axes().getFirst();
        sources = formula.inputs().stream().mapToInt(Derivative::of).toArray();
        exchanged = new boolean[sources.length + formula.outputs()];
        List<ModeWeights> weights = new ArrayList<>();
        for (Derivative input : formula.inputs()) {
            int order = input.orders().getFirst();
            exchanged[weights.size()] = order % 2 == 1;
            weights.add(axis.derivative().apply(order));
        }
        for (List<Term> result : formula.results()) {
            int order = result.getFirst().derivative().orders().getFirst();
            exchanged[weights.size()] = order % 2 == 1;
            ModeWeights own =
                    axis.derivative().apply(order).times(result.getFirst().weight());
            // An analysis weighs its coefficients before they change places.
            weights.add(order % 2 == 1 ? new ModeWeights(own.sine(), own.cosine()) : own);
        }
        int wanted = shape.tasks(TASKS_PER_WORKER * crew.size());
        workers = new FourierProducts[Math.min(wanted, crew.size())];
        Arrays.setAll(
                workers,
                worker -> new FourierProducts(
                        shape,
                        false,
                        weights.subList(0, sources.length),
                        formula,
                        weights.subList(sources.length, weights.size()),
                        backend));
        table = workers[0].newTable(workers[0].tiles());
        inner = shape.inner();
        tasks = workers.length == 1 ? 1 : Math.min(wanted, workers[0].tiles());
    }

    @Override
    public void read(int source, Object array, int at) {
        for (int input = 0; input < sources.length; input++) {
            if (sources[input] == source) {
                bind(input, array, at);
            }
        }
    }

    @Override
    public void write(int result, Object array, int at) {
        bind(sources.length + result, array, at);
    }

    @Override
    public void tabulate(int known, double[] values, int at) {
        FourierProducts lines = workers[0];
        for (int index = 0; index < lines.tiles(); index++) {
            int tile = index;
            lines.tabulate(known, values, lane -> at + lines.lineStart(tile, lane), inner, table, tile);
        }
    }

    private void bind(int slot, Object array, int at) {
        for (FourierProducts each : workers) {
            each.bind(slot, array, exchanged[slot] ? at + plane : at, exchanged[slot] ? at : at + plane);
        }
    }

    @Override
    public void run(Object given) {
        if (tasks == 1) {
            workers[0].run(given, 0, workers[0].tiles(), table, 0);
        } else {
            uniforms = given;
            crew.share(tasks, workers.length, task);
        }
    }

    private void runTiles(int worker, int index) {
        int tiles = workers[worker].tiles();
        int first = Crew.start(index, tasks, tiles);
        workers[worker].run(uniforms, first, Crew.start(index + 1, tasks, tiles), table, first);
    }

    @Override
    public boolean isRecordable() {
        return workers[0].isOneBlock();
    }

    @Override
    public void record(Script script, Object given) {
        workers[0].record(script, given, table);
    }
}

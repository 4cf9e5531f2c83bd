package dev.lobatto.evolve;

import dev.lobatto.codegen.Script;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.LinearStage;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes the steps of an {@link ImexTable}. Stages share buffers as soon as their last use is past, to stay in cache. */
final class ImexRungeKutta implements TimeScheme {

    private final SplitSystem system;
    private final ImexTable table;
    private final int lanes;
    private final ImplicitPart.Solver[] solvers;
    private final ImplicitPart.Stage[] stages;
    private final int[][] usedStates;
    private final int[][] usedForcings;
    private final int[] stateBuffer;
    private final double[][] buffers;
    private final double[][] forcings;
    private final double[][] times;
    private final double[] weightedFor;
    private final @Nullable DataDifferences data;

    private final RecordedSteps recorded;

    ImexRungeKutta(SplitSystem system, ImexTable scheme) {
        this.system = system;

        this.lanes = system.on().lanes();
        this.data = scheme.lags().length > 0 ? system.movingData().orElse(null) : null;
        this.table = data == null || DataDifferences.coverExplicit(system.splitting()) ? scheme : scheme.predicted();
        int count = table.stages();
        solvers = new ImplicitPart.Solver[count];
        stages = new ImplicitPart.Stage[count];
        usedStates = new int[count][];
        usedForcings = new int[count][];
        Map<Double, ImplicitPart.Solver> byWeight = new LinkedHashMap<>();
        for (int i = 0; i < count; i++) {
            usedStates[i] = nonzero(table.states()[i]);
            usedForcings[i] = system.hasExplicit() ? nonzero(table.forcings()[i]) : new int[0];
            solvers[i] = byWeight.computeIfAbsent(
                    table.implicit()[i], weight -> system.implicit().newSolver());
            stages[i] = solvers[i].stage(new LinearStage.Shape(
                    usedStates[i].length, table.stiff()[i] != 0, usedForcings[i].length + (data == null ? 0 : 2)));
        }
        // Buffer 0 is the start of the step and buffer 1 its end; the others are this stepper's.
        stateBuffer = new int[count + 1];
        for (int i = 1; i < count; i++) {
            stateBuffer[i] = freeBuffer(stateBuffer, i, 1, usedStates, i);
        }
        stateBuffer[count] = 1;
        buffers = new double[Arrays.stream(stateBuffer).max().orElseThrow() + 1][];
        for (int buffer = 2; buffer < buffers.length; buffer++) {
            buffers[buffer] = system.on().layout().newVector();
        }
        forcings = forcingBuffers(count);
        times = new double[count + 1][lanes];
        weightedFor = new double[lanes];
        recorded = new RecordedSteps(system, this::record);
    }

    private static int[] nonzero(double[] weights) {
        return IntStream.range(0, weights.length).filter(j -> weights[j] != 0).toArray();
    }

    /** Returns the first buffer from {@code first} on that holds none of the earlier vectors which stages from {@code stage} on use. */
    private static int freeBuffer(int[] assigned, int earlier, int first, int[][] uses, int stage) {
        boolean[] busy = new boolean[assigned.length + 1];
        for (int later = stage; later < uses.length; later++) {
            for (int vector : uses[later]) {
                if (vector < earlier) {
                    busy[assigned[vector]] = true;
                }
            }
        }
        int buffer = first;
        while (busy[buffer]) {
            buffer++;
        }
        return buffer;
    }

    private double[][] forcingBuffers(int count) {
        int[] assigned = new int[count];
        double[][] shared = new double[count][];
        double[][] ofStage = new double[count][];
        for (int i = 0; i < count && system.hasExplicit(); i++) {
            assigned[i] = freeBuffer(assigned, i, 0, usedForcings, i);
            if (shared[assigned[i]] == null) {
                shared[assigned[i]] = system.on().layout().newVector();
            }
            ofStage[i] = shared[assigned[i]];
        }
        return ofStage;
    }

    @Override
    public int order() {
        return table.order();
    }

    @Override
    public void refresh() {
        Arrays.fill(weightedFor, Double.NaN);
    }

    @Override
    public void step(double[] from, double[] time, double[] step, double[] to) {
        if (!Arrays.equals(step, weightedFor)) {
            setWeights(step);
            recorded.noteChange();
        }
        for (int lane = 0; lane < lanes; lane++) {
            times[0][lane] = time[lane];
            for (int i = 0; i < stages.length; i++) {
                times[i + 1][lane] = time[lane] + table.times()[i] * step[lane];
            }
        }
        if (data != null) {
            data.compute(time, step);
        }
        recorded.run(from, to);
    }

    @Override
    public boolean isInFloats() {
        return recorded.areInFloats();
    }

    @Override
    public void repeat(double[] from, int count, double[] to) {
        recorded.repeat(from, count, to);
    }

    private void record(Script script, double[] from, double[] to) {
        buffers[0] = from;
        buffers[1] = to;
        for (int i = 0; i < stages.length; i++) {
            double[] current = buffers[stateBuffer[i]];
            if (system.hasExplicit()) {
                system.recordExplicit(script, current, times[i], forcings[i]);
            }
            double[][] vectors = stages[i].vectors;
            int slot = 0;
            for (int j : usedStates[i]) {
                vectors[slot++] = buffers[stateBuffer[j]];
            }
            if (table.stiff()[i] != 0) {
                vectors[slot++] = current;
            }
            for (int j : usedForcings[i]) {
                vectors[slot++] = forcings[j];
            }
            if (data != null) {
                vectors[slot] = data.curvature;
                vectors[slot + 1] = data.rise;
            }
            stages[i].record(script, times[i + 1], times[i], buffers[stateBuffer[i + 1]]);
        }
    }

    private void setWeights(double[] step) {
        for (int i = 0; i < stages.length; i++) {
            double[] weights = stages[i].weights;
            for (int lane = 0; lane < lanes; lane++) {
                int slot = 0;
                for (int j : usedStates[i]) {
                    weights[slot++ * lanes + lane] = table.states()[i][j];
                }
                if (table.stiff()[i] != 0) {
                    weights[slot++ * lanes + lane] = -step[lane] * table.stiff()[i];
                }
                for (int j : usedForcings[i]) {
                    weights[slot++ * lanes + lane] = step[lane] * table.forcings()[i][j];
                }
                weightedFor[lane] = step[lane] * table.implicit()[i];
                if (data != null) {
                    weights[slot * lanes + lane] = weightedFor[lane] * table.lags()[i][0];
                    weights[(slot + 1) * lanes + lane] = step[lane] * table.lags()[i][1];
                }
            }
            solvers[i].setWeight(weightedFor);
        }
        System.arraycopy(step, 0, weightedFor, 0, lanes);
    }

    @Override
    public Optional<Factors.Defect> defect(int lane) {
        return Arrays.stream(solvers)
                .distinct()
                .flatMap(solver -> solver.defect(lane).stream())
                .findFirst();
    }
}

package dev.lobatto.codegen;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Calls whose arguments are settled, to be repeated many times. Working the arguments out anew through several layers
 * takes as long as a short transform does. A script holds the arrays that it is given and copies none of them. It serves
 * one thread at a time.
 */
public final class Script implements Runnable {
    /** The runs after which the calls are worth joining into a {@link CallChain}. */
    private static final int RUNS_BEFORE_CHAINING = 2000;

    private final List<Runnable> recorded = new ArrayList<>();
    private Runnable[] steps = {};
    private @Nullable CallChain chain;
    private int runs;

    /** A routine with the arguments of {@link Routine#run}. */
    record Call(Routine routine, double[][] arrays, int[] offsets, double[] constants, int[] table, int from, int to)
            implements Runnable {
        @Override
        public void run() {
            routine.run(arrays, offsets, constants, table, from, to);
        }

        /** Called by the code that {@link CallChain} generates. */
        LoopCode code() {
            return routine.codeFor(to - from);
        }
    }

    /** Appends any work. All of it must be appended before the first run. */
    public void add(Runnable step) {
        recorded.add(step);
    }

    /** Appends a call of {@link Routine#run}. */
    public void add(
            Routine routine, double[][] arrays, int[] offsets, double[] constants, int[] table, int from, int to) {
        add(new Call(routine, arrays, offsets, constants, table, from, to));
    }

    /** Makes the calls in order. */
    @Override
    public void run() {
        if (chain != null) {
            chain.run(steps);
            return;
        }
        if (runs == 0) {
            steps = recorded.toArray(steps);
        }
        for (Runnable step : steps) {
            step.run();
        }
        if (runs < RUNS_BEFORE_CHAINING && ++runs == RUNS_BEFORE_CHAINING && steps.length <= CallChain.LONGEST) {
            chain = CallChain.of(steps);
        }
    }
}

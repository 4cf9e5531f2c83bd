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
    private final @Nullable Shadows shadows;
    private Runnable[] steps = {};
    private @Nullable CallChain chain;
    private int runs;

    /** A routine with the arguments of {@link Routine#run}. */
    record Call(Routine routine, Object[] arrays, int[] offsets, Object constants, int[] table, int from, int to)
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

    /** Starts a script that works on the arrays with which it is recorded. */
    public Script() {
        shadows = null;
    }

    /** Starts a script that works on floats in their place. */
    public Script(Shadows shadows) {
        this.shadows = shadows;
    }

    /** Returns whether it works on {@link Shadows}. */
    public boolean isSingle() {
        return shadows != null;
    }

    /** Returns what a step is to work on for an array of doubles. */
    public Object operand(double[] array) {
        return shadows == null ? array : shadows.of(array);
    }

    /** Returns the same for several arrays, of which some may be null. */
    public Object[] operands(double[][] arrays) {
        if (shadows == null) {
            return arrays;
        }
        Object[] operands = new Object[arrays.length];
        for (int slot = 0; slot < arrays.length; slot++) {
            if (arrays[slot] != null) {
                operands[slot] = shadows.of(arrays[slot]);
            }
        }
        return operands;
    }

    /** Appends any work on doubles. All steps must be appended before the first run. */
    public void add(Runnable step) {
        if (shadows != null) {
            shadows.bypass();
        }
        addBound(step);
    }

    /** Appends work that touches nothing but {@link #operand operands} and buffers of its own. */
    public void addBound(Runnable step) {
        recorded.add(step);
    }

    /** Appends work that derives tables of doubles from others, which no step of the script changes. */
    public void prepare(Runnable step) {
        if (shadows == null) {
            addBound(step);
        } else {
            shadows.prepare(step);
        }
    }

    /** Appends a call of {@link Routine#run} on {@link #operand operands} or buffers of its own. */
    public void add(Routine routine, Object[] arrays, int[] offsets, Object constants, int[] table, int from, int to) {
        addBound(new Call(routine, arrays, offsets, constants, table, from, to));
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
        if (steps.length > CallChain.LONGEST) {
            runs = 1;
        } else if (++runs > RUNS_BEFORE_CHAINING) {
            runs = 1;
            chain = isSettled() ? CallChain.of(steps) : null;
        }
    }

    /** A chain is compiled anew whenever one of its loops changes its code, which would keep the compiler from the loops. */
    private boolean isSettled() {
        for (Runnable step : steps) {
            if (step instanceof Call call && call.to > call.from && call.routine.standsIn()) {
                return false;
            }
        }
        return true;
    }
}

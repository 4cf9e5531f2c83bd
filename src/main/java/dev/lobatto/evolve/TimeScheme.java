package dev.lobatto.evolve;

import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.job.Snapshot;
import java.util.Optional;

/** A scheme with its buffers. Times and steps are given for each lane. Warm steps allocate nothing. */
interface TimeScheme {
    /** Returns the order of the global error. */
    int order();

    /** Computes the state one step later. {@code from} keeps its differential variables. */
    void step(double[] from, double[] time, double[] step, double[] to);

    /** Returns whether its results are floats already, so that a run in single precision need not round them. */
    default boolean isInFloats() {
        return false;
    }

    /** Takes several steps of the last length from a result of its own, if it {@link #isInFloats}. */
    default void repeat(double[] from, int count, double[] to) {
        throw new IllegalStateException("only steps in floats are repeated");
    }

    /** Forgets the past and the parameters, before a new run. */
    default void restart() {
        refresh();
    }

    /** Forgets the past alone, which a state that was changed from outside does not continue. */
    default void forgetPast() {}

    /** Forgets the step that it was last prepared for, after {@link SplitSystem#refresh}. */
    default void refresh() {}

    /** Takes or restores the past that the next step depends on. */
    default void transfer(Snapshot snapshot) {}

    /** Notes that the run has moved on from a state, by this stepper's last step or by other means. */
    default void accept(double[] from, double[] time, double[] step) {}

    /** Returns what is wrong with the implicit solves of a lane. */
    default Optional<Factors.Defect> defect(int lane) {
        return Optional.empty();
    }
}

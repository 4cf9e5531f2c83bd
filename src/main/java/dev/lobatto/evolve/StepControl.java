package dev.lobatto.evolve;

import dev.lobatto.job.Snapshot;
import dev.lobatto.plan.Warning;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Decides the steps of each lane, and whether a step is good enough. */
interface StepControl {
    /** Looks at the start as it was given, and perhaps at the time of each lane at which its known terms set in. */
    default void foresee(double[] state, double[] time, IntToDoubleFunction onset) {}

    /** Returns whether a lane is known to have stayed at rest, beside the size that was foreseen for it. */
    default boolean isStill(int lane) {
        return false;
    }

    /** Prepares for a run from a state, and tells each clock its first step. */
    void begin(double[] state, double[] time, Clock[] clocks);

    /** Heads a clock for a time, which lies {@code span} after the last that was asked for. */
    default void aim(Clock clock, double time, double span) {
        clock.aim(time);
    }

    /** Goes on, with the steps as they are, from a state that was changed from outside. */
    default void resume(double[] state, double[] time) {}

    /** Takes in the current parameters; {@code matrices} says whether they have changed the implicit terms. */
    default void freeze(boolean matrices) {
        if (matrices) {
            refresh();
        }
    }

    /** Lets the control change the steps from what it sees in the current state. */
    default void adjust(double[] state, double[] time, Clock[] clocks) {}

    /** Computes the next state of every lane. */
    void attempt(double[] from, double[] time, double[] step, double[] to);

    /**
     * Judges the attempt in one lane, and moves its clock on or shortens its step.
     *
     * @param finite whether the result is finite
     */
    default Verdict judge(int lane, boolean finite, Clock clock) {
        if (finite) {
            clock.advance();
        }
        return finite ? Verdict.ACCEPTED : Verdict.FAILED;
    }

    /** Returns how many of the next steps of a lane will be like the last, and need not be shown to the control. */
    default double unwatchedSteps(int lane, Clock clock) {
        return 0;
    }

    /** Notes that every lane has taken so many of those. */
    default void passOver(int steps) {}

    /** Refreshes the steppers that the control keeps for itself. */
    default void refresh() {}

    /** Takes or restores what the next decisions of the first lane depend on. */
    default void transfer(Snapshot snapshot) {}

    /** Returns what the control has to say about the run of a lane so far. */
    default List<Warning> warnings(int lane) {
        return List.of();
    }

    String describe();

    /** What becomes of a step. */
    enum Verdict {
        ACCEPTED,
        REJECTED,
        /** No step can go on from here. */
        FAILED
    }
}

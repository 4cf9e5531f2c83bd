package dev.lobatto.job;

import dev.lobatto.numerics.BreakEven;
import java.util.function.Supplier;

/**
 * Counts the executions of one plan. A planner sees one execution only, and gives a short one scalar code. Once the
 * executions so far add up to the work that repays vector code, as many again are expected, and the plan is made anew. Work is
 * counted and not timed, so a program changes over at the same execution on every run.
 */
public final class Repetition {
    private static final ScopedValue<Repetition> CURRENT = ScopedValue.newInstance();

    /** The most work of one execution for which a route has been chosen. */
    private double work;

    private long executions;
    private double expected = 1;

    /** Runs anything that may plan, so that the routes which it chooses allow for the executions that are expected. */
    public <T> T planning(Supplier<T> action) {
        return ScopedValue.where(CURRENT, this).call(action::get);
    }

    /** Counts an execution that is about to begin, and returns true, once, if its solvers should be planned again first. */
    public boolean isDueForVectors() {
        long done = executions++;
        if (expected > 1 || work > BreakEven.VECTOR_CODE || done * work <= BreakEven.VECTOR_CODE) {
            return false;
        }
        expected = (double) done;
        return true;
    }

    /** Notes the work of one execution of what is being planned, and returns how many executions to plan for. */
    static double expected(double work) {
        if (!CURRENT.isBound()) {
            return 1;
        }
        Repetition repetition = CURRENT.get();
        repetition.work = Math.max(repetition.work, work);
        return repetition.expected;
    }
}

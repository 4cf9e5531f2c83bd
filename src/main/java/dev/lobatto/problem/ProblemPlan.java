package dev.lobatto.problem;

import dev.lobatto.plan.Plan;
import java.util.List;

/** One job on one problem, ready to execute for any parameter values and starts. Only Lobatto implements it. */
public interface ProblemPlan extends Plan {
    /** Executes the problem as it was described. */
    default Solution execute() {
        return execute(Inputs.none());
    }

    /** Executes with other parameter values or starts. */
    default Solution execute(Inputs inputs) {
        return execute(inputs, Observer.NONE);
    }

    /**
     * Executes while an observer follows.
     *
     * @throws dev.lobatto.plan.InvalidInputException if a start is missing or not finite, or a name is not known
     * @throws dev.lobatto.plan.SolveFailedException if there is no answer; {@link IncompleteRunException} if there is
     *     part of one
     */
    Solution execute(Inputs inputs, Observer observer);

    /**
     * Executes with checkpoints.
     *
     * @throws java.io.UncheckedIOException if one cannot be written; the one before it stays valid
     */
    Solution execute(Inputs inputs, Observer observer, Checkpoints checkpoints);

    /** Executes every member of a batch, and returns them in order. */
    default List<Member> executeBatch(Batch batch) {
        return executeBatch(batch, Inputs.none(), Observer.NONE);
    }

    /**
     * Executes every member of a batch, and returns them in order. A member that fails says why and does not touch the
     * others. The solvers are kept for the next batch.
     *
     * @param batch what each member has of its own, and where its fields are saved
     * @param inputs what the members share
     * @param observer follows the execution as it does that of a sweep
     * @throws dev.lobatto.plan.InvalidInputException before any work, if a name, a length or some memory does not fit
     */
    List<Member> executeBatch(Batch batch, Inputs inputs, Observer observer);

    /** Starts a time run that the caller advances: {@link #startBatch} with one member. */
    default Stepper start(Inputs inputs) {
        return startBatch(Batch.of(1), inputs);
    }

    /**
     * Starts an ensemble that the caller advances. A stepper has buffers of its own, so any number may live at once, on any
     * threads, and outlive the plan. Each must be closed.
     *
     * @param batch what each member has of its own; it is copied, and must save nothing
     * @param inputs what the members share
     * @throws dev.lobatto.plan.InvalidInputException if the job is no time run, a size is automatic, or a start does not fit
     */
    Stepper startBatch(Batch batch, Inputs inputs);

    /**
     * Returns the grid along an axis, on which starts, known fields and saved fields lie. If the range is written in terms
     * of parameters, it is that of the problem's own values.
     *
     * @throws dev.lobatto.plan.InvalidInputException if there is no such axis, or its size is automatic
     */
    double[] nodes(String axis);

    /**
     * Returns the weights with which a sum over the {@link #nodes} is {@code integ} along an axis, the metric included. On
     * a sincos axis they are those of the midpoint rule, which is exact for cosines.
     *
     * @throws dev.lobatto.plan.InvalidInputException if there is no such axis, or its size is automatic
     */
    double[] weights(String axis);

    /**
     * Returns the times that {@link Batch#saveTo} fills: the saved ones if the job has an interval for them, and otherwise
     * the end alone. A job without time has none, and saves each field once.
     */
    double[] savedTimes();

    /** Returns the {@linkplain Solution#fieldNames names of the fields} that each solution has. */
    List<String> fieldNames();
}

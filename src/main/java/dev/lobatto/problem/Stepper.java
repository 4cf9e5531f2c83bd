package dev.lobatto.problem;

import dev.lobatto.plan.Warning;
import java.util.List;
import java.util.Optional;

/**
 * A time run that its caller advances, reads and changes: one state, or an ensemble. It keeps its clock and the history
 * of its scheme, and the end of its {@link Time} does not bind it. A warm call of {@link #advanceTo}, {@link #read} or
 * {@link #write} allocates nothing. It serves one thread at a time. Only Lobatto implements it, and it may gain methods.
 *
 * <p>Values lie on the grid, member after member. Fields are named as starts are in {@link Inputs}.
 */
public interface Stepper extends AutoCloseable {
    /** Returns the number of members, which is 1 for a single state. */
    int members();

    /** Returns the time that the members have reached. */
    double time();

    /**
     * Takes every member that has not failed to a time that is not earlier than the present one.
     *
     * @throws dev.lobatto.plan.SolveFailedException if every member has failed
     * @throws java.util.concurrent.CancellationException if the thread is interrupted; {@link #time} then says how far
     *     the members have come
     */
    void advanceTo(double time);

    /** Stores a field. That of a member which has failed is NaN. */
    void read(String field, Values target);

    /**
     * Replaces a field that has a time derivative, and makes it obey the constraints. The scheme starts afresh from it, and a
     * member that had failed is tried again. One whose values are not finite fails.
     */
    void write(String field, Values source);

    /** Changes a parameter of every member from now on. Those that are written in terms of it follow. */
    void setParameter(String name, double value);

    /** Does the same with a value for each member. */
    void setParameter(String name, Values values);

    /** Changes a known field from now on, with values for each member. */
    void setData(String name, Values values);

    /**
     * Returns the state of a member, with its reports and warnings.
     *
     * @throws IncompleteRunException if it has failed
     */
    Solution solution(int member);

    /** Returns why a member has failed, or nothing if it has not. */
    Optional<String> failure(int member);

    /** Returns the reasons so far to look twice at any member: the first of each code. */
    List<Warning> warnings();

    @Override
    void close();
}

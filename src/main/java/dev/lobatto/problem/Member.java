package dev.lobatto.problem;

import dev.lobatto.plan.LobattoException;
import java.util.Map;
import java.util.Optional;

/** The outcome of one member of a sweep or a batch. Immutable. Only Lobatto implements it, and it may gain methods. */
public interface Member {
    /** Returns the position in the sweep, from 0. */
    int index();

    /** Returns the values of the swept parameters. */
    Map<String, Double> parameters();

    /** Returns why this member failed, or nothing if it did not. */
    Optional<String> failure();

    /**
     * Returns what a single run of this member would have thrown, or nothing if it did not fail: an {@link
     * dev.lobatto.plan.InvalidInputException} if its input was refused, an {@link IncompleteRunException} if it blew up, and
     * a plain {@link dev.lobatto.plan.SolveFailedException} if there is no solution or no convergence. The last sound result
     * of a run that blew up has its time and its reports, but no fields.
     */
    Optional<LobattoException> exception();

    /**
     * Returns the numbers of the result.
     *
     * @throws IllegalStateException if the member failed
     */
    Summary summary();
}

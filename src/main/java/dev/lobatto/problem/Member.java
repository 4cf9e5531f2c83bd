package dev.lobatto.problem;

import java.util.Map;
import java.util.Optional;

/** The outcome of one member of a sweep. Immutable. Only Lobatto implements it, and it may gain methods. */
public interface Member {
    /** Returns the position in the sweep, from 0. */
    int index();

    /** Returns the values of the swept parameters. */
    Map<String, Double> parameters();

    /** Returns why this member failed, or nothing if it did not. */
    Optional<String> failure();

    /**
     * Returns the numbers of the result.
     *
     * @throws IllegalStateException if the member failed
     */
    Summary summary();
}

package dev.lobatto.plan;

import java.io.Serializable;

/**
 * A reason to look twice at a result.
 *
 * @param code a stable word that programs may test for
 * @param message what happened and what to change, for people to read
 */
public record Warning(String code, String message) implements Serializable {
    /** The spectrum has not decayed by the last mode. */
    public static final String UNDER_RESOLVED = "under-resolved";

    /** A start or a corner contradicts the conditions. */
    public static final String CONDITION_MISMATCH = "condition-mismatch";

    /** Nothing fixed an additive constant, so the mean was set to zero. */
    public static final String FREE_CONSTANT = "free-constant";
}

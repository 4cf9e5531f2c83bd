package dev.lobatto.plan;

import java.io.Serializable;

/**
 * A reason to look twice at a result.
 *
 * @param code one of the constants here, which programs may test for; more may be added
 * @param message what happened and what to change, for people to read
 */
public record Warning(String code, String message) implements Serializable {
    /** The spectrum has not decayed by the last mode. */
    public static final String UNDER_RESOLVED = "under-resolved";

    /** A start or a corner contradicts the conditions. */
    public static final String CONDITION_MISMATCH = "condition-mismatch";

    /** Nothing fixed an additive constant, so the mean was set to zero. */
    public static final String FREE_CONSTANT = "free-constant";

    /** The solver's method was accepted, but some equations need another. */
    public static final String METHOD_IGNORED = "method-ignored";

    /** A branch was cut short, or could not be entered. */
    public static final String BRANCH_ENDED = "branch-ended";

    /** Growing modes may have been missed along a branch. */
    public static final String UNCERTAIN_STABILITY = "uncertain-stability";

    /** The search for eigenvalues stopped before it had made sure that none is missing. */
    public static final String INCOMPLETE_SEARCH = "incomplete-search";

    /** Rounding has left a large error in a steady solution. */
    public static final String ILL_CONDITIONED = "ill-conditioned";

    /** The given time step has a large error, or passes over a brief change in the forcing. */
    public static final String LONG_STEP = "long-step";

    /** An unknown decayed to the level of its errors, and grew back from them. */
    public static final String AMPLIFIED_NOISE = "amplified-noise";

    /** The rounding or the range of floats may have spoilt a run in single precision. */
    public static final String SINGLE_PRECISION = "single-precision";

    /** A resumed run has other transforms than it began with. */
    public static final String OTHER_PLAN = "other-plan";

    /** A reported number is infinite or NaN. */
    public static final String NOT_FINITE = "not-finite";

    /** A file was not Unicode, so its encoding was guessed. */
    public static final String ENCODING = "encoding";

    /** The dimensions of data in a file met the axes by position, though their names suggest another order. */
    public static final String DIMENSION_ORDER = "dimension-order";

    /** Data in a file were not on a spectral grid. */
    public static final String INTERPOLATED = "interpolated";

    /** A time run holds the last record of a series in a file, which no index asked for. */
    public static final String LAST_RECORD = "last-record";

    /** A picture could not be drawn. */
    public static final String NO_PICTURES = "no-pictures";
}

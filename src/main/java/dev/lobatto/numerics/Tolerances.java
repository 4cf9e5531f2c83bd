package dev.lobatto.numerics;

/**
 * The tolerances that mean the same wherever they are used. All are relative. One that belongs to a single algorithm
 * stands beside it, under a name that says what it decides and with its reason.
 */
public final class Tolerances {
    /** The spacing of doubles at 1. */
    public static final double EPSILON = 0x1p-52;

    /** The noise that a transform leaves in a series, beside its largest term: a few roundings. */
    public static final double SERIES_NOISE = 1e-15;

    /** What a short sum leaves of terms that cancel exactly, beside their magnitudes. */
    public static final double CANCELLATION = 4e-15;

    /** The noise after an elimination or a chain of products: some tens of roundings. */
    public static final double ELIMINATION_NOISE = 1e-14;

    /** Two numbers that were computed in different ways, each by a stable method, are the same within this. */
    public static final double SAME_NUMBER = 1e-12;

    /** A dense matrix with a smaller reciprocal condition is singular: its solution would have two digits at most. */
    public static final double SINGULAR_DENSE = 1e-14;

    /** The same for a banded matrix, whose condition is estimated more roughly. */
    public static final double SINGULAR_BANDED = 1e-13;

    /** What is left of a row after the earlier ones are projected out, if it depends on them. */
    public static final double DEPENDENT_ROW = 1e-13;

    /** An eigenvalue of a separated operator is zero if it is this small beside its terms, which are computed eigenvalues. */
    public static final double RESONANCE = 1e-11;

    /** The accuracy asked of an iteration whose result is the answer: as good as rounding reliably allows. */
    public static final double FULL_ACCURACY = 1e-13;

    /** A correction below this, the root of {@link #EPSILON}, that has stopped shrinking is taken for rounding. */
    public static final double STALLED_CORRECTION = 1e-8;

    /** A Krylov iteration that ends short of its tolerance is still used if its residual is below this. */
    public static final double ACCEPTABLE_RESIDUAL = 1e-9;

    private Tolerances() {}
}

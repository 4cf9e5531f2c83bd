package dev.lobatto.fft;

/** Where the members of a batch lie in an array. The two parts of a complex number are always adjacent. */
public enum BatchLayout {
    /** One member after another: {@code [member][n0][n1][n2]}. */
    OUTERMOST,

    /** The members interleaved: {@code [n0][n1][n2][member]}. */
    INNERMOST
}

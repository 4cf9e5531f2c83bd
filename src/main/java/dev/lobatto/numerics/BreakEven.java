package dev.lobatto.numerics;

/**
 * The work that repays preparing faster code. Generating a class, compiling vector code and loading a native library each
 * take a fixed time, which a short job never wins back. The unit of work is what scalar code does in about five nanoseconds.
 */
public final class BreakEven {
    /** Below this work no class is worth generating, and no library worth loading. */
    public static final double GENERATED_CODE = 2e5;

    /** The work that scalar code does in under a second. Here whole commands take about as long with vector code as without: single runs on one, two or three axes, periodic or between walls, and batches. */
    public static final double VECTOR_CODE = 1e8;

    /** With so many coefficients, even one factorization and solve repays the vector code of banded matrices. */
    public static final int VECTOR_BANDS = 500_000;

    /** How often a product is taken to run where its planner cannot know: between one solve and a long evolution. */
    public static final double TYPICAL_USES = 1000;

    private BreakEven() {}
}

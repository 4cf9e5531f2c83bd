package dev.lobatto.numerics;

/**
 * a b + c at the speed of the processor: rounded once where it has the instruction, and otherwise twice. Without the
 * instruction {@link Math#fma} computes with decimal numbers of any length, hundreds of times more slowly, so only code
 * that needs the exact product calls that.
 */
public final class MultiplyAdd {
    /** A quiet NaN that is not {@link Double#NaN}. The instruction passes it on, and the library's stand-in does not. */
    private static final long MARKED_NAN = 0x7ff8_0000_0000_0001L;

    private static final boolean FUSED =
            Double.doubleToRawLongBits(Math.fma(Double.longBitsToDouble(MARKED_NAN), 1, 1)) == MARKED_NAN;

    private MultiplyAdd() {}

    /** Returns whether the JVM uses a fused instruction. Vector code that calls {@code fma} must not run otherwise. */
    public static boolean isFused() {
        return FUSED;
    }

    /** Returns a b + c. */
    public static double of(double a, double b, double c) {
        return FUSED ? Math.fma(a, b, c) : a * b + c;
    }
}

package dev.lobatto.simd;

/** How many vectors a kernel can hold. The width does not say: NEON has as many registers as AVX-512, of two doubles. */
public final class Registers {
    private static final boolean ARM = "aarch64".equals(System.getProperty("os.arch"));

    private Registers() {}

    /** Returns the number of vector registers. */
    public static int count() {
        return ARM || Lanes.hasWideRegisters() ? 32 : 16;
    }
}

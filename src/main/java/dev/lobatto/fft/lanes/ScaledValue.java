package dev.lobatto.fft.lanes;

/**
 * A value in generated code, times a constant that has not been applied yet. Carrying the constant turns signs into
 * subtractions and most multiplications into fused multiply-adds, and lets zeros vanish.
 */
record ScaledValue(int handle, double scale) {
    static final ScaledValue ZERO = new ScaledValue(-1, 0);

    static ScaledValue of(int handle) {
        return new ScaledValue(handle, 1);
    }

    boolean isZero() {
        return scale == 0;
    }

    ScaledValue times(double factor) {
        return new ScaledValue(handle, scale * factor);
    }
}

package dev.lobatto.fft.lanes;

/**
 * A value in generated code, times a constant that has not been applied yet. Carrying the constant turns signs into
 * subtractions and most multiplications into fused multiply-adds, and lets zeros vanish.
 */
record Term(int handle, double scale) {
    static final Term ZERO = new Term(-1, 0);

    static Term of(int handle) {
        return new Term(handle, 1);
    }

    boolean isZero() {
        return scale == 0;
    }

    Term times(double factor) {
        return new Term(handle, scale * factor);
    }
}

package dev.lobatto.fft.lanes;

/**
 * Bluestein's identity, which makes a transform of any length n a convolution. With {@code c_j = exp(sign pi i j^2/n)},
 * {@code y_k = c_k sum_j (c_j x_j) conj(c_(k-j))}. The convolution is cyclic over a smooth length of at least 2n - 1.
 */
record Chirp(int length, int sign) {
    double re(int j) {
        return UnitRoots.cos((long) j * j, 2L * length);
    }

    double im(int j) {
        return sign * UnitRoots.sin((long) j * j, 2L * length);
    }
}

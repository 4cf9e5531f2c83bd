package dev.lobatto.solve.tensor;

/**
 * How a line of n entries falls into an even part of (n + 1)/2 and an odd part of n/2. Once split, the parts follow one
 * another.
 */
public enum Split {
    /** The parts already follow one another, or there is only one. */
    NONE,

    /** Coefficients, whose parts are those of even and of odd degree. */
    PARITY,

    /** Values on a symmetric grid: entry j of each part is {@code (u_(n-1-j) +- u_j)/2}. */
    MIRROR;

    /** Splits the lines of a tile into a compact stage of the same orientation. */
    void fold(double[] in, int at, Tile from, double[] stage, int n) {
        if (this == NONE) {
            from.copy(in, at, from.compact(n), stage, 0, n);
        } else if (from.across()) {
            foldAcross(in, at, from.stride(), stage, from.lines(), n);
        } else {
            for (int line = 0; line < from.lines(); line++) {
                foldAlong(in, at + line * from.stride(), stage, line * n, n);
            }
        }
    }

    /** Undoes {@link #fold}. */
    void unfold(double[] stage, double[] out, int at, Tile to, int n) {
        if (this == NONE) {
            to.compact(n).copy(stage, 0, to, out, at, n);
        } else if (to.across()) {
            unfoldAcross(stage, to.lines(), out, at, to.stride(), n);
        } else {
            for (int line = 0; line < to.lines(); line++) {
                unfoldAlong(stage, line * n, out, at + line * to.stride(), n);
            }
        }
    }

    private void foldAcross(double[] in, int at, int stride, double[] stage, int lines, int n) {
        int evens = (n + 1) / 2;
        for (int j = 0; j < n / 2; j++) {
            int even = j * lines;
            int odd = (evens + j) * lines;
            if (this == PARITY) {
                System.arraycopy(in, at + 2 * j * stride, stage, even, lines);
                System.arraycopy(in, at + (2 * j + 1) * stride, stage, odd, lines);
            } else {
                butterfly(in, at + (n - 1 - j) * stride, at + j * stride, stage, even, odd, lines, 0.5);
            }
        }
        if (n % 2 == 1) {
            System.arraycopy(in, at + unpaired(n) * stride, stage, n / 2 * lines, lines);
        }
    }

    private void unfoldAcross(double[] stage, int lines, double[] out, int at, int stride, int n) {
        int evens = (n + 1) / 2;
        for (int j = 0; j < n / 2; j++) {
            int even = j * lines;
            int odd = (evens + j) * lines;
            if (this == PARITY) {
                System.arraycopy(stage, even, out, at + 2 * j * stride, lines);
                System.arraycopy(stage, odd, out, at + (2 * j + 1) * stride, lines);
            } else {
                butterfly(stage, even, odd, out, at + (n - 1 - j) * stride, at + j * stride, lines, 1);
            }
        }
        if (n % 2 == 1) {
            System.arraycopy(stage, n / 2 * lines, out, at + unpaired(n) * stride, lines);
        }
    }

    private static void butterfly(
            double[] in, int first, int second, double[] out, int sum, int difference, int count, double factor) {
        for (int i = 0; i < count; i++) {
            double a = factor * in[first + i];
            double b = factor * in[second + i];
            out[sum + i] = a + b;
            out[difference + i] = a - b;
        }
    }

    private void foldAlong(double[] in, int at, double[] stage, int even, int n) {
        int odd = even + (n + 1) / 2;
        if (this == PARITY) {
            for (int j = 0; j < n / 2; j++) {
                stage[even + j] = in[at + 2 * j];
                stage[odd + j] = in[at + 2 * j + 1];
            }
        } else {
            int last = at + n - 1;
            for (int j = 0; j < n / 2; j++) {
                double high = 0.5 * in[last - j];
                double low = 0.5 * in[at + j];
                stage[even + j] = high + low;
                stage[odd + j] = high - low;
            }
        }
        if (n % 2 == 1) {
            stage[odd - 1] = in[at + unpaired(n)];
        }
    }

    private void unfoldAlong(double[] stage, int even, double[] out, int at, int n) {
        int odd = even + (n + 1) / 2;
        if (this == PARITY) {
            for (int j = 0; j < n / 2; j++) {
                out[at + 2 * j] = stage[even + j];
                out[at + 2 * j + 1] = stage[odd + j];
            }
        } else {
            int last = at + n - 1;
            for (int j = 0; j < n / 2; j++) {
                double symmetric = stage[even + j];
                double antisymmetric = stage[odd + j];
                out[last - j] = symmetric + antisymmetric;
                out[at + j] = symmetric - antisymmetric;
            }
        }
        if (n % 2 == 1) {
            out[at + unpaired(n)] = stage[odd - 1];
        }
    }

    /** Returns the entry of a line of odd length that ends the even part. */
    private int unpaired(int n) {
        return this == PARITY ? n - 1 : n / 2;
    }
}

package dev.lobatto.linalg.krylov;

/** Sums and products over the first {@code n} entries of arrays. */
public final class Vectors {
    private Vectors() {}

    /** Returns the inner product. */
    public static double dot(int n, double[] x, double[] y) {
        // Four chains, because the compiler may not reorder a floating-point sum.
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = 0;
        for (; i < n - 3; i += 4) {
            s0 += x[i] * y[i];
            s1 += x[i + 1] * y[i + 1];
            s2 += x[i + 2] * y[i + 2];
            s3 += x[i + 3] * y[i + 3];
        }
        for (; i < n; i++) {
            s0 += x[i] * y[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** Returns the 2-norm, also where its square is out of range. */
    public static double norm(int n, double[] x) {
        double squares = dot(n, x, x);
        if (squares > 1e-280 && squares < 1e280) {
            return Math.sqrt(squares);
        }
        double scale = squares < 1 ? 0x1p600 : 0x1p-600;
        double sum = 0;
        for (int i = 0; i < n; i++) {
            sum += (scale * x[i]) * (scale * x[i]);
        }
        return Math.sqrt(sum) / scale;
    }

    /** Computes y += a x. */
    public static void addMultiple(int n, double a, double[] x, double[] y) {
        for (int i = 0; i < n; i++) {
            y[i] += a * x[i];
        }
    }

    /** Computes y = a x. */
    public static void scale(int n, double a, double[] x, double[] y) {
        for (int i = 0; i < n; i++) {
            y[i] = a * x[i];
        }
    }
}

package dev.lobatto.simd;

import dev.lobatto.numerics.MultiplyAdd;

/** Banded elimination in scalar code. */
final class ScalarBandedSweeps implements BandedSweeps {
    static final BandedSweeps KERNELS = new ScalarBandedSweeps();

    private ScalarBandedSweeps() {}

    @Override
    public void factor(BandedFactors lu, int from, int to) {
        double[] a = lu.entries();
        int step = lu.matrices();
        for (int j = 0; j < lu.size(); j++) {
            int depth = Math.min(lu.lower(), lu.size() - 1 - j);
            int span = Math.min(lu.upper(), lu.size() - 1 - j) * step;
            for (int s = from; s < to; s++) {
                if (lu.pivoting()) {
                    raiseLargest(lu, j, depth, span, s);
                }
                int pivotAt = lu.at(j, j) + s;
                double inverse = 1 / a[pivotAt];
                a[pivotAt] = inverse;
                for (int i = 1; i <= depth; i++) {
                    int rowAt = lu.at(j + i, j) + s;
                    double multiplier = -a[rowAt] * inverse;
                    a[rowAt] = multiplier;
                    for (int c = step; c <= span; c += step) {
                        a[rowAt + c] = MultiplyAdd.of(multiplier, a[pivotAt + c], a[rowAt + c]);
                    }
                }
                for (int c = step; c <= span; c += step) {
                    a[pivotAt + c] *= -inverse;
                }
            }
        }
    }

    private static void raiseLargest(BandedFactors lu, int j, int depth, int span, int s) {
        double[] a = lu.entries();
        int pivotAt = lu.at(j, j) + s;
        for (int i = 1; i <= depth; i++) {
            int rowAt = lu.at(j + i, j) + s;
            if (Math.abs(a[pivotAt]) < Math.abs(a[rowAt])) {
                lu.exchanges()[lu.exchangeAt(j, i) + s] = 1;
                for (int c = 0; c <= span; c += lu.matrices()) {
                    exchange(a, pivotAt + c, rowAt + c);
                }
            }
        }
    }

    @Override
    public void solve(BandedFactors lu, double[] x, int systems, int from, int to) {
        for (int s = from; s < to; s++) {
            forward(lu, s & lu.matrixMask(), x, systems, s);
            backward(lu, s & lu.matrixMask(), x, systems, s);
        }
    }

    private static void forward(BandedFactors lu, int matrix, double[] x, int systems, int s) {
        double[] a = lu.entries();
        int down = lu.at(1, 0) - lu.at(0, 0);
        for (int j = 0, at = s; j < lu.size(); j++, at += systems) {
            int depth = Math.min(lu.lower(), lu.size() - 1 - j);
            if (lu.pivoting()) {
                for (int i = 1; i <= depth; i++) {
                    if (lu.exchanges()[lu.exchangeAt(j, i) + matrix] != 0) {
                        exchange(x, at, at + i * systems);
                    }
                }
            }
            double top = x[at];
            int pivotAt = lu.at(j, j) + matrix;
            for (int i = 1; i <= depth; i++) {
                x[at + i * systems] = MultiplyAdd.of(a[pivotAt + i * down], top, x[at + i * systems]);
            }
        }
    }

    private static void backward(BandedFactors lu, int matrix, double[] x, int systems, int s) {
        double[] a = lu.entries();
        for (int j = lu.size() - 1, at = j * systems + s; j >= 0; j--, at -= systems) {
            int pivotAt = lu.at(j, j) + matrix;
            double sum = x[at] * a[pivotAt];
            for (int i = Math.min(lu.upper(), lu.size() - 1 - j); i > 0; i--) {
                sum = MultiplyAdd.of(a[pivotAt + i * lu.matrices()], x[at + i * systems], sum);
            }
            x[at] = sum;
        }
    }

    @Override
    public void solveTridiagonal(BandedFactors lu, double[] b, double[] x, int systems, int from, int to) {
        double[] a = lu.entries();
        int size = lu.size();
        for (int s = from; s < to; s++) {
            double carried = 0;
            for (int j = 0; j < size; j++) {
                carried = MultiplyAdd.of(carried, a[3 * j], b[j * systems + s]);
                x[j * systems + s] = carried;
            }
            carried = 0;
            for (int j = size - 1; j >= 0; j--) {
                carried = MultiplyAdd.of(carried, a[3 * j + 2], x[j * systems + s] * a[3 * j + 1]);
                x[j * systems + s] = carried;
            }
        }
    }

    private static void exchange(double[] array, int first, int second) {
        double kept = array[first];
        array[first] = array[second];
        array[second] = kept;
    }
}

package dev.lobatto.simd;

/** Banded elimination in scalar code. */
final class ScalarBandedSweeps implements BandedSweeps {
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
                        a[rowAt + c] = Math.fma(multiplier, a[pivotAt + c], a[rowAt + c]);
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
        double[] a = lu.entries();
        int mask = lu.matrixMask();
        for (int j = 0; j < lu.size(); j++) {
            int depth = Math.min(lu.lower(), lu.size() - 1 - j);
            int row = j * systems;
            for (int i = 1; i <= depth && lu.pivoting(); i++) {
                int flagAt = lu.exchangeAt(j, i);
                for (int s = from; s < to; s++) {
                    if (lu.exchanges()[flagAt + (s & mask)] != 0) {
                        exchange(x, row + s, row + i * systems + s);
                    }
                }
            }
            for (int i = 1; i <= depth; i++) {
                addProducts(a, lu.at(j + i, j), mask, x, row, row + i * systems, from, to);
            }
        }
        for (int j = lu.size() - 1; j >= 0; j--) {
            int row = j * systems;
            int pivotAt = lu.at(j, j);
            for (int s = from; s < to; s++) {
                x[row + s] *= a[pivotAt + (s & mask)];
            }
            for (int i = Math.min(lu.upper(), lu.size() - 1 - j); i > 0; i--) {
                addProducts(a, lu.at(j, j + i), mask, x, row + i * systems, row, from, to);
            }
        }
    }

    private static void addProducts(
            double[] a, int at, int mask, double[] x, int source, int target, int from, int to) {
        for (int s = from; s < to; s++) {
            x[target + s] = Math.fma(a[at + (s & mask)], x[source + s], x[target + s]);
        }
    }

    @Override
    public void solveTridiagonal(BandedFactors lu, double[] b, double[] x, int systems, int from, int to) {
        double[] a = lu.entries();
        int size = lu.size();
        for (int s = from; s < to; s++) {
            double carried = 0;
            for (int j = 0; j < size; j++) {
                carried = Math.fma(carried, a[3 * j], b[j * systems + s]);
                x[j * systems + s] = carried;
            }
            carried = 0;
            for (int j = size - 1; j >= 0; j--) {
                carried = Math.fma(carried, a[3 * j + 2], x[j * systems + s] * a[3 * j + 1]);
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

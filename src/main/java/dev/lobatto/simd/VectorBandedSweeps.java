package dev.lobatto.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/** Banded elimination with one system in each lane. A lane exchanges rows under a mask, without the others. */
final class VectorBandedSweeps implements BandedSweeps {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();

    /** From this many systems on, rows lie so far apart that it pays to sweep them whole, in the order of memory. */
    private static final int FEWEST_STREAMED = 128;

    /** Declared as the interface, so that callers load this class only if they read the field. */
    static final BandedSweeps KERNELS = new VectorBandedSweeps();

    private final BandedSweeps remainder = ScalarBandedSweeps.KERNELS;

    private VectorBandedSweeps() {}

    private static DoubleVector load(double[] array, int at) {
        return DoubleVector.fromArray(SPECIES, array, at);
    }

    @Override
    public void factor(BandedFactors lu, int from, int to) {
        int end = from + SPECIES.loopBound(to - from);
        for (int j = 0; j < lu.size(); j++) {
            int depth = Math.min(lu.lower(), lu.size() - 1 - j);
            int span = Math.min(lu.upper(), lu.size() - 1 - j) * lu.matrices();
            for (int i = 1; i <= depth && lu.pivoting(); i++) {
                raiseLarger(lu, j, i, span, from, end);
            }
            eliminate(lu, j, depth, span, from, end);
        }
        remainder.factor(lu, end, to);
    }

    private static void raiseLarger(BandedFactors lu, int j, int i, int span, int from, int to) {
        double[] a = lu.entries();
        for (int s = from; s < to; s += WIDTH) {
            int pivotAt = lu.at(j, j) + s;
            int rowAt = lu.at(j + i, j) + s;
            VectorMask<Double> larger = load(a, pivotAt).abs().lt(load(a, rowAt).abs());
            DoubleVector.zero(SPECIES).blend(1.0, larger).intoArray(lu.exchanges(), lu.exchangeAt(j, i) + s);
            for (int c = 0; c <= span; c += lu.matrices()) {
                DoubleVector top = load(a, pivotAt + c);
                DoubleVector other = load(a, rowAt + c);
                top.blend(other, larger).intoArray(a, pivotAt + c);
                other.blend(top, larger).intoArray(a, rowAt + c);
            }
        }
    }

    private static void eliminate(BandedFactors lu, int j, int depth, int span, int from, int to) {
        double[] a = lu.entries();
        int step = lu.matrices();
        for (int s = from; s < to; s += WIDTH) {
            int pivotAt = lu.at(j, j) + s;
            DoubleVector inverse = DoubleVector.broadcast(SPECIES, 1.0).div(load(a, pivotAt));
            DoubleVector negated = inverse.neg();
            inverse.intoArray(a, pivotAt);
            for (int i = 1; i <= depth; i++) {
                int rowAt = lu.at(j + i, j) + s;
                DoubleVector multiplier = load(a, rowAt).mul(negated);
                multiplier.intoArray(a, rowAt);
                for (int c = step; c <= span; c += step) {
                    multiplier.fma(load(a, pivotAt + c), load(a, rowAt + c)).intoArray(a, rowAt + c);
                }
            }
            for (int c = step; c <= span; c += step) {
                load(a, pivotAt + c).mul(negated).intoArray(a, pivotAt + c);
            }
        }
    }

    @Override
    public void solve(BandedFactors lu, double[] x, int systems, int from, int to) {
        int end = from + SPECIES.loopBound(to - from);
        for (int j = 0; j < lu.size() - 1; j++) {
            int depth = Math.min(lu.lower(), lu.size() - 1 - j);
            for (int i = 1; i <= depth && lu.pivoting(); i++) {
                exchange(lu, j, i, x, systems, from, end);
            }
            forward(lu, j, depth, x, systems, from, end);
        }
        for (int j = lu.size() - 1; j >= 0; j--) {
            backward(lu, j, x, systems, from, end);
        }
        remainder.solve(lu, x, systems, end, to);
    }

    private static void exchange(BandedFactors lu, int j, int i, double[] x, int systems, int from, int to) {
        int flagAt = lu.exchangeAt(j, i);
        int mask = lu.matrixMask();
        int topAt = j * systems;
        int otherAt = (j + i) * systems;
        for (int s = from; s < to; s += WIDTH) {
            VectorMask<Double> exchanged =
                    load(lu.exchanges(), flagAt + (s & mask)).eq(1.0);
            DoubleVector top = load(x, topAt + s);
            DoubleVector other = load(x, otherAt + s);
            top.blend(other, exchanged).intoArray(x, topAt + s);
            other.blend(top, exchanged).intoArray(x, otherAt + s);
        }
    }

    private static void forward(BandedFactors lu, int j, int depth, double[] x, int systems, int from, int to) {
        double[] a = lu.entries();
        int mask = lu.matrixMask();
        int source = j * systems;
        for (int i = 1; i <= depth; i++) {
            int at = lu.at(j + i, j);
            int target = source + i * systems;
            for (int s = from; s < to; s += WIDTH) {
                load(a, at + (s & mask))
                        .fma(load(x, source + s), load(x, target + s))
                        .intoArray(x, target + s);
            }
        }
    }

    private static void backward(BandedFactors lu, int j, double[] x, int systems, int from, int to) {
        double[] a = lu.entries();
        int reach = Math.min(lu.upper(), lu.size() - 1 - j);
        int step = lu.matrices();
        for (int s = from; s < to; s += WIDTH) {
            int pivotAt = lu.at(j, j) + (s & lu.matrixMask());
            int at = j * systems + s;
            DoubleVector sum = load(x, at).mul(load(a, pivotAt));
            for (int i = reach; i > 0; i--) {
                sum = load(a, pivotAt + i * step).fma(load(x, at + i * systems), sum);
            }
            sum.intoArray(x, at);
        }
    }

    @Override
    public void solveTridiagonal(BandedFactors lu, double[] b, double[] x, int systems, int from, int to) {
        int s = from;
        if (to - from >= FEWEST_STREAMED) {
            s += SPECIES.loopBound(to - from);
            tridiagonalByRows(lu.entries(), lu.size(), b, x, systems, from, s);
        }
        for (; s <= to - 2 * WIDTH; s += 2 * WIDTH) {
            tridiagonalOfTwo(lu.entries(), lu.size(), b, x, systems, s, WIDTH);
        }
        if (s <= to - WIDTH) {
            tridiagonalOfTwo(lu.entries(), lu.size(), b, x, systems, s, 0);
            s += WIDTH;
        }
        remainder.solveTridiagonal(lu, b, x, systems, s, to);
    }

    private static void tridiagonalByRows(double[] a, int size, double[] b, double[] x, int systems, int from, int to) {
        System.arraycopy(b, from, x, from, to - from);
        for (int j = 1; j < size; j++) {
            DoubleVector multiplier = DoubleVector.broadcast(SPECIES, a[3 * j]);
            for (int at = j * systems + from; at < j * systems + to; at += WIDTH) {
                load(x, at - systems).fma(multiplier, load(b, at)).intoArray(x, at);
            }
        }
        for (int at = (size - 1) * systems + from; at < (size - 1) * systems + to; at += WIDTH) {
            load(x, at).mul(a[3 * size - 2]).intoArray(x, at);
        }
        for (int j = size - 2; j >= 0; j--) {
            DoubleVector inverse = DoubleVector.broadcast(SPECIES, a[3 * j + 1]);
            DoubleVector multiplier = DoubleVector.broadcast(SPECIES, a[3 * j + 2]);
            for (int at = j * systems + from; at < j * systems + to; at += WIDTH) {
                load(x, at + systems).fma(multiplier, load(x, at).mul(inverse)).intoArray(x, at);
            }
        }
    }

    /** Two vectors hide the latency of the recurrence. With a gap of zero they are the same vector. */
    private static void tridiagonalOfTwo(double[] a, int size, double[] b, double[] x, int systems, int s, int gap) {
        DoubleVector first = load(b, s);
        DoubleVector second = load(b, s + gap);
        // Each row is loaded before the last is stored, since a load waits for a store to a like address.
        for (int j = 1, at = s; j < size; j++, at += systems) {
            DoubleVector multiplier = DoubleVector.broadcast(SPECIES, a[3 * j]);
            DoubleVector nextFirst = first.fma(multiplier, load(b, at + systems));
            DoubleVector nextSecond = second.fma(multiplier, load(b, at + systems + gap));
            first.intoArray(x, at);
            second.intoArray(x, at + gap);
            first = nextFirst;
            second = nextSecond;
        }
        first.intoArray(x, (size - 1) * systems + s);
        second.intoArray(x, (size - 1) * systems + s + gap);
        first = DoubleVector.zero(SPECIES);
        second = first;
        for (int j = size - 1, at = j * systems + s; j >= 0; j--, at -= systems) {
            DoubleVector inverse = DoubleVector.broadcast(SPECIES, a[3 * j + 1]);
            DoubleVector multiplier = DoubleVector.broadcast(SPECIES, a[3 * j + 2]);
            first = first.fma(multiplier, load(x, at).mul(inverse));
            second = second.fma(multiplier, load(x, at + gap).mul(inverse));
            first.intoArray(x, at);
            second.intoArray(x, at + gap);
        }
    }
}

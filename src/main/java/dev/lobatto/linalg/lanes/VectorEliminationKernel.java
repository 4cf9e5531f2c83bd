package dev.lobatto.linalg.lanes;

import static dev.lobatto.linalg.lanes.LaneLu.START;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The loops of an elimination, with one matrix in each lane of a vector. Each is small, so that it is compiled soon. */
final class VectorEliminationKernel implements EliminationKernel {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();

    /** Declared as the interface, so that callers load this class only if they read the field. */
    static final EliminationKernel KERNEL = new VectorEliminationKernel();

    private VectorEliminationKernel() {}

    private static DoubleVector load(double[] a, int at) {
        return DoubleVector.fromArray(SPECIES, a, at);
    }

    @Override
    public void addMultiple(double[] a, int[] places, double[] values, double[] c, int from) {
        DoubleVector multiple = load(c, from);
        for (int i = 0; i < places.length; i++) {
            multiple.fma(DoubleVector.broadcast(SPECIES, values[i]), load(a, places[i]))
                    .intoArray(a, places[i]);
        }
    }

    @Override
    public void addProduct(int[] rowAt, int[] columnAt, double[] values, double[] c, int from, double[] x, double[] y) {
        DoubleVector multiple = load(c, from);
        for (int i = 0; i < values.length; i++) {
            multiple.mul(values[i]).fma(load(x, columnAt[i]), load(y, rowAt[i])).intoArray(y, rowAt[i]);
        }
    }

    @Override
    public void measureRow(double[] a, int row, int first, int end, double[] weights, double[] sizes, int to) {
        DoubleVector largest = load(sizes, to);
        for (int j = first; j < end; j++) {
            DoubleVector size = load(a, row + j * WIDTH).abs().mul(weights[j]);
            largest = largest.blend(size, size.compare(VectorOperators.GT, largest));
        }
        largest.intoArray(sizes, to);
    }

    @Override
    public void measureColumn(
            double[] a, int column, int stride, int[] rows, int first, int end, double[] scales, double[] size) {
        DoubleVector largest = DoubleVector.zero(SPECIES);
        for (int i = first; i < end; i++) {
            DoubleVector own = load(a, column + rows[i] * stride).abs().mul(load(scales, START + rows[i] * WIDTH));
            largest = largest.blend(own, own.compare(VectorOperators.GT, largest));
        }
        largest.intoArray(size, 0);
    }

    @Override
    public void exchange(double[] a, int one, int other, int count, double[] choices, int at, double chosen) {
        VectorMask<Double> lanes = load(choices, at).eq(DoubleVector.broadcast(SPECIES, chosen));
        for (int j = 0; j < count * WIDTH; j += WIDTH) {
            DoubleVector first = load(a, one + j);
            DoubleVector second = load(a, other + j);
            first.blend(second, lanes).intoArray(a, one + j);
            second.blend(first, lanes).intoArray(a, other + j);
        }
    }

    @Override
    public boolean eliminate(double[] a, int row, int pivot, int count) {
        DoubleVector multiple = load(a, row).mul(load(a, pivot));
        multiple.intoArray(a, row);
        if (multiple.eq(DoubleVector.zero(SPECIES)).allTrue()) {
            return false;
        }
        multiple = multiple.neg();
        for (int j = WIDTH; j <= count * WIDTH; j += WIDTH) {
            multiple.fma(load(a, pivot + j), load(a, row + j)).intoArray(a, row + j);
        }
        return true;
    }

    @Override
    public void subtractRun(double[] a, int factor, double[] x, int from, double[] y, int to, int count) {
        DoubleVector multiple = load(a, factor).neg();
        for (int j = 0; j < count * WIDTH; j += WIDTH) {
            multiple.fma(load(x, from + j), load(y, to + j)).intoArray(y, to + j);
        }
    }

    @Override
    public void subtractColumn(
            double[] a, int column, int stride, int[] rows, int first, int end, double[] x, int from) {
        DoubleVector multiple = load(x, from).neg();
        for (int i = first; i < end; i++) {
            int to = START + rows[i] * WIDTH;
            multiple.fma(load(a, column + rows[i] * stride), load(x, to)).intoArray(x, to);
        }
    }

    @Override
    public void substitute(double[] a, int row, int k, int end, int border, int order, double[] x) {
        DoubleVector sum = load(x, START + k * WIDTH).neg();
        for (int j = border < order ? order - 1 : end - 1; j > k; j = j == border ? end - 1 : j - 1) {
            sum = load(a, row + j * WIDTH).fma(load(x, START + j * WIDTH), sum);
        }
        sum.neg().mul(load(a, row + k * WIDTH)).intoArray(x, START + k * WIDTH);
    }
}

package dev.lobatto.linalg.lanes;

import static dev.lobatto.linalg.lanes.LaneLu.START;

import dev.lobatto.numerics.MultiplyAdd;

/** The loops of an elimination, one lane at a time. */
record ScalarEliminationKernel(int lanes) implements EliminationKernel {
    @Override
    public void addMultiple(double[] a, int[] places, double[] values, double[] c, int from) {
        for (int i = 0; i < places.length; i++) {
            for (int lane = 0; lane < lanes; lane++) {
                a[places[i] + lane] = MultiplyAdd.of(c[from + lane], values[i], a[places[i] + lane]);
            }
        }
    }

    @Override
    public void addProduct(int[] rowAt, int[] columnAt, double[] values, double[] c, int from, double[] x, double[] y) {
        for (int i = 0; i < values.length; i++) {
            for (int lane = 0; lane < lanes; lane++) {
                y[rowAt[i] + lane] =
                        MultiplyAdd.of(c[from + lane] * values[i], x[columnAt[i] + lane], y[rowAt[i] + lane]);
            }
        }
    }

    @Override
    public void measureRow(double[] a, int row, int first, int end, double[] weights, double[] sizes, int to) {
        for (int lane = 0; lane < lanes; lane++) {
            double largest = sizes[to + lane];
            for (int j = first; j < end; j++) {
                double size = Math.abs(a[row + j * lanes + lane]) * weights[j];
                largest = size > largest ? size : largest;
            }
            sizes[to + lane] = largest;
        }
    }

    @Override
    public void measureColumn(
            double[] a, int column, int stride, int[] rows, int first, int end, double[] scales, double[] size) {
        for (int lane = 0; lane < lanes; lane++) {
            double largest = 0;
            for (int i = first; i < end; i++) {
                double own = Math.abs(a[column + rows[i] * stride + lane]) * scales[START + rows[i] * lanes + lane];
                largest = own > largest ? own : largest;
            }
            size[lane] = largest;
        }
    }

    @Override
    public void exchange(double[] a, int one, int other, int count, double[] choices, int at, double chosen) {
        for (int lane = 0; lane < lanes; lane++) {
            for (int j = lane, end = choices[at + lane] == chosen ? count * lanes : 0; j < end; j += lanes) {
                double kept = a[one + j];
                a[one + j] = a[other + j];
                a[other + j] = kept;
            }
        }
    }

    @Override
    public boolean eliminate(double[] a, int row, int pivot, int count) {
        boolean any = false;
        for (int lane = 0; lane < lanes; lane++) {
            a[row + lane] *= a[pivot + lane];
            any |= a[row + lane] != 0;
        }
        if (any) {
            subtractRun(a, row, a, pivot + lanes, a, row + lanes, count);
        }
        return any;
    }

    @Override
    public void subtractRun(double[] a, int factor, double[] x, int from, double[] y, int to, int count) {
        for (int lane = 0; lane < lanes; lane++) {
            double multiple = -a[factor + lane];
            for (int j = lane; j < count * lanes; j += lanes) {
                y[to + j] = MultiplyAdd.of(multiple, x[from + j], y[to + j]);
            }
        }
    }

    @Override
    public void subtractColumn(
            double[] a, int column, int stride, int[] rows, int first, int end, double[] x, int from) {
        for (int lane = 0; lane < lanes; lane++) {
            double multiple = -x[from + lane];
            for (int i = first; i < end; i++) {
                int to = START + rows[i] * lanes + lane;
                x[to] = MultiplyAdd.of(multiple, a[column + rows[i] * stride + lane], x[to]);
            }
        }
    }

    @Override
    public void substitute(double[] a, int row, int k, int end, int border, int order, double[] x) {
        for (int lane = 0; lane < lanes; lane++) {
            double sum = -x[START + k * lanes + lane];
            for (int j = border < order ? order - 1 : end - 1; j > k; j = j == border ? end - 1 : j - 1) {
                sum = MultiplyAdd.of(a[row + j * lanes + lane], x[START + j * lanes + lane], sum);
            }
            x[START + k * lanes + lane] = -sum * a[row + k * lanes + lane];
        }
    }
}

package dev.lobatto.linalg.band;

import java.util.Arrays;

/** The kernels for blocks of one system. */
final class ScalarBandKernel implements BandKernel {
    @Override
    public void gather(double[] from, int[] entryAt, int base, int size, double[] slots, int at) {
        for (int i = 0; i < size; i++) {
            slots[at + i] = from[entryAt[i] + base];
        }
    }

    @Override
    public void scatter(double[] slots, int at, int[] entryAt, int base, int size, double[] to) {
        for (int i = 0; i < size; i++) {
            to[entryAt[i] + base] = slots[at + i];
        }
    }

    @Override
    public void negate(int[] listed, double[] slots, int at) {
        for (int slot : listed) {
            slots[at + slot] = -slots[at + slot];
        }
    }

    @Override
    public void substitute(SparseRows rows, double[] entries, double[] y) {
        int[] operands = rows.operands;
        int[] ends = rows.ends;
        double sum = 0;
        for (int k = 0, end = 0, count = rows.count; k < count; k++) {
            int operand = operands[k];
            sum += entries[START + k] * y[operand ^ operand >> 31];
            if (operand < 0) {
                y[ends[end + 1]] = sum + y[ends[end]];
                sum = 0;
                end += 2;
            }
        }
    }

    @Override
    public void substituteTwo(SparseRows rows, double[] entries, double[] y, double[] z) {
        int[] operands = rows.operands;
        int[] ends = rows.ends;
        double first = 0;
        double second = 0;
        for (int k = 0, end = 0, count = rows.count; k < count; k++) {
            int operand = operands[k];
            int at = operand ^ operand >> 31;
            first += entries[START + k] * y[at];
            second += entries[START + k] * z[at];
            if (operand < 0) {
                y[ends[end + 1]] = first + y[ends[end]];
                z[ends[end + 1]] = second + z[ends[end]];
                first = 0;
                second = 0;
                end += 2;
            }
        }
    }

    @Override
    public void combine(double[] first, double[] second, int at, int count, double[] weights, double[] out, int outAt) {
        for (int i = 0; i < count; i++) {
            out[outAt + i] = weights[START] * first[at + i] + weights[START + 1] * second[at + i];
        }
    }

    @Override
    public void rowScale(double[] row, int count, double[] scales, int scaleAt) {
        double largest = 0;
        for (int i = 0; i < count; i++) {
            largest = Math.max(largest, Math.abs(row[START + i]));
        }
        scales[scaleAt] = largest < NEGLIGIBLE ? 1 : 1 / largest;
    }

    @Override
    public void scaledCopy(double[] row, int rowAt, double[] scales, int scaleAt, double[] out, int outAt) {
        out[outAt] = row[rowAt] * scales[scaleAt];
    }

    @Override
    public void addMultiple(double[] window, int fromAt, int toAt, int count, double[] multiples, int multipleAt) {
        double multiple = multiples[multipleAt];
        for (int i = 0; i < count; i++) {
            window[toAt + i] += multiple * window[fromAt + i];
        }
    }

    @Override
    public void reflector(double[] window, int columnAt, int count, QrBlock factors, int reflectorAt, int pivotAt) {
        double squares = 0;
        for (int i = 0; i < count; i++) {
            squares += window[columnAt + i] * window[columnAt + i];
        }
        double head = window[columnAt];
        double norm = head < 0 ? -Math.sqrt(squares) : Math.sqrt(squares);
        double scale = squares < NEGLIGIBLE ? 0 : 1 / Math.sqrt(squares + norm * head);
        double[] u = factors.reflectors();
        u[reflectorAt] = (head + norm) * scale;
        for (int i = 1; i < count; i++) {
            u[reflectorAt + i] = window[columnAt + i] * scale;
        }
        factors.triangle()[pivotAt] = -1 / norm;
    }

    @Override
    public void reflect(double[] window, int columnAt, int count, QrBlock factors, int reflectorAt, int entryAt) {
        double[] u = factors.reflectors();
        double projection = 0;
        for (int i = 0; i < count; i++) {
            projection += u[reflectorAt + i] * window[columnAt + i];
        }
        factors.triangle()[entryAt] = window[columnAt] - projection * u[reflectorAt];
        for (int i = 1; i < count; i++) {
            window[columnAt + i - 1] = window[columnAt + i] - projection * u[reflectorAt + i];
        }
        window[columnAt + count - 1] = 0;
    }

    @Override
    public void flush(double[] window, int columnAt, int count) {
        for (int at = columnAt; at < columnAt + count; at++) {
            if (Math.abs(window[at]) < NEGLIGIBLE) {
                window[at] = 0;
            }
        }
    }

    @Override
    public void forward(Envelope envelope, QrBlock factors, double[] y) {
        double[] scales = factors.scales();
        double[] u = factors.reflectors();
        for (int at = START; at < START + envelope.size; at++) {
            y[at] *= scales[at];
        }
        int reflectorAt = START;
        for (int j = 0; j < envelope.size; j++) {
            int count = envelope.bottom[j] - j + 1;
            int at = START + j;
            double projection = 0;
            for (int i = 0; i < count; i++) {
                projection += u[reflectorAt + i] * y[at + i];
            }
            for (int i = 0; i < count; i++) {
                y[at + i] -= projection * u[reflectorAt + i];
            }
            reflectorAt += count;
        }
    }

    @Override
    public void backward(Envelope envelope, QrBlock factors, double[] y, double[] sums) {
        double[] triangle = factors.triangle();
        double[] border = factors.border();
        int dense = envelope.dense;
        Arrays.fill(sums, 0);
        int rowAt = START + envelope.triangleSlots;
        int column = envelope.size - 1;
        for (int j = envelope.size - 1; j >= 0; j--) {
            for (; column > envelope.end[j]; column--) {
                for (int k = envelope.denseStart[column]; k < envelope.denseStart[column + 1]; k++) {
                    sums[START + envelope.denseRow[k]] += border[START + k] * y[START + column];
                }
            }
            int explicit = column - j + 1;
            rowAt -= explicit + dense;
            double known = 0;
            for (int k = 0; k < dense; k++) {
                known += triangle[rowAt + explicit + k] * sums[START + k];
            }
            for (int i = explicit - 1; i > 0; i--) {
                known += triangle[rowAt + i] * y[START + j + i];
            }
            y[START + j] = (y[START + j] - known) * triangle[rowAt];
        }
    }
}

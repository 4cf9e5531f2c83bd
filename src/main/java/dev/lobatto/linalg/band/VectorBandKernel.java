package dev.lobatto.linalg.band;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The kernels for blocks of one system in each lane; line for line the twin of {@link ScalarBandKernel}. */
final class VectorBandKernel implements BandKernel {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();

    private VectorBandKernel() {}

    /** Returns the kernel under its interface, so that callers load this class only if they call here. */
    static BandKernel create() {
        return new VectorBandKernel();
    }

    private static DoubleVector load(double[] array, int at) {
        return DoubleVector.fromArray(SPECIES, array, at);
    }

    @Override
    public void gather(double[] from, int[] entryAt, int base, int size, double[] slots, int at) {
        for (int i = 0; i < size; i++) {
            load(from, entryAt[i] + base).intoArray(slots, at + i * WIDTH);
        }
    }

    @Override
    public void scatter(double[] slots, int at, int[] entryAt, int base, int size, double[] to) {
        for (int i = 0; i < size; i++) {
            load(slots, at + i * WIDTH).intoArray(to, entryAt[i] + base);
        }
    }

    @Override
    public void negate(int[] listed, double[] slots, int at) {
        for (int slot : listed) {
            load(slots, at + slot * WIDTH).neg().intoArray(slots, at + slot * WIDTH);
        }
    }

    /** One flat loop: the rows are so short that a loop for each would spend its time in starting. */
    @Override
    public void substitute(SparseRows rows, double[] entries, double[] y) {
        int[] operands = rows.operands;
        int[] ends = rows.ends;
        DoubleVector sum = DoubleVector.zero(SPECIES);
        for (int k = 0, end = 0, count = rows.count; k < count; k++) {
            int operand = operands[k];
            sum = load(entries, START + k * WIDTH).fma(load(y, operand ^ operand >> 31), sum);
            if (operand < 0) {
                sum.add(load(y, ends[end])).intoArray(y, ends[end + 1]);
                sum = DoubleVector.zero(SPECIES);
                end += 2;
            }
        }
    }

    @Override
    public void substituteTwo(SparseRows rows, double[] entries, double[] y, double[] z) {
        int[] operands = rows.operands;
        int[] ends = rows.ends;
        DoubleVector first = DoubleVector.zero(SPECIES);
        DoubleVector second = first;
        for (int k = 0, end = 0, count = rows.count; k < count; k++) {
            int operand = operands[k];
            int at = operand ^ operand >> 31;
            DoubleVector entry = load(entries, START + k * WIDTH);
            first = entry.fma(load(y, at), first);
            second = entry.fma(load(z, at), second);
            if (operand < 0) {
                first.add(load(y, ends[end])).intoArray(y, ends[end + 1]);
                second.add(load(z, ends[end])).intoArray(z, ends[end + 1]);
                first = DoubleVector.zero(SPECIES);
                second = first;
                end += 2;
            }
        }
    }

    @Override
    public void combine(double[] first, double[] second, int at, int count, double[] weights, double[] out, int outAt) {
        DoubleVector firstWeight = load(weights, START);
        DoubleVector secondWeight = load(weights, START + WIDTH);
        for (int i = 0; i < count * WIDTH; i += WIDTH) {
            DoubleVector term = load(second, at + i).mul(secondWeight);
            load(first, at + i).fma(firstWeight, term).intoArray(out, outAt + i);
        }
    }

    @Override
    public void rowScale(double[] row, int count, double[] scales, int scaleAt) {
        DoubleVector largest = DoubleVector.zero(SPECIES);
        for (int i = 0; i < count * WIDTH; i += WIDTH) {
            largest = largest.max(load(row, START + i).abs());
        }
        DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
        one.div(largest).blend(one, largest.lt(NEGLIGIBLE)).intoArray(scales, scaleAt);
    }

    @Override
    public void scaledCopy(double[] row, int rowAt, double[] scales, int scaleAt, double[] out, int outAt) {
        load(row, rowAt).mul(load(scales, scaleAt)).intoArray(out, outAt);
    }

    @Override
    public void addMultiple(double[] window, int fromAt, int toAt, int count, double[] multiples, int multipleAt) {
        DoubleVector multiple = load(multiples, multipleAt);
        for (int i = 0; i < count * WIDTH; i += WIDTH) {
            load(window, fromAt + i).fma(multiple, load(window, toAt + i)).intoArray(window, toAt + i);
        }
    }

    @Override
    public void reflector(double[] window, int columnAt, int count, QrBlock factors, int reflectorAt, int pivotAt) {
        DoubleVector squares = DoubleVector.zero(SPECIES);
        for (int i = 0; i < count * WIDTH; i += WIDTH) {
            DoubleVector entry = load(window, columnAt + i);
            squares = entry.fma(entry, squares);
        }
        DoubleVector head = load(window, columnAt);
        DoubleVector length = squares.sqrt();
        DoubleVector norm = length.blend(length.neg(), head.lt(0.0));
        DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
        DoubleVector scale = one.div(norm.fma(head, squares).sqrt()).blend(0.0, squares.lt(NEGLIGIBLE));
        double[] u = factors.reflectors();
        head.add(norm).mul(scale).intoArray(u, reflectorAt);
        for (int i = WIDTH; i < count * WIDTH; i += WIDTH) {
            load(window, columnAt + i).mul(scale).intoArray(u, reflectorAt + i);
        }
        one.div(norm).neg().intoArray(factors.triangle(), pivotAt);
    }

    @Override
    public void reflect(double[] window, int columnAt, int count, QrBlock factors, int reflectorAt, int entryAt) {
        double[] u = factors.reflectors();
        int span = count * WIDTH;
        DoubleVector projection = DoubleVector.zero(SPECIES);
        for (int i = 0; i < span; i += WIDTH) {
            projection = load(u, reflectorAt + i).fma(load(window, columnAt + i), projection);
        }
        DoubleVector step = projection.neg();
        load(u, reflectorAt).fma(step, load(window, columnAt)).intoArray(factors.triangle(), entryAt);
        for (int i = WIDTH; i < span; i += WIDTH) {
            load(u, reflectorAt + i).fma(step, load(window, columnAt + i)).intoArray(window, columnAt + i - WIDTH);
        }
        DoubleVector.zero(SPECIES).intoArray(window, columnAt + span - WIDTH);
    }

    @Override
    public void flush(double[] window, int columnAt, int count) {
        for (int at = columnAt; at < columnAt + count * WIDTH; at += WIDTH) {
            DoubleVector entry = load(window, at);
            entry.blend(0.0, entry.abs().lt(NEGLIGIBLE)).intoArray(window, at);
        }
    }

    @Override
    public void forward(Envelope envelope, QrBlock factors, double[] y) {
        double[] scales = factors.scales();
        double[] u = factors.reflectors();
        for (int at = START; at < START + envelope.size * WIDTH; at += WIDTH) {
            load(y, at).mul(load(scales, at)).intoArray(y, at);
        }
        int reflectorAt = START;
        for (int j = 0; j < envelope.size; j++) {
            int span = (envelope.bottom[j] - j + 1) * WIDTH;
            int at = START + j * WIDTH;
            DoubleVector projection = DoubleVector.zero(SPECIES);
            for (int i = 0; i < span; i += WIDTH) {
                projection = load(u, reflectorAt + i).fma(load(y, at + i), projection);
            }
            DoubleVector step = projection.neg();
            for (int i = 0; i < span; i += WIDTH) {
                load(u, reflectorAt + i).fma(step, load(y, at + i)).intoArray(y, at + i);
            }
            reflectorAt += span;
        }
    }

    @Override
    public void backward(Envelope envelope, QrBlock factors, double[] y, double[] sums) {
        double[] triangle = factors.triangle();
        double[] border = factors.border();
        int denseSpan = envelope.dense * WIDTH;
        Arrays.fill(sums, 0);
        int rowAt = START + envelope.triangleSlots * WIDTH;
        int column = envelope.size - 1;
        for (int j = envelope.size - 1; j >= 0; j--) {
            for (; column > envelope.end[j]; column--) {
                DoubleVector x = load(y, START + column * WIDTH);
                for (int k = envelope.denseStart[column]; k < envelope.denseStart[column + 1]; k++) {
                    int sumAt = START + envelope.denseRow[k] * WIDTH;
                    load(border, START + k * WIDTH).fma(x, load(sums, sumAt)).intoArray(sums, sumAt);
                }
            }
            int span = (column - j + 1) * WIDTH;
            int at = START + j * WIDTH;
            rowAt -= span + denseSpan;
            DoubleVector known = DoubleVector.zero(SPECIES);
            for (int k = 0; k < denseSpan; k += WIDTH) {
                known = load(triangle, rowAt + span + k).fma(load(sums, START + k), known);
            }
            for (int i = span - WIDTH; i > 0; i -= WIDTH) {
                known = load(triangle, rowAt + i).fma(load(y, at + i), known);
            }
            load(y, at).sub(known).mul(load(triangle, rowAt)).intoArray(y, at);
        }
    }

    /** The loops are short, and each of their sums is one chain, so a second right-hand side is nearly free. */
    @Override
    public void solveTwo(Envelope envelope, QrBlock factors, double[] y, double[] z, double[] sums) {
        forwardTwo(envelope, factors, y, z);
        backwardTwo(envelope, factors, y, z, sums);
    }

    private static void forwardTwo(Envelope envelope, QrBlock factors, double[] y, double[] z) {
        double[] scales = factors.scales();
        double[] u = factors.reflectors();
        for (int at = START; at < START + envelope.size * WIDTH; at += WIDTH) {
            load(y, at).mul(load(scales, at)).intoArray(y, at);
            load(z, at).mul(load(scales, at)).intoArray(z, at);
        }
        int reflectorAt = START;
        for (int j = 0; j < envelope.size; j++) {
            int span = (envelope.bottom[j] - j + 1) * WIDTH;
            int at = START + j * WIDTH;
            DoubleVector first = DoubleVector.zero(SPECIES);
            DoubleVector second = first;
            for (int i = 0; i < span; i += WIDTH) {
                DoubleVector entry = load(u, reflectorAt + i);
                first = entry.fma(load(y, at + i), first);
                second = entry.fma(load(z, at + i), second);
            }
            first = first.neg();
            second = second.neg();
            for (int i = 0; i < span; i += WIDTH) {
                DoubleVector entry = load(u, reflectorAt + i);
                entry.fma(first, load(y, at + i)).intoArray(y, at + i);
                entry.fma(second, load(z, at + i)).intoArray(z, at + i);
            }
            reflectorAt += span;
        }
    }

    private static void backwardTwo(Envelope envelope, QrBlock factors, double[] y, double[] z, double[] sums) {
        double[] triangle = factors.triangle();
        double[] border = factors.border();
        int denseSpan = envelope.dense * WIDTH;
        Arrays.fill(sums, 0);
        int rowAt = START + envelope.triangleSlots * WIDTH;
        int column = envelope.size - 1;
        for (int j = envelope.size - 1; j >= 0; j--) {
            for (; column > envelope.end[j]; column--) {
                DoubleVector ofY = load(y, START + column * WIDTH);
                DoubleVector ofZ = load(z, START + column * WIDTH);
                for (int k = envelope.denseStart[column]; k < envelope.denseStart[column + 1]; k++) {
                    int sumAt = START + envelope.denseRow[k] * WIDTH;
                    DoubleVector entry = load(border, START + k * WIDTH);
                    entry.fma(ofY, load(sums, sumAt)).intoArray(sums, sumAt);
                    entry.fma(ofZ, load(sums, sumAt + denseSpan)).intoArray(sums, sumAt + denseSpan);
                }
            }
            int span = (column - j + 1) * WIDTH;
            int at = START + j * WIDTH;
            rowAt -= span + denseSpan;
            DoubleVector first = DoubleVector.zero(SPECIES);
            DoubleVector second = first;
            for (int k = 0; k < denseSpan; k += WIDTH) {
                DoubleVector entry = load(triangle, rowAt + span + k);
                first = entry.fma(load(sums, START + k), first);
                second = entry.fma(load(sums, START + denseSpan + k), second);
            }
            for (int i = span - WIDTH; i > 0; i -= WIDTH) {
                DoubleVector entry = load(triangle, rowAt + i);
                first = entry.fma(load(y, at + i), first);
                second = entry.fma(load(z, at + i), second);
            }
            load(y, at).sub(first).mul(load(triangle, rowAt)).intoArray(y, at);
            load(z, at).sub(second).mul(load(triangle, rowAt)).intoArray(z, at);
        }
    }
}

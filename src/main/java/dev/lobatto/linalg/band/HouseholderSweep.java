package dev.lobatto.linalg.band;

import static dev.lobatto.linalg.band.BandKernel.START;

import java.util.Arrays;

/**
 * Factors one block of systems by sliding a window down the diagonal. At step j the window holds rows
 * {@code j .. bottom[j]} in columns {@code j .. end[j]}, and for each of those rows the weights of the dense rows that
 * make up the rest of it. Columns are kept in a ring; rows move up by one at each step.
 */
final class HouseholderSweep {
    private final BandShape shape;
    private final LaneBlocks blocks;
    private final Envelope envelope;
    private final BandKernel kernel;
    private final int width;
    private final int columnLength;
    private final int ring;
    private final double[] window;
    private final double[] row;
    private final double[] weights;

    /** If the columns are weighed: their weights in this block, and a row under them. */
    private double[] columnWeights = {};

    private double[] weighedRow = {};
    private boolean weighing;

    HouseholderSweep(BandShape shape, LaneBlocks blocks, Envelope envelope) {
        this.shape = shape;
        this.blocks = blocks;
        this.envelope = envelope;
        weights = blocks.allocate(2);
        kernel = blocks.kernel;
        width = blocks.width;
        int height = Math.min(shape.lower() + 1, shape.size());
        ring = Math.min(shape.diagonals(), shape.size());
        columnLength = height * width;
        window = blocks.allocate((long) height * (ring + shape.dense()));
        row = blocks.allocate(ring);
    }

    /** Stores the factors of {@code a[s] * first + b[s] * second} for the systems s of a block. */
    void factor(
            int block,
            BorderedBands first,
            double[] a,
            BorderedBands second,
            double[] b,
            ColumnWeights columns,
            QrBlock factors) {
        weighing = !columns.areEqual();
        if (weighing && columnWeights.length == 0) {
            columnWeights = blocks.allocate(shape.size());
            weighedRow = blocks.allocate(ring);
        }
        Arrays.fill(weights, 0);
        for (int lane = 0; lane < blocks.lanes(block); lane++) {
            int system = block * width + lane;
            weights[slot(0) + lane] = a[system];
            weights[slot(1) + lane] = b[system];
            for (int k = 0; k < shape.dense(); k++) {
                factors.scales()[slot(k) + lane] =
                        DenseRowScale.of(first, a[system], second, b[system], columns, system, k);
            }
            for (int column = 0; weighing && column < shape.size(); column++) {
                columnWeights[slot(column) + lane] = columns.of(system, column);
            }
        }
        sweep(first.entries(block), second.entries(block), factors);
    }

    private void sweep(double[] first, double[] second, QrBlock factors) {
        int dense = shape.dense();
        Arrays.fill(window, 0);
        for (int k = 0; k < dense; k++) {
            System.arraycopy(factors.scales(), slot(k), window, weightsAt(k) + k * width, width);
        }
        int lastRow = dense - 1;
        int lastColumn = -1;
        int reflectorAt = START;
        int rowAt = START;
        for (int j = 0; j < shape.size(); j++) {
            while (lastColumn < envelope.end[j]) {
                admitColumn(++lastColumn, lastRow - j + 1, first, second, factors);
            }
            while (lastRow < envelope.bottom[j]) {
                admitRow(++lastRow, j, lastColumn, first, second, factors);
            }
            int count = lastRow - j + 1;
            eliminate(j, count, lastColumn, factors, reflectorAt, rowAt);
            reflectorAt += count * width;
            rowAt += envelope.rowSlots(j) * width;
        }
    }

    private void admitColumn(int column, int rows, double[] first, double[] second, QrBlock factors) {

        int at = columnAt(column);
        Arrays.fill(window, at, at + columnLength, 0);
        for (int k = envelope.denseStart[column]; k < envelope.denseStart[column + 1]; k++) {
            int denseRow = envelope.denseRow[k];
            kernel.combine(first, second, slot(shape.slot(denseRow, column)), 1, weights, factors.border(), slot(k));
            kernel.addMultiple(window, weightsAt(denseRow), at, rows, factors.border(), slot(k));
        }
    }

    private void admitRow(int index, int j, int lastColumn, double[] first, double[] second, QrBlock factors) {
        int count = Math.min(lastColumn, index + shape.upper()) - j + 1;
        kernel.combine(first, second, slot(shape.slot(index, j)), count, weights, row, START);
        for (int i = 0; weighing && i < count; i++) {
            kernel.scaledCopy(row, slot(i), columnWeights, slot(j + i), weighedRow, slot(i));
        }
        kernel.rowScale(weighing ? weighedRow : row, count, factors.scales(), slot(index));
        int depth = (index - j) * width;
        int at = columnAt(j);
        for (int i = 0; i < count; i++) {
            kernel.scaledCopy(row, slot(i), factors.scales(), slot(index), window, at + depth);
            at = nextColumn(at);
        }
    }

    private void eliminate(int j, int count, int lastColumn, QrBlock factors, int reflectorAt, int pivotAt) {
        int at = columnAt(j);
        kernel.reflector(window, at, count, factors, reflectorAt, pivotAt);
        int entryAt = pivotAt;
        for (int column = j + 1; column <= lastColumn; column++) {
            at = nextColumn(at);
            entryAt += width;
            kernel.reflect(window, at, count, factors, reflectorAt, entryAt);
        }
        for (int k = 0; k < shape.dense(); k++) {
            entryAt += width;
            kernel.reflect(window, weightsAt(k), count, factors, reflectorAt, entryAt);
            kernel.flush(window, weightsAt(k), count - 1);
        }
    }

    private int slot(int index) {
        return START + index * width;
    }

    private int columnAt(int column) {
        return START + column % ring * columnLength;
    }

    private int nextColumn(int at) {
        return at + columnLength == weightsAt(0) ? START : at + columnLength;
    }

    private int weightsAt(int denseRow) {
        return START + (ring + denseRow) * columnLength;
    }
}

package dev.lobatto.linalg.band;

import static dev.lobatto.linalg.band.BandKernel.START;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Estimates the reciprocal condition of an almost banded matrix from its QR factors. A small pivot shows a column that
 * depends on the earlier ones. But without pivoting a singular matrix can spread its defect over several pivots, as a
 * resonance does, so the estimate is the lesser of the smallest pivot and the inverse of the response to random data in
 * the leading rows.
 */
final class ConditionEstimate {
    private final BandShape shape;
    private final Envelope envelope;
    private final LaneBlocks blocks;
    private final double[] work;
    private final double[] sums;

    /** The block whose response to random data is in the work array, or -1. */
    private int respondingBlock = -1;

    /** Borrows the scratch arrays of a solve. */
    ConditionEstimate(BandShape shape, Envelope envelope, LaneBlocks blocks, double[] work, double[] sums) {
        this.shape = shape;
        this.envelope = envelope;
        this.blocks = blocks;
        this.work = work;
        this.sums = sums;
    }

    /** Notes that the factors or the scratch arrays are about to change. */
    void forget() {
        respondingBlock = -1;
    }

    /** Returns the estimate for a system, given the factors of its block. */
    double of(QrBlock block, int system, ColumnWeights weights) {
        double[] norms = columnNorms(block, system);
        double pivot = smallestPivot(block, system, norms);
        if (!(pivot > 0)) {
            return pivot;
        }
        if (respondingBlock != system / blocks.width) {
            respondToRandomData(block, system / blocks.width, weights);
        }

        double response = 0;
        for (int j = 0, at = START + system % blocks.width; j < shape.size(); j++, at += blocks.width) {
            response = Math.max(response, Math.abs(work[at]) * norms[j]);
        }
        return Double.isFinite(response) ? Math.min(pivot, 1 / response) : 0;
    }

    /** Returns the least ratio of a pivot to the norm of its column. */
    private double smallestPivot(QrBlock block, int system, double[] norms) {
        double[] triangle = block.triangle();
        double smallest = 1;
        int at = START + system % blocks.width;
        for (int j = 0; j < shape.size(); j++) {
            if (Double.isInfinite(triangle[at])) {
                return 0;
            }
            smallest = Math.min(smallest, 1 / (Math.abs(triangle[at]) * norms[j]));
            at += envelope.rowSlots(j) * blocks.width;
        }
        return smallest;
    }

    private void respondToRandomData(QrBlock block, int index, ColumnWeights weights) {

        Arrays.fill(work, 0);
        int leading = Math.min(shape.size(), shape.dense() + 2 * shape.diagonals());
        for (int first = START; first < START + blocks.lanes(index); first++) {
            SplittableRandom random = new SplittableRandom(1);
            // The data fall as the dense rows grow, or a condition on a derivative would pass for a large response.
            double growth = 1;
            for (int row = 0, at = first; row < leading; row++, at += blocks.width) {
                for (int k = envelope.denseStart[row]; k < envelope.denseStart[row + 1]; k++) {
                    double scale = block.scales()[first + envelope.denseRow[k] * blocks.width]
                            * weights.of(index * blocks.width + first - START, row);
                    growth = Math.max(growth, Math.abs(scale * block.border()[first + k * blocks.width]));
                }
                work[at] = random.nextDouble(-1, 1) / (growth * block.scales()[at]);
            }
        }
        blocks.kernel.forward(envelope, block, work);
        blocks.kernel.backward(envelope, block, work, sums);
        respondingBlock = index;
    }

    /** Returns the norms of the columns within the band of R, which are the sizes that rounding is relative to. */
    private double[] columnNorms(QrBlock block, int system) {
        double[] triangle = block.triangle();
        double[] norms = new double[shape.size()];
        int at = START + system % blocks.width;
        for (int j = 0; j < shape.size(); j++) {
            double pivot = 1 / triangle[at];
            norms[j] = Math.sqrt(norms[j] + pivot * pivot);
            for (int column = j + 1; column <= envelope.end[j]; column++) {
                double entry = triangle[at + (column - j) * blocks.width];
                norms[column] += entry * entry;
            }
            at += envelope.rowSlots(j) * blocks.width;
        }
        return norms;
    }
}

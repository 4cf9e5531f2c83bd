package dev.lobatto.linalg.band;

import static dev.lobatto.linalg.band.BandKernel.START;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The factorization D A = Q R of many almost banded matrices, in O(n) time and memory for each.
 *
 * <p>D scales the rows. Q is a product of Householder reflections, so there is no pivoting and every lane does the same
 * work. R is full, but to the right of a band each of its rows is a combination of the dense rows of A, and only the
 * weights are kept (the method of Olver and Townsend). A singular or non-finite matrix spoils its own solution and no
 * other. Not thread-safe.
 */
public final class BorderedBandQr {
    private final BandShape shape;
    private final LaneBlocks blocks;
    private final Factors[] factors;
    private final Envelope envelope;
    private final HouseholderSweep sweep;
    private final double[] weights;
    private final double[] work;
    private final double[] sums;
    private boolean factored;

    /** Reserves the memory; the arguments must be those of the matrices to be factored. */
    public BorderedBandQr(BandShape shape, int systems, boolean vector) {
        this.shape = shape;
        blocks = new LaneBlocks(systems, vector);
        factors = new Factors[blocks.count];
        Arrays.setAll(factors, block -> Factors.allocate(shape, blocks));
        envelope = new Envelope(shape);
        sweep = new HouseholderSweep(shape, blocks);
        weights = blocks.allocate(2);
        work = blocks.allocate(shape.size());
        sums = blocks.allocate(shape.dense());
    }

    /** Returns an upper bound on the memory that a factorization takes. */
    public static long bytes(BandShape shape, int systems) {
        int width = LaneBlocks.widthFor(systems);
        long padded = (long) Math.ceilDiv(systems, width) * width;
        long scratch = shape.size() + (shape.lower() + 2L) * (shape.diagonals() + shape.dense());
        return Double.BYTES * (padded * Factors.slots(shape) + width * scratch)
                + Integer.BYTES * (3L + shape.dense()) * shape.size();
    }

    /** Factors the matrices as they stand. */
    public void factor(BorderedBands matrices) {
        double[] ones = new double[blocks.systems];
        Arrays.fill(ones, 1);
        factor(matrices, ones, matrices, new double[blocks.systems]);
    }

    /** Factors {@code firstFactors[s] * first + secondFactors[s] * second} for every system s, without allocating. */
    public void factor(BorderedBands first, double[] firstFactors, BorderedBands second, double[] secondFactors) {
        requireSameLayout(first);
        requireSameLayout(second);
        envelope.fit(first, second);
        int width = blocks.width;
        for (int block = 0; block < blocks.count; block++) {
            Arrays.fill(weights, 0);
            for (int lane = 0; lane < blocks.lanes(block); lane++) {
                int system = block * width + lane;
                double a = firstFactors[system];
                double b = secondFactors[system];
                weights[START + lane] = a;
                weights[START + width + lane] = b;
                for (int row = 0; row < shape.dense(); row++) {
                    factors[block].scales()[START + row * width + lane] =
                            DenseRowScale.of(first, a, second, b, system, row);
                }
            }
            sweep.factor(first.entries(block), second.entries(block), weights, envelope, factors[block]);
        }
        factored = true;
    }

    /** Solves every system without allocating. {@code rhs} is read by rows and may be the array {@code x}. */
    public void solve(double[] rhs, double[] x, Addresses at) {
        requireFactored();
        for (int block = 0; block < blocks.count; block++) {
            solveBlock(block, rhs, x, at);
        }
    }

    /** Solves for several sets of right-hand sides, reading each block of factors from memory only once. */
    public void solve(double[] rhs, double[] x, Addresses[] sets) {
        requireFactored();
        for (int block = 0; block < blocks.count; block++) {
            for (Addresses at : sets) {
                solveBlock(block, rhs, x, at);
            }
        }
    }

    /**
     * Returns the least ratio of a pivot to the norm of its column in the band of R: about 1e-16 where a column depends
     * on the earlier ones, and NaN for a matrix that is not finite. Without pivoting a singular matrix can spread its
     * defect over several pivots, as a resonance does; {@link #reciprocalCondition} sees those too.
     */
    public double smallestPivot(int system) {
        double[] norms = columnNorms(system);
        double[] triangle = factors[system / blocks.width].triangle();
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

    /**
     * Estimates the distance of the scaled matrix from a singular one: about 1e-16 if it is singular, NaN if it is not
     * finite, and for a well-posed differential equation independent of the size. It is the lesser of the smallest
     * pivot and the inverse of the response to random data in the leading rows, and costs about two solves of a block.
     */
    public double reciprocalCondition(int system) {
        double pivot = smallestPivot(system);
        if (!(pivot > 0)) {
            return pivot;
        }
        Factors block = factors[system / blocks.width];
        int first = START + system % blocks.width;
        SplittableRandom random = new SplittableRandom(1);
        Arrays.fill(work, 0);
        int leading = Math.min(shape.size(), shape.dense() + 2 * shape.diagonals());
        // The data fall as the dense rows grow, or a condition on a derivative would pass for a large response.
        double growth = 1;
        for (int row = 0, at = first; row < leading; row++, at += blocks.width) {
            for (int k = envelope.denseStart[row]; k < envelope.denseStart[row + 1]; k++) {
                double scale = block.scales()[first + envelope.denseRow[k] * blocks.width];
                growth = Math.max(growth, Math.abs(scale * block.border()[first + k * blocks.width]));
            }
            work[at] = random.nextDouble(-1, 1) / (growth * block.scales()[at]);
        }
        blocks.kernel.forward(envelope, block, work);
        blocks.kernel.backward(envelope, block, work, sums);
        double[] norms = columnNorms(system);
        double response = 0;
        for (int j = 0; j < shape.size(); j++) {
            response = Math.max(response, Math.abs(work[first + j * blocks.width]) * norms[j]);
        }
        return Double.isFinite(response) ? Math.min(pivot, 1 / response) : 0;
    }

    private void solveBlock(int block, double[] rhs, double[] x, Addresses at) {
        blocks.gather(block, rhs, at.rowAt(), at.systemAt(), shape.size(), work);
        blocks.kernel.forward(envelope, factors[block], work);
        blocks.kernel.backward(envelope, factors[block], work, sums);
        blocks.scatter(block, work, 1, false, at.columnAt(), at.systemAt(), shape.size(), x);
    }

    /** Returns the norms of the columns within the band of R, which are the sizes that rounding is relative to. */
    private double[] columnNorms(int system) {
        requireFactored();
        double[] triangle = factors[system / blocks.width].triangle();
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

    private void requireSameLayout(BorderedBands matrices) {
        BandShape other = matrices.shape();
        boolean sameShape = other.size() == shape.size()
                && other.dense() == shape.dense()
                && other.lower() == shape.lower()
                && other.upper() == shape.upper();
        if (!sameShape || matrices.systems() != blocks.systems || matrices.width() != blocks.width) {
            throw new IllegalArgumentException("the matrices differ from the factorization in shape, number or lanes");
        }
    }

    private void requireFactored() {
        if (!factored) {
            throw new IllegalStateException("nothing has been factored yet");
        }
    }
}

package dev.lobatto.linalg.band;

import static dev.lobatto.linalg.band.BandKernel.START;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The factorization D A = Q R of many almost banded matrices, in O(n) time and memory for each.
 *
 * <p>D scales the rows. Q is a product of Householder reflections, so there is no pivoting and every lane does the same
 * work. R is full, but to the right of a band each of its rows is a combination of the dense rows of A, and only the
 * weights are kept (the method of Olver and Townsend). A singular or non-finite matrix spoils its own solution and no
 * other. Not thread-safe.
 */
public final class BorderedBandQr {
    private static final BitSet NONE = new BitSet();
    private final BandShape shape;
    private final LaneBlocks blocks;
    private final @Nullable Factors[] factors;
    private final Envelope envelope;
    private final HouseholderSweep sweep;
    private final double[] weights;
    private final double[] work;
    private final double[] sums;
    private double[] secondWork = {};

    /** The block whose response to random data is in the work array, or -1. */
    private int respondingBlock = -1;

    /** The arguments must be those of the matrices to be factored. */
    public BorderedBandQr(BandShape shape, int systems, boolean vector) {
        this.shape = shape;
        blocks = new LaneBlocks(systems, vector);
        factors = new Factors[blocks.count];

        envelope = new Envelope(shape);
        sweep = new HouseholderSweep(shape, blocks);
        weights = blocks.allocate(2);
        work = blocks.allocate(shape.size());
        sums = blocks.allocate(2L * shape.dense());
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

    /** Factors {@code firstFactors[s] * first + secondFactors[s] * second} for every system s. Only the first call allocates. */
    public void factor(BorderedBands first, double[] firstFactors, BorderedBands second, double[] secondFactors) {
        factor(first, firstFactors, second, secondFactors, NONE);
    }

    /** Does the same for the systems of all blocks but some, which can then not be solved. */
    public void factor(
            BorderedBands first, double[] firstFactors, BorderedBands second, double[] secondFactors, BitSet omitted) {
        respondingBlock = -1;
        requireSameLayout(first);
        requireSameLayout(second);
        envelope.fit(first, second);
        int width = blocks.width;
        for (int block = omitted.nextClearBit(0); block < blocks.count; block = omitted.nextClearBit(block + 1)) {
            if (factors[block] == null) {
                factors[block] = Factors.allocate(shape, blocks);
            }
            Arrays.fill(weights, 0);
            for (int lane = 0; lane < blocks.lanes(block); lane++) {
                int system = block * width + lane;
                double a = firstFactors[system];
                double b = secondFactors[system];
                weights[START + lane] = a;
                weights[START + width + lane] = b;
                for (int row = 0; row < shape.dense(); row++) {
                    factorsOf(block).scales()[START + row * width + lane] =
                            DenseRowScale.of(first, a, second, b, system, row);
                }
            }
            sweep.factor(first.entries(block), second.entries(block), weights, envelope, factorsOf(block));
        }
    }

    /** Solves every system without allocating. {@code rhs} is read by rows and may be the array {@code x}. */
    public void solve(double[] rhs, double[] x, Addresses at) {
        for (int block = 0; block < blocks.count; block++) {
            solveBlock(block, rhs, x, at);
        }
    }

    /** Returns the block that holds a system. */
    public int blockOf(int system) {
        return system / blocks.width;
    }

    /** Solves for several sets of right-hand sides, reading each block of factors from memory only once. */
    public void solve(double[] rhs, double[] x, Addresses[] sets) {
        for (int block = 0; block < blocks.count; block++) {
            solve(block, rhs, x, sets);
        }
    }

    /** Does the same for the systems of one block. Only the first call with several sets allocates. */
    public void solve(int block, double[] rhs, double[] x, Addresses[] sets) {
        if (sets.length > 1 && secondWork.length == 0) {
            secondWork = blocks.allocate(shape.size());
        }
        for (int set = 0; set + 1 < sets.length; set += 2) {
            gather(block, rhs, sets[set], work);
            gather(block, rhs, sets[set + 1], secondWork);
            blocks.kernel.solveTwo(envelope, factorsOf(block), work, secondWork, sums);
            scatter(block, work, sets[set], x);
            scatter(block, secondWork, sets[set + 1], x);
        }
        if (sets.length % 2 == 1) {
            solveBlock(block, rhs, x, sets[sets.length - 1]);
        }
    }

    /**
     * Returns the least ratio of a pivot to the norm of its column in the band of R: about 1e-16 where a column depends
     * on the earlier ones, and NaN for a matrix that is not finite. Without pivoting a singular matrix can spread its
     * defect over several pivots, as a resonance does; {@link #reciprocalCondition} sees those too.
     */
    public double smallestPivot(int system) {
        return smallestPivot(system, columnNorms(system));
    }

    private double smallestPivot(int system, double[] norms) {
        double[] triangle = factorsOf(blockOf(system)).triangle();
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
        double[] norms = columnNorms(system);
        double pivot = smallestPivot(system, norms);
        if (!(pivot > 0)) {
            return pivot;
        }
        if (respondingBlock != blockOf(system)) {
            respondToRandomData(blockOf(system));
        }
        double response = 0;
        for (int j = 0, at = START + system % blocks.width; j < shape.size(); j++, at += blocks.width) {
            response = Math.max(response, Math.abs(work[at]) * norms[j]);
        }
        return Double.isFinite(response) ? Math.min(pivot, 1 / response) : 0;
    }

    private void respondToRandomData(int index) {
        Factors block = factorsOf(index);
        Arrays.fill(work, 0);
        int leading = Math.min(shape.size(), shape.dense() + 2 * shape.diagonals());
        for (int first = START; first < START + blocks.lanes(index); first++) {
            SplittableRandom random = new SplittableRandom(1);
            // The data fall as the dense rows grow, or a condition on a derivative would pass for a large response.
            double growth = 1;
            for (int row = 0, at = first; row < leading; row++, at += blocks.width) {
                for (int k = envelope.denseStart[row]; k < envelope.denseStart[row + 1]; k++) {
                    double scale = block.scales()[first + envelope.denseRow[k] * blocks.width];
                    growth = Math.max(growth, Math.abs(scale * block.border()[first + k * blocks.width]));
                }
                work[at] = random.nextDouble(-1, 1) / (growth * block.scales()[at]);
            }
        }
        blocks.kernel.forward(envelope, block, work);
        blocks.kernel.backward(envelope, block, work, sums);
        respondingBlock = index;
    }

    private void solveBlock(int block, double[] rhs, double[] x, Addresses at) {
        gather(block, rhs, at, work);
        blocks.kernel.forward(envelope, factorsOf(block), work);
        blocks.kernel.backward(envelope, factorsOf(block), work, sums);
        scatter(block, work, at, x);
    }

    private void gather(int block, double[] rhs, Addresses at, double[] slots) {
        respondingBlock = -1;
        blocks.gather(block, rhs, at.rowAt(), at.negatedRows(), at.systemAt(), slots);
    }

    private void scatter(int block, double[] slots, Addresses at, double[] x) {
        blocks.scatter(block, slots, at.columnAt(), at.negatedColumns(), at.systemAt(), x);
    }

    /** Returns the norms of the columns within the band of R, which are the sizes that rounding is relative to. */
    private double[] columnNorms(int system) {
        double[] triangle = factorsOf(blockOf(system)).triangle();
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

    private Factors factorsOf(int block) {
        Factors own = factors[block];
        if (own == null) {
            throw new IllegalStateException("nothing has been factored yet");
        }
        return own;
    }
}

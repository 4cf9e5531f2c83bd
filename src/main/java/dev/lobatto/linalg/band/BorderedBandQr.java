package dev.lobatto.linalg.band;

import static dev.lobatto.linalg.band.BandKernel.START;

import dev.lobatto.plan.crew.Crew;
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
    private final Crew crew;
    private final Workspace[] spaces;
    private final double[][] sums;
    private final Factoring factoring;
    private final Solving solving;

    /** The block whose response to random data is in the work array, or -1. */
    private int respondingBlock = -1;

    /** The arguments must be those of the matrices to be factored. */
    public BorderedBandQr(BandShape shape, int systems, boolean vector) {
        this(shape, systems, vector, new Crew(1));
    }

    /** Creates a factorization whose blocks are shared among a crew. */
    public BorderedBandQr(BandShape shape, int systems, boolean vector, Crew crew) {
        this.shape = shape;
        this.crew = crew;
        blocks = new LaneBlocks(systems, vector);
        factors = new Factors[blocks.count];

        envelope = new Envelope(shape);
        spaces = Workspace.forEachWorker(shape, systems, vector, crew);
        sums = new double[spaces.length][];
        Arrays.setAll(sums, _ -> blocks.allocate(2L * shape.dense()));
        factoring = new Factoring();
        solving = new Solving();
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
        factoring.run(first, firstFactors, second, secondFactors, omitted);
    }

    /** Solves every system without allocating. {@code rhs} is read by rows and may be the array {@code x}. */
    public void solve(double[] rhs, double[] x, Addresses at) {
        respondingBlock = -1;
        for (int block = 0; block < blocks.count; block++) {
            solveBlock(0, block, rhs, x, at);
        }
    }

    /** Returns the block that holds a system. */
    public int blockOf(int system) {
        return system / blocks.width;
    }

    /** Solves for several sets of right-hand sides, reading each block of factors from memory only once. */
    public void solve(double[] rhs, double[] x, Addresses[] sets) {
        Arrays.fill(solving.sets, sets);
        solving.run(rhs, x);
    }

    /** Does the same with sets of its own for each block. */
    public void solve(double[] rhs, double[] x, Addresses[][] setsOfBlock) {
        System.arraycopy(setsOfBlock, 0, solving.sets, 0, blocks.count);
        solving.run(rhs, x);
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
        double[] work = spaces[0].first();
        double response = 0;
        for (int j = 0, at = START + system % blocks.width; j < shape.size(); j++, at += blocks.width) {
            response = Math.max(response, Math.abs(work[at]) * norms[j]);
        }
        return Double.isFinite(response) ? Math.min(pivot, 1 / response) : 0;
    }

    private void respondToRandomData(int index) {
        Factors block = factorsOf(index);
        double[] work = spaces[0].first();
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
        blocks.kernel.backward(envelope, block, work, sums[0]);
        respondingBlock = index;
    }

    private void solveBlock(int worker, int block, double[] rhs, double[] x, Addresses at) {
        Workspace space = spaces[worker];
        space.gatherRows(block, rhs, at, space.first());
        blocks.kernel.forward(envelope, factorsOf(block), space.first());
        blocks.kernel.backward(envelope, factorsOf(block), space.first(), sums[worker]);
        space.scatterColumns(block, space.first(), at, x);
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

    /** The factorization in progress, block by block. */
    private final class Factoring implements Crew.Task {
        private final HouseholderSweep[] sweeps = new HouseholderSweep[spaces.length];
        private final double[][] weights = new double[spaces.length][];
        private final BorderedBands[] matrices = new BorderedBands[2];
        private final double[][] multiples = new double[2][];
        private BitSet omitted = NONE;

        Factoring() {
            Arrays.setAll(sweeps, _ -> new HouseholderSweep(shape, blocks));
            Arrays.setAll(weights, _ -> blocks.allocate(2));
        }

        void run(BorderedBands first, double[] a, BorderedBands second, double[] b, BitSet omittedBlocks) {
            matrices[0] = first;
            matrices[1] = second;
            multiples[0] = a;
            multiples[1] = b;
            omitted = omittedBlocks;
            Workspace.forEachBlock(spaces, crew, this);
            Arrays.fill(matrices, null);
        }

        @Override
        public void run(int worker, int block) {
            if (omitted.get(block)) {
                return;
            }
            if (factors[block] == null) {
                factors[block] = Factors.allocate(shape, blocks);
            }
            Factors own = factorsOf(block);
            int width = blocks.width;
            Arrays.fill(weights[worker], 0);
            for (int lane = 0; lane < blocks.lanes(block); lane++) {
                int system = block * width + lane;
                double a = multiples[0][system];
                double b = multiples[1][system];
                weights[worker][START + lane] = a;
                weights[worker][START + width + lane] = b;
                for (int row = 0; row < shape.dense(); row++) {
                    own.scales()[START + row * width + lane] =
                            DenseRowScale.of(matrices[0], a, matrices[1], b, system, row);
                }
            }
            sweeps[worker].factor(
                    matrices[0].entries(block), matrices[1].entries(block), weights[worker], envelope, own);
        }
    }

    /** The solve in progress, block by block and two right-hand sides at a time. */
    private final class Solving implements Crew.Task {
        private final Addresses[][] sets = new Addresses[blocks.count][];
        private double[] rhs = {};
        private double[] x = {};

        void run(double[] given, double[] solutions) {
            respondingBlock = -1;
            rhs = given;
            x = solutions;
            Workspace.forEachBlock(spaces, crew, this);
        }

        @Override
        public void run(int worker, int block) {
            Workspace space = spaces[worker];
            Addresses[] own = sets[block];
            for (int set = 0; set + 1 < own.length; set += 2) {
                space.gatherRows(block, rhs, own[set], space.first());
                space.gatherRows(block, rhs, own[set + 1], space.second());
                blocks.kernel.solveTwo(envelope, factorsOf(block), space.first(), space.second(), sums[worker]);
                space.scatterColumns(block, space.first(), own[set], x);
                space.scatterColumns(block, space.second(), own[set + 1], x);
            }
            if (own.length % 2 == 1) {
                solveBlock(worker, block, rhs, x, own[own.length - 1]);
            }
        }
    }
}

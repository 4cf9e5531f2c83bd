package dev.lobatto.linalg.band;

import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.crew.Crew;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The factorization D A = Q R of many almost banded matrices, in O(n) time and memory for each.
 *
 * <p>D scales the rows. Q is a product of Householder reflections, so there is no pivoting and every lane does the same
 * work. R is full, but to the right of a band each of its rows is a combination of the dense rows of A, and only the
 * weights are kept (the method of Olver and Townsend). A singular or non-finite matrix spoils its own solution and no
 * other. A single matrix whose band is nearly full goes to {@link FullLu}. On request a
 * {@link CheckedElimination} is tried first, whose solves are several times faster. Not thread-safe.
 */
public final class BorderedBandQr {
    private static final BitSet NONE = new BitSet();
    private final BandShape shape;
    private final LaneBlocks blocks;
    private final @Nullable QrBlock[] factors;
    private final @Nullable FullLu[] full;
    private final Envelope envelope;

    /** For each block, its solve by elimination, which holds no entries if that has not been tried or has failed. */
    private final SparseRows[] eliminated;

    private @Nullable NonzeroPattern pattern;
    private CheckedElimination[] eliminations = {};
    private final Crew crew;
    private final Workspace[] spaces;
    private final HouseholderSweep[] sweeps;
    private final double[][] sums;
    private final ConditionEstimate condition;
    private final Crew.Task factoring = this::factorBlock;
    private final Crew.Task solving = this::solveBlock;
    private final Addresses[] onlySet = new Addresses[1];
    private final IntFunction<Addresses[]> sameForAll;

    // The factorization or the solve in progress.
    private final BorderedBands[] matrices = new BorderedBands[2];
    private final double[][] multiples = new double[2][];
    private ColumnWeights columnWeights = ColumnWeights.EQUAL;
    private BitSet omitted = NONE;
    private boolean wide;
    private IntFunction<Addresses[]> sets;
    private @Nullable BorderedBands multiplier;
    private double[] operand = {};
    private double[] rhs = {};
    private double[] x = {};

    /** The arguments must be those of the matrices to be factored. */
    public BorderedBandQr(BandShape shape, int systems, boolean vector) {
        this(shape, systems, vector, new Crew(1));
    }

    /** Creates a factorization whose blocks are shared among a crew. */
    public BorderedBandQr(BandShape shape, int systems, boolean vector, Crew crew) {
        this.shape = shape;
        this.crew = crew;
        blocks = new LaneBlocks(systems, vector);
        factors = new QrBlock[blocks.count];

        full = new FullLu[blocks.count];
        eliminated = new SparseRows[blocks.count];
        Arrays.setAll(eliminated, _ -> new SparseRows(blocks));
        envelope = new Envelope(shape);
        spaces = Workspace.forEachWorker(blocks, shape.size(), crew);
        sums = new double[spaces.length][];
        Arrays.setAll(sums, _ -> blocks.allocate(2L * shape.dense()));
        sweeps = new HouseholderSweep[spaces.length];
        Arrays.setAll(sweeps, _ -> new HouseholderSweep(shape, blocks, envelope));
        condition = new ConditionEstimate(shape, envelope, blocks, spaces[0].first, sums[0]);
        sameForAll = _ -> onlySet;
        sets = sameForAll;
    }

    /** Returns an upper bound on the memory that a factorization takes. */
    public static long bytes(BandShape shape, int systems) {
        int width = LaneBlocks.widthFor(systems);
        long padded = (long) Math.ceilDiv(systems, width) * width;
        long scratch = shape.size() + (shape.lower() + 2L) * (shape.diagonals() + shape.dense());
        return Double.BYTES * (padded * QrBlock.slots(shape) + width * scratch)
                + Integer.BYTES * (3L + shape.dense()) * shape.size();
    }

    /** Has the rows scaled under these weights, as they are at each factorization. */
    public void weighColumns(ColumnWeights weights) {
        columnWeights = weights;
    }

    /**
     * Has each factorization try elimination first. The systems of a block then share their pivots, so the rounding of each
     * depends on the others.
     *
     * @param order the rows: those of a field before those of any that it only drives, and otherwise from the last to the first
     */
    public void tryElimination(int[] order) {
        NonzeroPattern shared = new NonzeroPattern(shape, blocks.width);
        pattern = shared;
        eliminations = new CheckedElimination[spaces.length];
        Arrays.setAll(eliminations, _ -> new CheckedElimination(shape, blocks, shared, order));
    }

    /** Returns the number of systems that the last factorization has eliminated. */
    public int eliminatedSystems() {
        int count = 0;
        for (int block = 0; block < blocks.count; block++) {
            count += isEliminated(block) ? blocks.lanes(block) : 0;
        }
        return count;
    }

    private boolean isEliminated(int block) {
        return eliminated[block].count > 0;
    }

    /** Factors the matrices as they stand. */
    public void factor(BorderedBands matrices) {
        double[] ones = new double[blocks.systems];
        Arrays.fill(ones, 1);
        factor(matrices, ones, matrices, new double[blocks.systems], NONE);
    }

    /**
     * Factors {@code firstFactors[s] * first + secondFactors[s] * second} for every system s, but for those of the omitted
     * blocks, which can then not be solved. Only the first call allocates, unless the band is nearly full.
     */
    public void factor(
            BorderedBands first, double[] firstFactors, BorderedBands second, double[] secondFactors, BitSet omitted) {
        condition.forget();
        requireSameLayout(first);
        requireSameLayout(second);
        envelope.fit(first, second);
        wide = blocks.width == 1 && FullLu.pays(envelope);
        if (pattern != null && !wide) {
            pattern.fit(first, second);
        }
        matrices[0] = first;
        matrices[1] = second;
        multiples[0] = firstFactors;
        multiples[1] = secondFactors;
        this.omitted = omitted;
        crew.share(blocks.count, spaces.length, factoring);
        Arrays.fill(matrices, null);
    }

    private void factorBlock(int worker, int block) {
        full[block] = null;
        eliminated[block].truncate(0);
        if (omitted.get(block)) {
            return;
        } else if (wide) {
            full[block] = new FullLu(
                    matrices[0], multiples[0][block], matrices[1], multiples[1][block], columnWeights, block);
        } else if (pattern == null
                || !eliminations[worker].factor(
                        block, matrices, multiples, columnWeights, eliminated[block], spaces[worker].first)) {
            eliminated[block].truncate(0);
            if (factors[block] == null) {
                factors[block] = QrBlock.allocate(shape, blocks);
            }
            sweeps[worker].factor(
                    block, matrices[0], multiples[0], matrices[1], multiples[1], columnWeights, factorsOf(block));
        }
    }

    /** Solves every system for one right-hand side. */
    public void solve(double[] rhs, double[] x, Addresses at) {
        onlySet[0] = at;
        solve(rhs, x, sameForAll);
    }

    /**
     * Solves the systems of each block for its sets of right-hand sides, reading its factors from memory only once.
     * {@code rhs} is read by rows and may be the array {@code x}. Allocates nothing.
     */
    public void solve(double[] rhs, double[] x, IntFunction<Addresses[]> setsOfBlock) {
        solve(null, rhs, rhs, x, setsOfBlock);
    }

    /** The same for {@code rhs} plus the product of some matrices, if there are any, with an operand that may be {@code x}. */
    public void solve(
            @Nullable BorderedBands multiplier,
            double[] operand,
            double[] rhs,
            double[] x,
            IntFunction<Addresses[]> setsOfBlock) {
        if (multiplier != null) {
            requireSameLayout(multiplier);
            multiplier.prepareProducts();
        }
        condition.forget();
        this.multiplier = multiplier;
        this.operand = operand;
        this.rhs = rhs;
        this.x = x;
        sets = setsOfBlock;
        crew.share(blocks.count, spaces.length, solving);
    }

    private void solveBlock(int worker, int block) {
        Workspace space = spaces[worker];
        Addresses[] own = sets.apply(block);
        int solutionAt = isEliminated(block) ? space.columnsAt : BandKernel.START;
        for (int set = 0; set < own.length; set += 2) {
            boolean both = set + 1 < own.length;
            load(space, block, own[set], space.first);
            if (both) {
                load(space, block, own[set + 1], space.second);
            }
            if (multiplier != null) {
                multiplier.addProduct(block, space, both);
            }
            solveSlots(worker, block, both);
            space.scatter(block, space.first, solutionAt, own[set], /* rows= */ false, x);
            if (both) {
                space.scatter(block, space.second, solutionAt, own[set + 1], /* rows= */ false, x);
            }
        }
    }

    private void load(Workspace space, int block, Addresses at, double[] slots) {
        space.gather(block, rhs, at, /* rows= */ true, slots);
        if (multiplier != null) {
            space.gather(block, operand, at, /* rows= */ false, slots);
        }
    }

    private void solveSlots(int worker, int block, boolean both) {
        Workspace space = spaces[worker];
        SparseRows rows = eliminated[block];
        FullLu lu = full[block];
        if (lu != null) {
            lu.solve(space.first);
            if (both) {
                lu.solve(space.second);
            }
        } else if (isEliminated(block) && both) {
            blocks.kernel.substituteTwo(rows, rows.entries, space.first, space.second);
        } else if (isEliminated(block)) {
            blocks.kernel.substitute(rows, rows.entries, space.first);
        } else if (both) {
            blocks.kernel.solveTwo(envelope, factorsOf(block), space.first, space.second, sums[worker]);
        } else {
            blocks.kernel.forward(envelope, factorsOf(block), space.first);
            blocks.kernel.backward(envelope, factorsOf(block), space.first, sums[worker]);
        }
    }

    /** Returns the block that holds a system. */
    public int blockOf(int system) {
        return system / blocks.width;
    }

    /**
     * Estimates the distance of the scaled matrix from a singular one: about 1e-16 if it is singular, NaN if it is not
     * finite, and for a well-posed differential equation independent of the size. It costs about two solves of a block. Of a
     * matrix that was eliminated it is a lower bound.
     */
    public double reciprocalCondition(int system) {
        if (isEliminated(blockOf(system))) {
            return Tolerances.EPSILON / CheckedElimination.MOST_ERROR;
        }
        FullLu lu = full[blockOf(system)];
        return lu != null ? lu.reciprocalCondition() : condition.of(factorsOf(blockOf(system)), system, columnWeights);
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

    private QrBlock factorsOf(int block) {
        QrBlock own = factors[block];
        if (own == null) {
            throw new IllegalStateException("nothing has been factored yet");
        }
        return own;
    }
}

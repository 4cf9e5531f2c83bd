package dev.lobatto.linalg.band;

import dev.lobatto.plan.crew.Crew;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;

/**
 * Many almost banded matrices of one shape, stored with one matrix in each vector lane. The places that are nonzero in
 * any of them are tracked, so products and factorizations skip the rest of the shape. Not thread-safe.
 */
public final class BorderedBands {
    private final BandShape shape;
    private final LaneBlocks blocks;
    private final double[][] entries;
    private final BitSet occupied;
    private final int[] firstColumn;
    private final int[] lastColumn;

    private boolean indexed;

    /** The nonzeros of each block, row by row. Successive blocks with the same ones share an array, which stays in cache. */
    private final double[][] nonzeros;

    private boolean packed;
    private final SparseRows product;
    private int[] entryAt = {};

    private final Crew crew;
    private Workspace[] spaces = {};
    private final Crew.Task multiplying = this::multiply;

    // The product in progress.
    private double[] operand = {};
    private double[] result = {};
    private Addresses addresses = Addresses.contiguous(0, 0);

    /** Creates zero matrices; {@code vector} allows the vector kernels, where they exist and pay. */
    public BorderedBands(BandShape shape, int systems, boolean vector) {
        this(shape, systems, vector, new Crew(1));
    }

    /** Creates zero matrices whose products are shared among a crew. */
    public BorderedBands(BandShape shape, int systems, boolean vector, Crew crew) {
        this.shape = shape;

        this.crew = crew;
        blocks = new LaneBlocks(systems, vector);
        entries = new double[blocks.count][];
        Arrays.setAll(entries, block -> blocks.allocate(shape.slots()));
        nonzeros = new double[blocks.count][0];
        product = new SparseRows(blocks);
        occupied = new BitSet((int) shape.slots());
        firstColumn = new int[shape.size()];
        lastColumn = new int[shape.size()];
        forgetPattern();
    }

    /** Returns an upper bound on the memory that the matrices take, before any product. */
    public static long bytes(BandShape shape, int systems) {
        int width = LaneBlocks.widthFor(systems);
        long padded = (long) Math.ceilDiv(systems, width) * width;
        return Double.BYTES * (padded * shape.slots() + shape.size()) + shape.slots() / Byte.SIZE;
    }

    public BandShape shape() {
        return shape;
    }

    public int systems() {
        return blocks.systems;
    }

    /** Sets every matrix to zero. */
    public void clear() {
        for (double[] block : entries) {
            Arrays.fill(block, 0);
        }
        forgetPattern();
    }

    /** Adds to one entry of one matrix. A zero is ignored wherever it lies. */
    public void add(int system, int row, int column, double value) {
        if (value != 0) {
            Objects.checkIndex(system, blocks.systems);
            entries[system / blocks.width][occupy(row, column) + system % blocks.width] += value;
        }
    }

    /** Adds {@code factors[i] * value} to one entry of system {@code first + i * stride}, for each factor that is not zero. */
    public void add(int first, int stride, double[] factors, int row, int column, double value) {
        int at = -1;
        int block = first / blocks.width;
        for (int i = 0, lane = first % blocks.width; i < factors.length && value != 0; i++, lane += stride) {
            for (; lane >= blocks.width; lane -= blocks.width) {
                block++;
            }
            if (factors[i] != 0) {
                at = at < 0 ? occupy(row, column) : at;
                entries[block][at + lane] += factors[i] * value;
            }
        }
    }

    /** Notes that an entry is about to change, and returns its place in a block. */
    private int occupy(int row, int column) {
        if (!shape.contains(row, column)) {
            throw new IllegalArgumentException("entry (" + row + ", " + column + ") lies outside " + shape);
        }
        int slot = shape.slot(row, column);
        packed = false;
        if (!occupied.get(slot)) {
            occupied.set(slot);
            firstColumn[row] = Math.min(firstColumn[row], column);
            lastColumn[row] = Math.max(lastColumn[row], column);
            indexed = false;
        }
        return offset(slot);
    }

    /** Returns one entry of one matrix; zero outside the shape. */
    public double get(int system, int row, int column) {
        if (!shape.contains(row, column)) {
            return 0;
        }
        return entries[system / blocks.width][offset(shape.slot(row, column)) + system % blocks.width];
    }

    /** Adds A x to y for every system. Only the first product after a change of the matrices allocates. */
    public void addProduct(double[] x, double[] y, Addresses at) {
        prepareProducts();
        if (spaces.length == 0) {
            spaces = Workspace.forEachWorker(blocks, shape.size(), crew);
        }
        operand = x;
        result = y;
        addresses = at;
        crew.share(blocks.count, spaces.length, multiplying);
    }

    private void multiply(int worker, int block) {
        Workspace space = spaces[worker];
        space.gather(block, operand, addresses, /* rows= */ false, space.first);
        space.gather(block, result, addresses, /* rows= */ true, space.first);
        addProduct(block, space, /* both= */ false);
        space.scatter(block, space.first, BandKernel.START, addresses, /* rows= */ true, result);
    }

    /** Does what products need after a change of the matrices. */
    void prepareProducts() {
        if (!indexed) {
            index();
        }
        if (!packed) {
            pack();
        }
    }

    /** Adds the product with the columns to the rows, in the first array of a workspace or in both. */
    void addProduct(int block, Workspace space, boolean both) {
        if (both) {
            blocks.kernel.substituteTwo(product, nonzeros[block], space.first, space.second);
        } else {
            blocks.kernel.substitute(product, nonzeros[block], space.first);
        }
    }

    /** Returns the number of blocks: of the sets of systems that lie side by side in the lanes. */
    public int blocks() {
        return blocks.count;
    }

    /** Returns whether a block holds the same matrices as that of others. */
    public boolean blockEquals(int block, BorderedBands others) {
        return shape.equals(others.shape) && Arrays.equals(entries[block], others.entries[block]);
    }

    int width() {
        return blocks.width;
    }

    double[] entries(int block) {
        return entries[block];
    }

    boolean isOccupied(int row, int column) {
        return occupied.get(shape.slot(row, column));
    }

    /** Returns the first column in which the row is nonzero in some system, or the size if there is none. */
    int firstColumn(int row) {
        return firstColumn[row];
    }

    /** Returns the last column in which the row is nonzero in some system, or -1 if there is none. */
    int lastColumn(int row) {
        return lastColumn[row];
    }

    private int offset(int slot) {
        return BandKernel.START + slot * blocks.width;
    }

    private void forgetPattern() {
        occupied.clear();
        Arrays.fill(firstColumn, shape.size());
        Arrays.fill(lastColumn, -1);
        indexed = false;
        packed = false;
    }

    private void pack() {
        int count = product.count;
        double[] next = {};
        for (int block = 0; block < blocks.count; block++) {
            next = next.length == 0 ? blocks.allocate(count) : next;
            blocks.kernel.gather(entries[block], entryAt, 0, count, next, BandKernel.START);
            boolean repeats = block > 0 && Arrays.equals(next, nonzeros[block - 1]);
            nonzeros[block] = repeats ? nonzeros[block - 1] : next;
            next = repeats ? next : new double[0];
        }
        packed = true;
    }

    private void index() {
        int size = shape.size();
        product.truncate(0);
        int count = occupied.cardinality();
        if (entryAt.length < count) {
            entryAt = new int[count];
        }

        for (int row = 0; row < size; row++) {
            // Descending, so that a full row sums its small terms first.
            for (int column = lastColumn[row]; column >= firstColumn[row]; column--) {
                if (isOccupied(row, column)) {
                    entryAt[product.count] = offset(shape.slot(row, column));
                    product.addOperand(Workspace.columnsAt(blocks, size) + column * blocks.width);
                }
            }
            product.endRow(offset(row), offset(row));
        }
        indexed = true;
    }
}

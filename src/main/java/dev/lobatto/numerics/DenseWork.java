package dev.lobatto.numerics;

/**
 * The cost model behind every choice between a dense matrix and an iteration. Work on a matrix of order n takes a multiple
 * of n^3 operations and of n^2 bytes. It is cheap if it takes milliseconds, so that an iteration could gain little, and
 * affordable if it takes seconds and fits in memory, so that it is worth doing where an iteration has failed.
 */
public enum DenseWork {
    /** LU factors, with an estimate of their condition. */
    FACTORS(2.0 / 3, 32),
    /** All eigenvalues and eigenvectors of a general matrix. */
    EIGENSYSTEM(25, 48),
    /** The exponential and its relatives, by scaling and squaring. */
    EXPONENTIAL(200, 80);

    private static final double CHEAP_OPERATIONS = 1.2e8;
    private static final double AFFORDABLE_OPERATIONS = 2.7e11;

    private final double operationsPerCube;
    private final double bytesPerSquare;

    DenseWork(double operationsPerCube, double bytesPerSquare) {
        this.operationsPerCube = operationsPerCube;
        this.bytesPerSquare = bytesPerSquare;
    }

    /** Returns about how many operations a matrix of an order takes. */
    public double operations(double order) {
        return operationsPerCube * order * order * order;
    }

    /** Returns whether the work is so small that it is done by choice. */
    public boolean isCheap(double order) {
        return operations(order) <= CHEAP_OPERATIONS;
    }

    /** Returns whether the work may be done at need, where a job would repeat it about so many times. */
    public boolean isAffordable(double order, double times) {
        return order <= largestAffordable(times) && Memory.fits(bytesPerSquare * order * order);
    }

    /** Returns the largest order whose time is affordable so many times. */
    public int largestAffordable(double times) {
        return (int) Math.cbrt(AFFORDABLE_OPERATIONS / (times * operationsPerCube));
    }
}

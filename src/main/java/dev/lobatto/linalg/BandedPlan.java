package dev.lobatto.linalg;

import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Plan;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.simd.BandedFactors;
import dev.lobatto.simd.BandedSweeps;
import dev.lobatto.simd.Lanes;
import dev.lobatto.simd.Operands;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Solves A x = b for many banded systems at once, with one system in each vector lane. Vectors are interleaved: row i
 * of system s is at {@code i * systems + s}.
 *
 * <p>Planning factors the matrices by Gaussian elimination, with partial pivoting unless all are diagonally dominant.
 * A right-hand side that is not finite spoils its own system and no other. Threads may share a plan.
 */
public final class BandedPlan implements Plan {
    /** A matrix that magnifies data of size 1 this much has left at most one digit. */
    private static final double SINGULAR_RESPONSE = 0x1p48;

    private final int systems;
    private final int length;
    private final boolean vector;
    private final boolean tridiagonal;
    private final BandedSweeps sweeps;
    private final BandedFactors factors;
    private final Object stagingLock = new Object();
    private double[] staging = {};
    private volatile boolean closed;

    private BandedPlan(List<BandedMatrix> matrices, int systems) {
        if (systems < 1) {
            throw new InvalidInputException("a banded plan needs at least one system, not " + systems);
        }
        int size = matrices.getFirst().size();
        int lower = 0;
        int upper = 0;
        boolean pivoting = false;
        for (BandedMatrix matrix : matrices) {
            if (matrix.size() != size) {
                throw new InvalidInputException(
                        "the matrices of one plan must have one size, not " + size + " and " + matrix.size());
            }
            lower = Math.max(lower, matrix.lower());
            upper = Math.max(upper, matrix.upper());
            pivoting = pivoting || !matrix.isDiagonallyDominant();
        }
        this.systems = systems;
        length = Operands.arrayLength("the right-hand sides", (double) size * systems);
        vector = systems > 1 && Lanes.available() && systems >= Lanes.width();
        sweeps = BandedSweeps.of(vector);
        boolean shared = matrices.size() == 1;
        tridiagonal = shared && !pivoting && lower == 1 && upper == 1;
        int stored = !shared ? systems : vector && !tridiagonal ? Lanes.width() : 1;
        int filled = pivoting ? Math.min(size - 1, lower + upper) : upper;
        double[] entries = new double[Operands.arrayLength("the factors", (1.0 + lower + filled) * size * stored)];
        double[] exchanges = new double[pivoting ? size * lower * stored : 0];
        factors = new BandedFactors(size, lower, filled, stored, shared, entries, exchanges);
        for (int s = 0; s < stored; s++) {
            copyIn(matrices.get(shared ? 0 : s), s);
        }
        sweeps.factor(factors, 0, stored);
        requireRegular(matrices);
    }

    /**
     * Plans for systems that all have the same matrix.
     *
     * @throws SolveFailedException if it is singular to working precision
     */
    public static BandedPlan shared(BandedMatrix matrix, int systems) {
        return new BandedPlan(List.of(matrix), systems);
    }

    /**
     * Plans for one system for each matrix. The matrices must have one size; their bands may differ.
     *
     * @throws SolveFailedException if one is singular to working precision; the message says which
     */
    public static BandedPlan separate(List<BandedMatrix> matrices) {
        return new BandedPlan(List.copyOf(matrices), matrices.size());
    }

    /** Returns the solutions in a new array. */
    public double[] execute(double[] b) {
        double[] x = new double[length];
        execute(b, x);
        return x;
    }

    /** Writes the solutions to {@code x}, which may be {@code b}, without allocating. */
    public void execute(double[] b, double[] x) {
        if (closed) {
            throw new IllegalStateException("the banded plan is closed");
        }
        Operands.requireLength("the right-hand sides", b, length);
        Operands.requireLength("the solutions", x, length);
        solve(b, x, systems);
    }

    /** Does the same on segments of doubles in the machine's byte order, through one buffer that threads take in turn. */
    public void execute(MemorySegment b, MemorySegment x) {
        synchronized (stagingLock) {
            if (staging.length == 0) {
                staging = new double[length];
            }
            Operands.read("the right-hand sides", b, staging);
            execute(staging, staging);
            Operands.write("the solutions", staging, x);
        }
    }

    @Override
    public String describe() {
        return systems + " banded systems of size " + factors.size() + " with "
                + (factors.shared() ? "a shared matrix" : "separate matrices") + ", "
                + (factors.pivoting() ? "partial pivoting" : "no pivoting") + ", "
                + (vector ? Lanes.describe() : "scalar code");
    }

    @Override
    public boolean isThreadSafe() {
        return true;
    }

    @Override
    public void close() {
        closed = true;
    }

    @Override
    public String toString() {
        return describe();
    }

    private void solve(double[] b, double[] x, int count) {
        if (tridiagonal) {
            sweeps.solveTridiagonal(factors, b, x, count, 0, count);
        } else {
            System.arraycopy(b, 0, x, 0, b.length);
            sweeps.solve(factors, x, count, 0, count);
        }
    }

    private void copyIn(BandedMatrix matrix, int place) {
        for (int row = 0; row < matrix.size(); row++) {
            for (int column = matrix.firstColumn(row); column <= matrix.lastColumn(row); column++) {
                factors.entries()[factors.at(row, column) + place] = matrix.get(row, column);
            }
        }
    }

    /** Solves for random data on the scale of each row, and weighs the answer by the scale of each column. */
    private void requireRegular(List<BandedMatrix> matrices) {
        int count = matrices.size();
        double[] probe = new double[factors.size() * count];
        double[] columnScales = new double[probe.length];
        SplittableRandom random = new SplittableRandom(1);
        for (int s = 0; s < count; s++) {
            BandedMatrix matrix = matrices.get(s);
            for (int row = 0; row < matrix.size(); row++) {
                double rowScale = Double.MIN_NORMAL;
                for (int column = matrix.firstColumn(row); column <= matrix.lastColumn(row); column++) {
                    rowScale = Math.max(rowScale, Math.abs(matrix.get(row, column)));
                }
                for (int column = matrix.firstColumn(row); column <= matrix.lastColumn(row); column++) {
                    int at = column * count + s;
                    columnScales[at] = Math.max(columnScales[at], Math.abs(matrix.get(row, column)) / rowScale);
                }
                probe[row * count + s] = rowScale * random.nextDouble(-1, 1);
            }
        }
        solve(probe, probe, count);
        for (int at = 0; at < probe.length; at++) {
            if (!(Math.abs(probe[at]) * columnScales[at] < SINGULAR_RESPONSE)) {
                String which = count == 1 ? "the banded matrix" : "banded matrix " + at % count + " (counted from 0)";
                throw new SolveFailedException(which + " is singular to working precision");
            }
        }
    }
}

package dev.lobatto.basis;

import dev.lobatto.basis.family.Tables;
import dev.lobatto.fft.lanes.UnitRoots;
import dev.lobatto.linalg.dense.Eigensystem;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.simd.Operands;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The dense matrix that takes values at nodes to a derivative of their interpolant at the same nodes. Instances are
 * immutable.
 *
 * {@snippet :
 * double[] x = Quadrature.lobatto(33, -0.5, -0.5).nodes();
 * double[] spectrum = DifferentiationMatrix.polynomial(x, 2).without(0, 32).eigenvalues();
 * // spectrum[0] is -pi^2/4, the first eigenvalue of u'' with u(-1) = u(1) = 0
 * }
 */
public final class DifferentiationMatrix {
    private final int size;
    private final double[] entries;

    DifferentiationMatrix(int size, double[] entries) {
        if (!Arrays.stream(entries).allMatch(Double::isFinite)) {
            throw new InvalidInputException("this differentiation matrix has entries beyond the range of doubles;"
                    + " lower the order or the number of nodes");
        }
        this.size = size;
        this.entries = entries;
    }

    /** Returns the matrix of polynomial interpolation through any distinct nodes; see {@link Interpolation}. */
    public static DifferentiationMatrix polynomial(double[] nodes, int order) {
        return Interpolation.through(nodes).differentiationMatrix(order);
    }

    /**
     * Returns the matrix of trigonometric interpolation through the nodes 2 pi j / n. It multiplies exp(ikx) by
     * (ik)^order. On an even grid the highest mode is cos(n x / 2), so odd orders remove it and even orders keep it:
     * the matrix of order 2 is then not the square of that of order 1.
     */
    public static DifferentiationMatrix fourier(int n, int order) {
        double[] entries = allocate(n, order);
        double[] wave = Tables.of(n, j -> UnitRoots.cos(4L * j + (long) (order % 4) * n, 4L * n));
        double[] column = new double[n];
        Arrays.fill(column, order == 0 ? 1.0 / n : 0);
        for (int k = 1; 2 * k <= n; k++) {
            double amplitude = (2 * k == n ? 1 : 2) * Math.pow(k, order) / n;
            for (int j = 0; j < n; j++) {
                column[j] += amplitude * wave[(int) ((long) j * k % n)];
            }
        }
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                entries[i * n + j] = column[Math.floorMod(i - j, n)];
            }
        }
        return new DifferentiationMatrix(n, entries);
    }

    /** Returns the number of rows. */
    public int size() {
        return size;
    }

    /** Returns the weight of the value at node {@code column} in the derivative at node {@code row}. */
    public double get(int row, int column) {
        return entries[Objects.checkIndex(row, size) * size + Objects.checkIndex(column, size)];
    }

    /** Returns a copy of the entries, row after row. */
    public double[] entries() {
        return entries.clone();
    }

    /** Returns the derivative at the nodes. */
    public double[] times(double[] values) {
        Operands.requireLength("the values", values, size);
        return MatrixProduct.multiply(entries, values, size, size, 1);
    }

    /** Returns the matrix that applies {@code first} and then this one. */
    public DifferentiationMatrix times(DifferentiationMatrix first) {
        if (first.size != size) {
            throw new InvalidInputException("cannot multiply matrices of sizes " + size + " and " + first.size);
        }
        return new DifferentiationMatrix(size, MatrixProduct.multiply(entries, first.entries, size, size, size));
    }

    /** Returns the matrix without the rows and columns of some nodes, as for values that are held at zero there. */
    public DifferentiationMatrix without(int... nodes) {
        int[] kept = IntStream.range(0, size)
                .filter(i -> Arrays.stream(nodes).noneMatch(node -> node == i))
                .toArray();
        int n = kept.length;
        if (n == 0 || n != size - nodes.length) {
            throw new InvalidInputException("the nodes " + Arrays.toString(nodes) + " must be distinct, lie from 0 to "
                    + (size - 1) + " and leave at least one other");
        }
        double[] smaller = Tables.of(n * n, at -> entries[kept[at / n] * size + kept[at % n]]);
        return new DifferentiationMatrix(n, smaller);
    }

    /**
     * Returns the eigenvalues as (real, imaginary) pairs, by ascending magnitude. This needs LAPACK. Unless conditions
     * have been imposed by {@link #without}, a polynomial matrix is nilpotent and its computed eigenvalues are noise.
     */
    public double[] eigenvalues() {
        Eigensystem system = Eigensystem.ofReal(entries, size, false);
        double[] re = system.real();
        double[] im = system.imaginary();
        return IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(k -> Math.hypot(re[k], im[k]))
                        .thenComparingDouble(k -> im[k]))
                .flatMapToDouble(k -> Arrays.stream(new double[] {re[k], im[k]}))
                .toArray();
    }

    static double[] allocate(int n, int order) {
        if (n < 1 || order < 0) {
            throw new InvalidInputException("a differentiation matrix needs at least one node and an order of zero or"
                    + " more, not " + n + " nodes and order " + order);
        }
        return new double[Operands.arrayLength("the differentiation matrix", (double) n * n)];
    }
}

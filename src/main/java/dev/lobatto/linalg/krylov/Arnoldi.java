package dev.lobatto.linalg.krylov;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Arnoldi's iteration, which builds A V = W H a column at a time. W is orthonormal, and is V followed by a block of further
 * vectors. The eigenvalues of the square part of H, the Ritz values, approach the outer ones of A, and its last rows give
 * their residuals. Blocks follow Ruhe's variant (Saad, <i>Iterative Methods for Sparse Linear Systems</i>, section 6.12).
 */
public final class Arnoldi {
    /** The action of A, which may throw to abandon the iteration. */
    public interface Operator<E extends Exception> {
        /** Returns A x as a new array. */
        double[] times(double[] x) throws E;
    }

    private final GramSchmidt gramSchmidt;
    private final int block;
    private final double breakdown;
    private final Supplier<double[]> random;

    /** The columns of W. A restart rewrites them, together with H. */
    final List<double[]> basis = new ArrayList<>();

    double[][] re;
    double[][] im;

    /**
     * Starts from a block of random vectors.
     *
     * @param breakdown the relative error of the operator. An image that adds less than this part to the space has shown it
     *     to be invariant, and a random vector takes its place.
     * @param random gives a new array each time
     */
    public Arnoldi(GramSchmidt gramSchmidt, int block, double breakdown, Supplier<double[]> random) {
        this.gramSchmidt = gramSchmidt;
        this.block = block;
        this.breakdown = breakdown;
        this.random = random;
        re = new double[block][0];
        im = new double[block][0];
        for (int i = 0; i < block; i++) {
            addRandom();
        }
    }

    /** Returns the number of columns of V. */
    public int columns() {
        return basis.size() - block;
    }

    /** Applies the operator until V has so many columns. */
    public <E extends Exception> void expand(Operator<E> operator, int target) throws E {
        re = enlarged(re, target);
        im = enlarged(im, target);
        double[] weights = new double[2 * (target + block)];
        for (int column = columns(); column < target; column++) {
            int count = basis.size();
            double[] next = operator.times(basis.get(column));
            double length = Vectors.norm(next);
            double remaining = gramSchmidt.remove(basis, count, next, weights);
            for (int row = 0; row < count; row++) {
                re[row][column] = weights[row];
                im[row][column] = weights[count + row];
            }
            if (hasRoomFor(next) && remaining > breakdown * length) {
                re[count][column] = remaining;
                Vectors.scale(next.length, 1 / remaining, next, next);
                basis.add(next);
            } else {
                addRandom();
            }
        }
    }

    private double[][] enlarged(double[][] matrix, int target) {
        double[][] larger = new double[target + block][target];
        for (int row = 0; row < basis.size(); row++) {
            System.arraycopy(matrix[row], 0, larger[row], 0, columns());
        }
        return larger;
    }

    /** Once W spans the whole space, its further columns are zero. */
    void addRandom() {
        double[] next = random.get();
        Vectors.scale(next.length, hasRoomFor(next) ? 1 / gramSchmidt.remove(basis, next) : 0, next, next);
        basis.add(next);
    }

    private boolean hasRoomFor(double[] vector) {
        return basis.size() < (gramSchmidt.complex() ? vector.length / 2 : vector.length);
    }

    /** Returns the square part of a real H, row by row. */
    public double[] projection() {
        int size = columns();
        double[] matrix = new double[size * size];
        for (int row = 0; row < size; row++) {
            System.arraycopy(re[row], 0, matrix, row * size, size);
        }
        return matrix;
    }

    /** Returns the length of the part of A V y that lies outside V, for a real H and a real y. */
    public double residual(double[] y) {
        double length = 0;
        for (int row = columns(); row < basis.size(); row++) {
            length = Math.hypot(length, Vectors.dot(y.length, re[row], y));
        }
        return length;
    }

    /** Returns V y for a real y. */
    public double[] lift(double[] y) {
        return Vectors.combine(basis, y);
    }
}

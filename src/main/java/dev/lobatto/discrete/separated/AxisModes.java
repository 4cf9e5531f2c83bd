package dev.lobatto.discrete.separated;

import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.dense.Eigensystem;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.AxisProduct;
import dev.lobatto.tensor.Dense;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The modes V of K v = lambda M v along one axis, under the conditions C v = 0, with W = (M V)^-1 and the functions L
 * that meet C L = I. They come from the inverse of K - shift M, in which the smooth modes are the most accurate. A pair of
 * complex modes is kept as its real and imaginary parts, between which K has a block of order two.
 */
final class AxisModes {
    /** Two modes are copies if the square of the angle between them is below this; rounding parts them by about 1e-7. */
    private static final double TWINS = 1e-9;

    /** V, coefficients by modes, and then a column of zeros for each condition. */
    final double[] backward;

    /** W, with rows and columns of zeros for the conditions. */
    final double[] forward;

    /** L, in the columns of the places of the conditions. */
    final double[] lift;

    final boolean singular;

    /** The modes that are the real part of a pair; the next is the imaginary part. */
    private final BitSet pairs = new BitSet();

    private final int n;
    private final int m;
    private final double[] mass;
    private final double[] stiffness;
    private final double[] conditions;

    /** Takes M and K, m by n, and C, whose rows are in the order of their places. K may be zero. */
    AxisModes(int n, double[] mass, double[] stiffness, double[] conditions, double shift) {
        this.n = n;
        this.m = mass.length / n;
        this.mass = mass;
        this.stiffness = stiffness;
        this.conditions = conditions;
        double[] bordered = new double[n * n];
        Arrays.setAll(
                bordered, at -> at < mass.length ? stiffness[at] - shift * mass[at] : conditions[at - mass.length]);
        DenseLu factors = DenseLu.factor(bordered, n);
        double[] inverse = factors.inverse();
        singular = !Arrays.stream(inverse).allMatch(Double::isFinite);
        double[] responses = Dense.of(n, m, (i, j) -> inverse[i * n + j]).entries();
        double[] vectors = singular || Arrays.stream(stiffness).allMatch(entry -> entry == 0)
                ? responses
                : MatrixProduct.multiply(responses, eigenvectors(product(mass, responses)), n, m, m);
        separateTwins(vectors);
        normalise(vectors);
        backward = padded(vectors, n);
        forward = padded(DenseLu.factor(product(mass, vectors), m).inverse(), m);
        lift = new double[n * n];
        Arrays.setAll(lift, at -> at % n < m ? 0 : inverse[at]);
    }

    /** Returns whether these are the modes of the given matrices. */
    boolean isOf(double[] otherMass, double[] otherStiffness, double[] otherConditions) {
        return agree(mass, otherMass) && agree(stiffness, otherStiffness) && agree(conditions, otherConditions);
    }

    static boolean agree(double[] a, double[] b) {
        return a.length == b.length
                && IntStream.range(0, a.length)
                        .allMatch(i -> Math.abs(a[i] - b[i]) <= Tolerances.ELIMINATION_NOISE * Math.abs(a[i]));
    }

    boolean hasPairs() {
        return !pairs.isEmpty();
    }

    boolean startsPair(int mode) {
        return pairs.get(mode);
    }

    /** Returns about how much an expansion in the modes amplifies rounding. */
    double amplification() {
        return Matrices.largestMagnitude(MatrixProduct.multiply(
                Dense.of(m, m, (i, j) -> forward[i * n + j]).entries(), mass, m, m, n));
    }

    /** Returns the entries of W Z V that lie 0 or 1 places down and right from its diagonal. The places of the conditions repeat the last mode, to keep their systems regular. */
    double[] symbols(AxisMatrix matrix, int down, int right) {
        double[] image = new double[m * n];
        AxisProduct.of(matrix, 1, n).apply(backward, 0, image, 0);
        double[] symbols = new double[n];
        for (int mode = 0; mode + Math.max(down, right) < m; mode++) {
            for (int row = 0; row < m; row++) {
                symbols[mode] += forward[(mode + down) * n + row] * image[row * n + mode + right];
            }
        }
        Arrays.fill(symbols, m, n, symbols[m - 1]);
        return symbols;
    }

    private double[] product(double[] rows, double[] columns) {
        return MatrixProduct.multiply(rows, columns, m, n, m);
    }

    /** Returns real eigenvectors as columns, the smoothest first. */
    private double[] eigenvectors(double[] matrix) {
        Eigensystem system = Eigensystem.ofReal(matrix, m, true);
        int[] order = system.largestFirst();
        IntStream.range(0, m)
                .filter(mode -> system.imaginary()[order[mode]] > 0)
                .forEach(pairs::set);
        return Dense.of(m, m, (i, mode) -> system.realForm(order[mode], i)).entries();
    }

    /**
     * A defective double eigenvalue, as Laguerre functions have under a Neumann condition, comes with two copies of one mode.
     * Their difference completes the invariant subspace, in which K is triangular.
     */
    private void separateTwins(double[] vectors) {
        for (int mode = 1; mode < m; mode++) {
            double first = 0;
            double both = 0;
            double second = 0;
            for (int at = mode; at < vectors.length; at += m) {
                first += vectors[at - 1] * vectors[at - 1];
                both += vectors[at - 1] * vectors[at];
                second += vectors[at] * vectors[at];
            }
            for (int at = mode; at < vectors.length && both * both > (1 - TWINS) * first * second; at += m) {
                vectors[at] -= both / first * vectors[at - 1];
            }
        }
    }

    /** Makes the largest coefficient of each mode 1, so that a constant mode is the constant 1. */
    private void normalise(double[] vectors) {
        for (int mode = 0; mode < m; mode++) {
            double peak = 0;
            for (int at = mode; at < vectors.length; at += m) {
                peak = Math.abs(vectors[at]) > Math.abs(peak) ? vectors[at] : peak;
            }
            for (int at = mode; at < vectors.length; at += m) {
                vectors[at] /= peak;
            }
        }
    }

    private double[] padded(double[] matrix, int rows) {
        return Dense.of(n, n, (i, j) -> i < rows && j < m ? matrix[i * m + j] : 0)
                .entries();
    }
}

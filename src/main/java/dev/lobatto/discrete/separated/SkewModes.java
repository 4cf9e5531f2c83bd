package dev.lobatto.discrete.separated;

import dev.lobatto.basis.Polynomials;
import dev.lobatto.basis.Quadrature;
import dev.lobatto.basis.axis.BandedAxis;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.linalg.dense.SymmetricEigensystem;
import dev.lobatto.tensor.Dense;
import java.util.Arrays;

/**
 * Polynomials that a derivative treats as it does sines and cosines, but for a term of rank one. In orthonormal Legendre
 * polynomials D = S + w a^T, where a^T u is the mean of the two end values and S is skew. So S turns pairs of modes, an
 * even one and an odd one, into each other at a wavenumber. Their number is even, which keeps every wavenumber from zero;
 * an axis of odd size gains one degree. Amplitudes are those of the even modes, then those of the odd ones.
 */
final class SkewModes {
    /** The number of amplitudes. */
    final int size;

    final double[] wavenumbers;

    /** From the coefficients of the axis to amplitudes, and back. */
    final double[] forward;

    final double[] backward;

    /** The amplitudes of each orthonormal polynomial, as columns. */
    private final double[] rotation;

    private final double stretch;

    SkewModes(BandedAxis axis) {
        int n = axis.modes();
        size = n + n % 2;
        stretch = 2 / (axis.basis().to() - axis.basis().from());
        int half = size / 2;
        // The symmetric matrix with the upper half of S has the eigenvalues plus and minus the wavenumbers.
        double[] symmetric = new double[size * size];
        for (int even = 0; even < size; even += 2) {
            for (int odd = even + 1; odd < size; odd += 2) {
                symmetric[odd * size + even] = stretch * root(even) * root(odd);
                symmetric[even * size + odd] = symmetric[odd * size + even];
            }
        }
        SymmetricEigensystem system = SymmetricEigensystem.of(symmetric, size, true);
        wavenumbers = Arrays.copyOfRange(system.values(), half, size);
        rotation = new double[size * size];
        for (int mode = 0; mode < half; mode++) {
            for (int k = 0; k < size; k++) {
                rotation[(k % 2 * half + mode) * size + k] = Math.sqrt(2) * system.vectors()[(half + mode) * size + k];
            }
        }
        double[] toLegendre = toLegendre(axis);
        forward = MatrixProduct.multiply(rotation, Arrays.copyOf(toLegendre, size * n), size, size, n);
        double[] transposed =
                Dense.of(n, size, (k, mode) -> rotation[mode * size + k]).entries();
        backward = MatrixProduct.multiply(DenseLu.factor(toLegendre, n).inverse(), transposed, n, n, size);
    }

    private static double root(int k) {
        return Math.sqrt(2 * k + 1.0);
    }

    /** Returns the triangular matrix to the polynomials sqrt(2k + 1) P_k. */
    private static double[] toLegendre(BandedAxis axis) {
        int n = axis.modes();
        Quadrature rule = Quadrature.gauss(n, 0, 0);
        double[] nodes = rule.nodes();
        double[] weights = rule.weights();
        double middle = (axis.basis().from() + axis.basis().to()) / 2;
        double[] matrix = new double[n * n];
        double[] row = new double[n];
        for (int j = 0; j < n; j++) {
            axis.evaluate(Symmetry.NONE, 0, middle + nodes[j] * (axis.basis().to() - middle), row);
            double[] legendre = Polynomials.legendre().values(n, nodes[j]);
            for (int k = 0; k < n; k++) {
                Matrices.addMultiple(weights[j] / 2 * root(k) * legendre[k], row, k, matrix, k * n + k, n - k);
            }
        }
        return matrix;
    }

    /** Returns the amplitudes of S^power w. */
    double[] correction(int power) {
        double[] w = new double[size];
        Arrays.setAll(w, k -> k % 2 * stretch * root(k));
        double[] amplitudes = MatrixProduct.multiply(rotation, w, size, size, 1);
        for (int pass = 0; pass < power; pass++) {
            for (int mode = 0; mode < size / 2; mode++) {
                double even = amplitudes[mode];
                amplitudes[mode] = wavenumbers[mode] * amplitudes[size / 2 + mode];
                amplitudes[size / 2 + mode] = -wavenumbers[mode] * even;
            }
        }
        return amplitudes;
    }

    /** Returns a^T D^order, as it acts on amplitudes. */
    double[] endMean(int order) {
        double[] row = new double[size];
        Arrays.setAll(row, k -> (k + order) % 2 == 0 ? root(k) : 0);
        for (int j = 0; j < order; j++) {
            for (int k = 0; k < size; k++) {
                row[k] *= stretch * (k - j) * (k + j + 1) / (2 * (j + 1));
            }
        }
        return MatrixProduct.multiply(rotation, row, size, size, 1);
    }

    /** Returns the amplitudes of the highest polynomial, which also give its coefficient. */
    double[] highest() {
        double[] column = new double[size];
        Arrays.setAll(column, mode -> rotation[mode * size + size - 1]);
        return column;
    }

    /** Returns a row that acts on coefficients as it acts on amplitudes. */
    double[] functional(double[] row) {
        return MatrixProduct.multiply(row, backward, 1, row.length, size);
    }
}

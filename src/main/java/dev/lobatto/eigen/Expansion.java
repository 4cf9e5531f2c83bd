package dev.lobatto.eigen;

import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.field.Complex;
import dev.lobatto.linalg.dense.ComplexMatrix;
import java.util.List;
import java.util.Optional;

/** The terms T_k of a {@link MatrixPolynomial} about a shift, at one resolution. They act on the vectors of a {@link ComplexPacking}. */
sealed interface Expansion permits PencilExpansion, StoredExpansion {
    /** A diagonal block of the operator of {@link ShiftInvert}, with the entries of a vector on which it acts. */
    record DiagonalBlock(int[] entries, ComplexMatrix matrix) {}

    /** Notes that the parameters have changed, and perhaps the known fields. */
    void forget(boolean knownFields);

    /** Evaluates the T_k at a shift, without factoring. */
    void about(Complex shift);

    /** Returns the largest row of T_k x in each real equation and condition. */
    double[] rowSizes(int k, double[] x);

    /** Factors T_0. */
    void factor();

    /** Returns what is wrong with the factors, or with the last solve. */
    Optional<Factors.Defect> defect();

    /** Stores -T_0^-1 (s T_1 y_1 + s^2 T_2 y_2 + ...) in the first block of an image. */
    void solve(double s, double[] y, double[] image);

    /** Returns the matrix of an operator that has these factors and the scale s. */
    List<DiagonalBlock> matrix(ShiftInvert operator, double s);

    /** Returns the method, for people to read. */
    String describe();
}

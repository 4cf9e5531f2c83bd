package dev.lobatto.tensor;

import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.linalg.dense.SingularValues;

/** A row-major matrix with its shape, for the algebra of planning. */
public record Dense(int rows, int columns, double[] entries) {
    /** The entries of a matrix as a function. */
    @FunctionalInterface
    public interface Entries {
        double at(int row, int column);
    }

    /** Tabulates a matrix. */
    public static Dense of(int rows, int columns, Entries function) {
        double[] entries = new double[Math.multiplyExact(rows, columns)];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                entries[i * columns + j] = function.at(i, j);
            }
        }
        return new Dense(rows, columns, entries);
    }

    /** Returns the matrix with ones on its diagonal. */
    public static Dense identity(int rows, int columns) {
        return of(rows, columns, (i, j) -> i == j ? 1 : 0);
    }

    public double at(int row, int column) {
        return entries[row * columns + column];
    }

    public Dense times(Dense right) {
        return new Dense(
                rows, right.columns, MatrixProduct.multiply(entries, right.entries, rows, columns, right.columns));
    }

    /** Returns this plus a multiple of another. */
    public Dense plus(double factor, Dense other) {
        return of(rows, columns, (i, j) -> at(i, j) + factor * other.at(i, j));
    }

    /** Returns the sum of the squares of one column. */
    public double columnSquares(int column) {
        double sum = 0;
        for (int i = 0; i < rows; i++) {
            sum += at(i, column) * at(i, column);
        }
        return sum;
    }

    public Dense transposed() {
        return of(columns, rows, (i, j) -> at(j, i));
    }

    /** Returns the inverse of this square matrix times another. */
    public Dense solve(Dense right) {
        return new Dense(rows, right.columns, DenseLu.factor(entries, rows).solveColumns(right.entries, right.columns));
    }

    public Dense inverse() {
        return new Dense(rows, rows, DenseLu.factor(entries, rows).inverse());
    }

    /** Returns the square matrix that makes the columns of this one, which is no wider than it is tall, orthonormal. */
    public Dense whitening() {
        SingularValues svd = SingularValues.of(entries, rows, columns);
        return of(columns, columns, (i, k) -> svd.right()[i * columns + k] / svd.values()[k]);
    }

    /** Returns the combinations of some columns on which the rows of this matrix give the identity. */
    public Dense dualAmong(Dense candidates) {
        return candidates.times(times(candidates).inverse());
    }
}

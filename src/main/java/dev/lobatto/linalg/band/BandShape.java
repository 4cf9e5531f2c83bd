package dev.lobatto.linalg.band;

/**
 * The shape of a square, almost banded matrix: a band under a border of full rows.
 *
 * @param size the number of rows and of columns
 * @param dense the number of leading rows that are full
 * @param lower row {@code i >= dense} starts at column {@code i - lower}; at least {@code dense}
 * @param upper row {@code i >= dense} ends at column {@code i + upper}
 */
public record BandShape(int size, int dense, int lower, int upper) {
    public BandShape {
        if (size < 1 || dense < 0 || dense > size || lower < dense || upper < 0) {
            throw new IllegalArgumentException("not an almost banded shape: size %d, dense %d, lower %d, upper %d"
                    .formatted(size, dense, lower, upper));
        }
    }

    /** Returns whether a matrix of this shape may be nonzero at the given place. */
    public boolean contains(int row, int column) {
        boolean inside = row >= 0 && row < size && column >= 0 && column < size;
        return inside && (row < dense || (row - column <= lower && column - row <= upper));
    }

    int diagonals() {
        return lower + upper + 1;
    }

    /** Returns the number of stored entries: the dense rows by columns, then the band by rows. */
    long slots() {
        return (long) size * dense + (long) (size - dense) * diagonals();
    }

    int slot(int row, int column) {
        return row < dense ? column * dense + row : size * dense + (row - dense) * diagonals() + column - row + lower;
    }
}

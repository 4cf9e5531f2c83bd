package dev.lobatto.basis.axis;

import dev.lobatto.tensor.AxisMatrix;

/**
 * Moves the residual of an equation from the last test functions to the last polynomials of a lower family.
 *
 * <p>An equation of order r is written in the family raised r times, where it is banded. Dropping its last r rows there
 * leaves a residual in that family's last members, and then a wave with a free end, a beam or a dispersive wave has
 * growing modes. The classical tau method has none. Its equations differ only in the last rows: each lower polynomial of
 * degree n - r or more, written in the raised family, is subtracted from the equation until the dropped rows vanish.
 */
final class TauCorner {
    private TauCorner() {}

    /**
     * Returns the leading block of an operator with its last kept rows corrected.
     *
     * @param operator in the raised family, so much larger than the block that no column of the block is cut short
     * @param conversion from the lower family to the raised one, of the same size
     * @param size the size of the block
     * @param order the number of its rows that will be dropped
     */
    static AxisMatrix apply(AxisMatrix operator, AxisMatrix conversion, int size, int order) {
        int kept = size - order;
        int reach = conversion.last(0);

        AxisMatrix block = AxisMatrix.zero(size, operator.lower(), Math.max(operator.upper(), reach + order));
        block.add(1, operator.scaled(1, size));
        int first = Math.max(0, kept - reach);
        for (int column = operator.first(kept); column < size; column++) {
            double[] change = new double[operator.rows() - first];
            for (int row = operator.rows() - 1; row >= kept; row--) {

                double amount = (operator.at(row, column) + change[row - first]) / conversion.at(row, row);
                for (int above = Math.max(first, row - reach); above < row; above++) {
                    change[above - first] -= amount * conversion.at(above, row);
                }
            }
            for (int row = first; row < kept; row++) {
                if (change[row - first] != 0) {
                    block.add(row, column, change[row - first]);
                }
            }
        }
        return block;
    }
}

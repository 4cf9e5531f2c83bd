package dev.lobatto.basis.axis;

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
    static Band apply(Band operator, Band conversion, int size, int order) {
        int kept = size - order;
        int reach = conversion.last(0);
        int lower = operator.size() - 1 - operator.first(operator.size() - 1);
        Band block = new Band(size, Math.max(0, lower), Math.max(operator.last(0), reach + order));
        block.add(1, operator.scaled(1, size));
        int first = Math.max(0, kept - reach);
        for (int column = operator.first(kept); column < size; column++) {
            double[] change = new double[operator.size() - first];
            for (int row = operator.size() - 1; row >= kept; row--) {
                boolean stored = column >= operator.first(row) && column <= operator.last(row);
                double amount =
                        ((stored ? operator.get(row, column) : 0) + change[row - first]) / conversion.get(row, row);
                for (int above = Math.max(first, row - reach); above < row; above++) {
                    change[above - first] -= amount * conversion.get(above, row);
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

package dev.lobatto.linalg.dense;

import java.util.Arrays;

/**
 * Weights for groups of columns that are in different units. Dividing each row by its largest entry is not enough for such
 * a matrix: a group whose numbers are large hides the other entries of its rows, and the matrix seems singular.
 *
 * <p>Pair rows with columns so that the product of the paired entries is greatest. The weights are the largest powers of
 * two, none above 1, under which every paired entry is the largest of its row (Olschowka and Neumaier, 1996). With one
 * magnitude for each block this is a transportation problem in the exponents, which is solved by shortest augmenting paths.
 * Nothing is allocated after construction.
 */
public final class BlockScales {
    /** Weights within so many binary digits of 1 gain nothing that matters, and are all taken as 1. */
    private static final int HARMLESS_DIGITS = 10;

    private static final int FAR = Integer.MAX_VALUE;

    private final int[] rowCounts;
    private final int[] columnCounts;
    private final double[][] magnitudes;
    private final int[][] paired;
    private final int[] room;
    private final int[] rowExponent;
    private final int[] columnExponent;

    // The tree of shortest paths.
    private final int[] rowDistance;
    private final int[] columnDistance;
    private final int[] rowBefore;
    private final int[] columnBefore;
    private final boolean[] reached;

    /** Takes the number of rows in each group of rows, and the same for the columns. */
    public BlockScales(int[] rowCounts, int[] columnCounts) {
        this.rowCounts = rowCounts;
        this.columnCounts = columnCounts;
        int rows = rowCounts.length;
        int columns = columnCounts.length;
        magnitudes = new double[rows][columns];
        paired = new int[rows][columns];
        room = new int[columns];
        rowExponent = new int[rows];
        columnExponent = new int[columns];
        rowDistance = new int[rows];
        columnDistance = new int[columns];
        rowBefore = new int[columns];
        columnBefore = new int[rows];
        reached = new boolean[columns];
    }

    /** Notes an entry of a block, whose magnitude is that of its largest. */
    public void include(int rowGroup, int columnGroup, double entry) {
        if (Math.abs(entry) > magnitudes[rowGroup][columnGroup]) {
            magnitudes[rowGroup][columnGroup] = Math.abs(entry);
        }
    }

    /** Pairs the rows and forgets the entries. Returns the binary exponent of the product of the paired entries. */
    public long pair() {
        System.arraycopy(columnCounts, 0, room, 0, room.length);
        Arrays.fill(columnExponent, 0);
        for (int row = 0; row < paired.length; row++) {
            Arrays.fill(paired[row], 0);
            rowExponent[row] = Math.getExponent(Matrices.largestMagnitude(magnitudes[row]));
        }
        for (int row = 0; row < paired.length; row++) {
            for (int left = rowCounts[row]; left > 0; ) {
                left -= augment(row, left);
            }
        }
        long product = 0;
        for (int row = 0; row < paired.length; row++) {
            for (int column = 0; column < room.length; column++) {
                product += (long) paired[row][column] * Math.getExponent(magnitudes[row][column]);
                magnitudes[row][column] = 0;
            }
        }
        return product;
    }

    /** Pairs the rows, and multiplies a number for each group of columns by its weight. Returns whether any changes. */
    public boolean weigh(double[] weights) {
        pair();
        boolean needed = false;
        for (int exponent : columnExponent) {
            needed |= exponent > HARMLESS_DIGITS;
        }
        for (int column = 0; column < weights.length && needed; column++) {
            weights[column] = Math.scalb(weights[column], -columnExponent[column]);
        }
        return needed;
    }

    /** Pairs up to so many rows of a group along one path and returns their number. Rows with no path are given up. */
    private int augment(int first, int most) {
        int end = nearestWithRoom(first);
        if (end < 0) {
            return most;
        }
        for (int row = 0; row < paired.length; row++) {
            rowExponent[row] -= Math.max(0, columnDistance[end] - rowDistance[row]);
        }
        for (int column = 0; column < room.length; column++) {
            columnExponent[column] += Math.max(0, columnDistance[end] - columnDistance[column]);
        }
        int count = Math.min(most, room[end]);
        for (int row = rowBefore[end]; row != first; row = rowBefore[columnBefore[row]]) {
            count = Math.min(count, paired[row][columnBefore[row]]);
        }
        room[end] -= count;
        paired[rowBefore[end]][end] += count;
        for (int row = rowBefore[end]; row != first; row = rowBefore[columnBefore[row]]) {
            paired[row][columnBefore[row]] -= count;
            paired[rowBefore[columnBefore[row]]][columnBefore[row]] += count;
        }
        return count;
    }

    /** Dijkstra's search: a row leads to any of its columns, and a column at no cost to the rows that are paired with it. */
    private int nearestWithRoom(int first) {
        Arrays.fill(rowDistance, FAR);
        Arrays.fill(columnDistance, FAR);
        Arrays.fill(reached, false);
        enter(first, 0);
        while (true) {
            int nearest = -1;
            for (int column = 0, least = FAR; column < room.length; column++) {
                if (!reached[column] && columnDistance[column] < least) {
                    nearest = column;
                    least = columnDistance[column];
                }
            }
            if (nearest < 0 || room[nearest] > 0) {
                return nearest;
            }
            reached[nearest] = true;
            for (int row = 0; row < paired.length; row++) {
                if (paired[row][nearest] > 0 && rowDistance[row] == FAR) {
                    columnBefore[row] = nearest;
                    enter(row, columnDistance[nearest]);
                }
            }
        }
    }

    private void enter(int row, int distance) {
        rowDistance[row] = distance;
        for (int column = 0; column < room.length; column++) {
            double magnitude = magnitudes[row][column];
            int through = distance + rowExponent[row] + columnExponent[column] - Math.getExponent(magnitude);
            if (magnitude > 0 && !reached[column] && through < columnDistance[column]) {
                columnDistance[column] = through;
                rowBefore[column] = row;
            }
        }
    }
}

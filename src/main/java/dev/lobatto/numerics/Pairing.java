package dev.lobatto.numerics;

import java.util.Arrays;

/**
 * The pairing of rows with columns that has the greatest total weight, by shortest augmenting paths. An instance holds the
 * work arrays for one thread, and allocates nothing while it solves.
 */
public final class Pairing {
    private final int n;
    private final long[] rowPotential;
    private final long[] columnPotential;
    private final long[] distance;
    private final int[] rowOfColumn;
    private final int[] columnOfRow;
    private final int[] cameFrom;
    private final boolean[] reached;

    /** Plans for square tables of an order. */
    public Pairing(int n) {
        this.n = n;
        rowPotential = new long[n];
        columnPotential = new long[n + 1];
        distance = new long[n];
        rowOfColumn = new int[n + 1];
        columnOfRow = new int[n];
        cameFrom = new int[n];
        reached = new boolean[n + 1];
    }

    /** Returns the column of each row, in an array that the next call overwrites. */
    public int[] heaviest(long[][] weights) {
        Arrays.fill(rowPotential, 0);
        Arrays.fill(columnPotential, 0);
        Arrays.fill(rowOfColumn, -1);
        for (int row = 0; row < n; row++) {
            // Column n is where each path starts.
            rowOfColumn[n] = row;
            Arrays.fill(distance, Long.MAX_VALUE);
            Arrays.fill(reached, false);
            int column = n;
            while (rowOfColumn[column] >= 0) {
                column = extend(weights, column);
            }
            for (; column != n; column = cameFrom[column]) {
                rowOfColumn[column] = rowOfColumn[cameFrom[column]];
            }
        }
        for (int column = 0; column < n; column++) {
            columnOfRow[rowOfColumn[column]] = column;
        }
        return columnOfRow;
    }

    /** Adds a column to the tree of paths, and returns the nearest one outside it. */
    private int extend(long[][] weights, int column) {
        reached[column] = true;
        int from = rowOfColumn[column];
        int nearest = -1;
        for (int j = 0; j < n; j++) {
            if (!reached[j]) {
                long cost = -weights[from][j] - rowPotential[from] - columnPotential[j];
                if (cost < distance[j]) {
                    distance[j] = cost;
                    cameFrom[j] = column;
                }
                nearest = nearest < 0 || distance[j] < distance[nearest] ? j : nearest;
            }
        }
        long step = distance[nearest];
        for (int j = 0; j <= n; j++) {
            if (reached[j]) {
                rowPotential[rowOfColumn[j]] += step;
                columnPotential[j] -= step;
            } else {
                distance[j] -= step;
            }
        }
        return nearest;
    }
}

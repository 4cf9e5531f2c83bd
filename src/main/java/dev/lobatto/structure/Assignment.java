package dev.lobatto.structure;

import java.util.Arrays;

/** The pairing of rows with columns that has the greatest total weight, by shortest augmenting paths. */
final class Assignment {
    private Assignment() {}

    /** Returns the column of each row. */
    static int[] heaviest(long[][] weights) {
        int n = weights.length;
        long[] rowPotential = new long[n];
        long[] columnPotential = new long[n + 1];
        // Column n is where each path starts.
        int[] rowOfColumn = new int[n + 1];
        Arrays.fill(rowOfColumn, -1);
        for (int row = 0; row < n; row++) {
            rowOfColumn[n] = row;
            int[] cameFrom = new int[n];
            long[] distance = new long[n];
            Arrays.fill(distance, Long.MAX_VALUE);
            boolean[] reached = new boolean[n + 1];
            int column = n;
            while (rowOfColumn[column] >= 0) {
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
                column = nearest;
            }
            for (; column != n; column = cameFrom[column]) {
                rowOfColumn[column] = rowOfColumn[cameFrom[column]];
            }
        }
        int[] columnOfRow = new int[n];
        for (int column = 0; column < n; column++) {
            columnOfRow[rowOfColumn[column]] = column;
        }
        return columnOfRow;
    }
}

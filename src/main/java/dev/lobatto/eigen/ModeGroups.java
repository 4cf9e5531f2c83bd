package dev.lobatto.eigen;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** The entries of a vector, in groups that an operator does not couple. Its matrix is block diagonal. */
record ModeGroups(int[][] entries) {
    /** Puts entry i with all that have the same {@code keys[i % keys.length]}; the groups are in the order of their keys. */
    static ModeGroups of(int size, int[] keys) {
        TreeMap<Integer, List<Integer>> members = new TreeMap<>();
        for (int i = 0; i < size; i++) {
            members.computeIfAbsent(keys[i % keys.length], key -> new ArrayList<>())
                    .add(i);
        }
        return new ModeGroups(members.values().stream()
                .map(block -> block.stream().mapToInt(Integer::intValue).toArray())
                .toArray(int[][]::new));
    }

    boolean isSplit() {
        return entries.length > 1;
    }

    /** Returns the order of the one matrix whose spectrum would cost as much; a block counts as at least 30. */
    double effort() {
        double cubes = 0;
        for (int[] block : entries) {
            cubes += Math.pow(Math.max(30, block.length), 3);
        }
        return Math.cbrt(cubes);
    }
}

package dev.lobatto.structure;

/** Disjoint sets of indices, each known by its least member. */
public final class Partition {
    private final int[] parent;

    /** Puts each index below {@code size} in a set of its own. */
    public Partition(int size) {
        parent = new int[size];
        for (int i = 0; i < size; i++) {
            parent[i] = i;
        }
    }

    /** Returns the least member of the set of an index. */
    public int find(int index) {
        int root = index;
        while (parent[root] != root) {
            parent[root] = parent[parent[root]];
            root = parent[root];
        }
        return root;
    }

    /** Merges the sets of two indices. */
    public void join(int a, int b) {
        int first = find(a);
        int second = find(b);
        parent[Math.max(first, second)] = Math.min(first, second);
    }
}

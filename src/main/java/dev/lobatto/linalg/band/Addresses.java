package dev.lobatto.linalg.band;

import java.util.stream.IntStream;

/**
 * Where the vectors of many systems lie in one array. For system {@code s}, the entry that belongs to row {@code r} is
 * at {@code rowAt[r] + systemAt[s]} and the one that belongs to column {@code c} at {@code columnAt[c] + systemAt[s]}.
 * Access is fastest where {@code systemAt} is consecutive, or else evenly spaced with the entries in runs.
 *
 * @param negatedRows the rows whose entries in the array have the opposite sign
 * @param negatedColumns the same for the columns
 */
public record Addresses(int[] rowAt, int[] columnAt, int[] systemAt, int[] negatedRows, int[] negatedColumns) {
    /** Creates addresses with no change of sign. */
    public Addresses(int[] rowAt, int[] columnAt, int[] systemAt) {
        this(rowAt, columnAt, systemAt, new int[0], new int[0]);
    }
    /** Returns the layout {@code [system][size]}. */
    public static Addresses contiguous(int size, int systems) {
        int[] entries = multiples(size, 1);
        return new Addresses(entries, entries, multiples(systems, size));
    }

    /** Returns the layout {@code [size][system]}. */
    public static Addresses interleaved(int size, int systems) {
        int[] entries = multiples(size, systems);
        return new Addresses(entries, entries, multiples(systems, 1));
    }

    private static int[] multiples(int count, int step) {
        return IntStream.range(0, count).map(i -> i * step).toArray();
    }
}

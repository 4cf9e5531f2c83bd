package dev.lobatto.basis.family;

import java.util.function.IntToDoubleFunction;

/** Tabulates functions of an index. */
public final class Tables {
    private Tables() {}

    /** Returns the largest magnitude in a table from an index onwards. */
    public static double largest(double[] table, int from) {
        double largest = 0;
        for (int i = from; i < table.length; i++) {
            largest = Math.max(largest, Math.abs(table[i]));
        }
        return largest;
    }

    public static double[] of(int size, IntToDoubleFunction entry) {
        double[] table = new double[size];
        for (int i = 0; i < size; i++) {
            table[i] = entry.applyAsDouble(i);
        }
        return table;
    }
}

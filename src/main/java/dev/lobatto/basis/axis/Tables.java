package dev.lobatto.basis.axis;

import java.util.function.IntToDoubleFunction;

/** Tabulates functions of an index. */
final class Tables {
    private Tables() {}

    static double[] of(int size, IntToDoubleFunction entry) {
        double[] table = new double[size];
        for (int i = 0; i < size; i++) {
            table[i] = entry.applyAsDouble(i);
        }
        return table;
    }
}

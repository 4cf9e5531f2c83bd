package dev.lobatto.solve.interval;

import dev.lobatto.linalg.band.Addresses;
import dev.lobatto.linalg.band.BandShape;
import dev.lobatto.linalg.band.BorderedBandQr;
import dev.lobatto.linalg.band.BorderedBands;
import java.util.function.Consumer;

/**
 * The factored, almost banded matrix of a system whose unknowns are interleaved. Vectors are in the plain order: a
 * right side has the conditions and then each equation's rows, and a solution has n numbers for each unknown.
 */
final class BorderedAssembly {
    /** Receives the entries, by plain row and column. */
    @FunctionalInterface
    interface Sink {
        void add(int row, int column, double value);
    }

    private final BorderedBandQr qr;
    private final Addresses addresses;

    /** Asks twice for the entries: once to find the band, and once to fill it. */
    BorderedAssembly(UnitSystem system, Consumer<Sink> entries) {
        int size = system.unknowns * system.n;
        int dense = system.conditions.size();
        addresses = addresses(system);
        int[] rowOf = inverse(addresses.rowAt());
        int[] columnOf = inverse(addresses.columnAt());
        int[] reach = {dense, 0};
        entries.accept((row, column, value) -> {
            if (row >= dense && value != 0) {
                reach[0] = Math.max(reach[0], rowOf[row] - columnOf[column]);
                reach[1] = Math.max(reach[1], columnOf[column] - rowOf[row]);
            }
        });
        BandShape shape = new BandShape(size, dense, reach[0], reach[1]);
        long bytes = BorderedBands.bytes(shape, 1) + BorderedBandQr.bytes(shape, 1);
        if (bytes > Runtime.getRuntime().maxMemory() / 2) {
            throw UnitSystem.refusal("the coefficients are so rough that the banded matrix would take " + (bytes >> 20)
                    + " MiB; lower n or use \"iterative\"");
        }
        BorderedBands bands = new BorderedBands(shape, 1, false);
        entries.accept((row, column, value) -> bands.add(0, rowOf[row], columnOf[column], value));
        qr = new BorderedBandQr(shape, 1, false);
        qr.factor(bands);
    }

    double reciprocalCondition() {
        return qr.reciprocalCondition(0);
    }

    void solve(double[] rhs, double[] x) {
        qr.solve(rhs, x, addresses);
    }

    private static Addresses addresses(UnitSystem system) {
        int[] rowAt = new int[system.unknowns * system.n];
        int[] columnAt = new int[rowAt.length];
        int next = 0;
        for (; next < system.conditions.size(); next++) {
            rowAt[next] = next;
        }
        for (int k = 0; k < system.n; k++) {
            for (int i = 0; i < system.unknowns; i++) {
                columnAt[k * system.unknowns + i] = i * system.n + k;
                if (k >= system.order(i)) {
                    rowAt[next++] = system.firstRow(i) + k - system.order(i);
                }
            }
        }
        return new Addresses(rowAt, columnAt, new int[1]);
    }

    private static int[] inverse(int[] permutation) {
        int[] inverse = new int[permutation.length];
        for (int i = 0; i < permutation.length; i++) {
            inverse[permutation[i]] = i;
        }
        return inverse;
    }
}

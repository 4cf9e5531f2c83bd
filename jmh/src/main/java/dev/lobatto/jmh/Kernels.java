package dev.lobatto.jmh;

import dev.lobatto.linalg.band.Addresses;
import dev.lobatto.linalg.band.BandShape;
import dev.lobatto.linalg.band.BorderedBandQr;
import dev.lobatto.linalg.band.BorderedBands;
import dev.lobatto.simd.BandedFactors;
import dev.lobatto.simd.BandedSweeps;
import dev.lobatto.simd.Recurrences;
import java.util.Arrays;

/** Each hand-written kernel against its scalar twin, on 32 series or systems of 256 terms. The unit is one of them. */
final class Kernels {
    private static final int TERMS = 256;
    private static final int MEMBERS = 32;

    private Kernels() {}

    /** Plans a kernel by name, as {@code vector} or {@code scalar}. */
    static Workload of(String name, boolean vector) {
        double[] in = data(TERMS * MEMBERS);
        double[] out = new double[in.length + MEMBERS];
        double[] table = data(4 * TERMS + 4);
        double[] series = data(TERMS);
        Recurrences recurrences = Recurrences.of(vector);
        Runnable run = switch (name) {
            case "jacobi-sum" -> () -> recurrences.clenshawSum(table, series, in, out, 0, MEMBERS);
            case "derivative" -> () -> recurrences.derivative(table, in, out, TERMS, MEMBERS, 0, MEMBERS);
            case "integral" -> () -> recurrences.integral(table, in, out, TERMS, MEMBERS, 0, MEMBERS);
            case "banded-factor", "banded-solve" -> banded(name.endsWith("factor"), vector, in, out);
            case "bordered-factor", "bordered-solve" -> bordered(name.endsWith("factor"), vector, in, out);
            default -> throw new IllegalArgumentException("no kernel is named " + name);
        };
        return new Workload(MEMBERS, run, () -> out);
    }

    /** Separate pentadiagonal matrices, with partial pivoting. */
    private static Runnable banded(boolean factor, boolean vector, double[] b, double[] x) {
        double[] matrices = data(7 * TERMS * MEMBERS);
        Arrays.setAll(matrices, at -> at / MEMBERS % 7 > 4 ? 0 : matrices[at]);
        BandedFactors lu =
                new BandedFactors(TERMS, 2, 4, MEMBERS, false, matrices.clone(), new double[2 * TERMS * MEMBERS]);
        BandedSweeps sweeps = BandedSweeps.of(vector);
        sweeps.factor(lu, 0, MEMBERS);
        if (factor) {
            return () -> {
                System.arraycopy(matrices, 0, lu.entries(), 0, matrices.length);
                sweeps.factor(lu, 0, MEMBERS);
            };
        }
        return () -> {
            System.arraycopy(b, 0, x, 0, b.length);
            sweeps.solve(lu, x, MEMBERS, 0, MEMBERS);
        };
    }

    /** The engine's solver for walls: four full rows over seventeen diagonals. */
    private static Runnable bordered(boolean factor, boolean vector, double[] b, double[] x) {
        BandShape shape = new BandShape(TERMS, 4, 8, 8);
        BorderedBands matrices = new BorderedBands(shape, MEMBERS, vector);
        for (int at = 0; at < TERMS * TERMS * MEMBERS; at++) {
            int row = at / MEMBERS / TERMS;
            int column = at / MEMBERS % TERMS;
            if (shape.contains(row, column)) {
                matrices.add(at % MEMBERS, row, column, Workload.datum(at) + (row == column ? 4 : 0));
            }
        }
        BorderedBandQr qr = new BorderedBandQr(shape, MEMBERS, vector);
        Addresses addresses = Addresses.interleaved(TERMS, MEMBERS);
        qr.factor(matrices);
        return factor ? () -> qr.factor(matrices) : () -> qr.solve(b, x, addresses);
    }

    private static double[] data(int length) {
        double[] data = new double[length];
        Arrays.setAll(data, i -> Workload.datum(i) + 1e-4);
        return data;
    }
}

package dev.lobatto.solve.box;

import dev.lobatto.simd.BandedFactors;
import dev.lobatto.simd.BandedSweeps;
import dev.lobatto.solve.tensor.Sparse;
import dev.lobatto.solve.tensor.Tile;
import dev.lobatto.solve.tensor.TileKernel;
import dev.lobatto.solve.tensor.Tuning;
import java.util.Arrays;

/**
 * Solves {@code (A - tau C) v = T f} for each line of a tile, in O(n), with one system in each vector lane. The even and
 * the odd part of a line are two systems. Factors are made afresh each time: they would take four times the memory of the
 * field, and fetching them would cost as much.
 */
final class SweepKernel implements TileKernel {
    private final Tile tile;
    private final Tile staged;
    private final int size;
    private final Pencil pencil;
    private final LineShifts lineShifts;
    private final TileKernel toSeries;
    private final TileKernel fromSeries;
    private final BandedSweeps sweeps;
    private final BandedFactors factors;
    /** A and C in the order [row within a part][diagonal][part]. */
    private final double[] stiffness;

    private final double[] mass;
    private final double[] shifts;
    private final double[] series;
    private final double[] unknowns;

    SweepKernel(BoxAxis axis, LineShifts lineShifts, Tile tile, Tuning tuning) {
        this.tile = tile;
        this.lineShifts = lineShifts;
        size = axis.size();
        pencil = axis.pencil();
        int lines = tile.lines();
        staged = new Tile(lines, true, lines);
        Tile outside = tile.across() ? tile : staged;
        toSeries = axis.toSeries().plan(outside, staged, tuning);
        fromSeries = axis.fromSeries().plan(staged, outside, tuning);
        sweeps = BandedSweeps.of(tuning.vector());
        int rows = Math.ceilDiv(pencil.unknowns(), pencil.parts());
        stiffness = band(pencil.stiffness(), rows, 1);
        mass = band(pencil.mass(), rows, 0);
        double[] entries = new double[Math.multiplyExact(mass.length, lines)];
        factors = new BandedFactors(
                rows, pencil.lower(), pencil.upper(), pencil.parts() * lines, false, entries, new double[0]);
        shifts = new double[lines];
        series = new double[size * lines];
        unknowns = new double[rows * factors.matrices()];
    }

    @Override
    public void moveTo(int line) {
        lineShifts.fill(line, shifts);
    }

    @Override
    public void apply(double[] in, int inAt, double[] out, int outAt) {
        if (tile.across()) {
            toSeries.apply(in, inAt, series, 0);
            solve();
            fromSeries.apply(series, 0, out, outAt);
        } else {
            tile.copy(in, inAt, staged, series, 0, size);
            toSeries.apply(series, 0, series, 0);
            solve();
            fromSeries.apply(series, 0, series, 0);
            staged.copy(series, 0, tile, out, outAt, size);
        }
    }

    @Override
    public void close() {
        toSeries.close();
        fromSeries.close();
    }

    private void solve() {
        int lines = shifts.length;
        pencil.test().multiply(1 / lineShifts.weight(), series, unknowns, lines);
        Arrays.fill(unknowns, pencil.unknowns() * lines, unknowns.length, 0);
        for (int entry = 0; entry < mass.length; entry++) {
            assemble(stiffness[entry], mass[entry], factors.entries(), entry * lines);
        }
        sweeps.factor(factors, 0, factors.matrices());
        sweeps.solve(factors, unknowns, factors.matrices(), 0, factors.matrices());
        pencil.trial().multiply(1, unknowns, series, lines);
    }

    private void assemble(double a, double c, double[] entries, int at) {
        for (int line = 0; line < shifts.length; line++) {
            entries[at + line] = a - shifts[line] * c;
        }
    }

    /** Lays a matrix out as a band. A part that is one row short ends with {@code padding} on its diagonal. */
    private double[] band(Sparse matrix, int rows, double padding) {
        int parts = pencil.parts();
        int lower = pencil.lower();
        int diagonals = lower + pencil.upper() + 1;
        return DiagonalAxis.table(rows * diagonals * parts, entry -> {
            int i = entry / (parts * diagonals) * parts + entry % parts;
            int j = i + (entry / parts % diagonals - lower) * parts;
            if (i >= matrix.rows()) {
                return i == j ? padding : 0;
            }
            return matrix.at(i, j);
        });
    }
}

package dev.lobatto.solve.box;

import dev.lobatto.tensor.Tile;
import dev.lobatto.tensor.TileKernel;
import dev.lobatto.tensor.Workload;

/** Solves {@code u'' - tau u = f} for each line of a tile: to series, a {@link ShiftedSweep}, and back. */
final class SweepKernel implements TileKernel {
    private final Tile tile;
    private final Tile staged;
    private final int size;
    private final LineShifts lineShifts;
    private final TileKernel toSeries;
    private final TileKernel fromSeries;
    private final ShiftedSweep sweep;

    SweepKernel(BoxAxis axis, LineShifts lineShifts, Tile tile, Workload workload) {
        this.tile = tile;
        this.lineShifts = lineShifts;
        size = axis.size();
        staged = new Tile(tile.lines(), true, tile.lines());
        Tile outside = tile.across() ? tile : staged;
        toSeries = axis.toSeries().plan(outside, staged, workload);
        fromSeries = axis.fromSeries().plan(staged, outside, workload);
        sweep = new ShiftedSweep(axis.pencil(), tile.lines(), workload);
    }

    @Override
    public void moveTo(int line) {
        lineShifts.fill(line, sweep.shifts);
    }

    @Override
    public void apply(double[] in, int inAt, double[] out, int outAt) {
        double[] series = sweep.series;
        int at = ShiftedSweep.START;
        if (tile.across()) {
            toSeries.apply(in, inAt, series, at);
            sweep.solve(1 / lineShifts.weight());
            fromSeries.apply(series, at, out, outAt);
        } else {
            tile.copy(in, inAt, staged, series, at, size);
            toSeries.apply(series, at, series, at);
            sweep.solve(1 / lineShifts.weight());
            fromSeries.apply(series, at, series, at);
            staged.copy(series, at, tile, out, outAt, size);
        }
    }

    @Override
    public void close() {
        toSeries.close();
        fromSeries.close();
    }
}

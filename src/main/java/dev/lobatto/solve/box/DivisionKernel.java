package dev.lobatto.solve.box;

import dev.lobatto.solve.tensor.Tile;
import dev.lobatto.solve.tensor.TileKernel;
import dev.lobatto.solve.tensor.Tuning;

/**
 * Solves {@code u'' - tau u = f} for each line of a tile by dividing the amplitude of each mode by {@code mu - tau}. In a
 * singular problem the constant, which is the first mode of the first line, is taken out and reported.
 */
final class DivisionKernel implements TileKernel {
    private final Tile staged;
    private final LineShifts lineShifts;
    private final double[] eigenvalues;
    private final TileKernel forward;
    private final TileKernel backward;
    private final double[] shifts;
    private final double[] amplitudes;
    private final double[] imbalance;
    private int firstLine;

    /** The first entry of {@code imbalance} receives the constant. */
    DivisionKernel(Modes modes, LineShifts lineShifts, double[] imbalance, Tile tile, Tuning tuning) {
        this.lineShifts = lineShifts;
        this.imbalance = imbalance;
        eigenvalues = modes.eigenvalues();
        staged = tile.compact(eigenvalues.length);
        forward = modes.forward().plan(tile, staged, tuning);
        backward = modes.backward().plan(staged, tile, tuning);
        shifts = new double[tile.lines()];
        amplitudes = new double[eigenvalues.length * tile.lines()];
    }

    @Override
    public void moveTo(int line) {
        firstLine = line;
        lineShifts.fill(line, shifts);
    }

    @Override
    public void apply(double[] in, int inAt, double[] out, int outAt) {
        forward.apply(in, inAt, amplitudes, 0);
        double constant = amplitudes[0];
        if (staged.across()) {
            for (int mode = 0; mode < eigenvalues.length; mode++) {
                divide(mode * shifts.length, eigenvalues[mode], shifts, lineShifts.weight());
            }
        } else {
            for (int line = 0; line < shifts.length; line++) {
                divide(line * eigenvalues.length, shifts[line], eigenvalues, -lineShifts.weight());
            }
        }
        if (firstLine == 0 && eigenvalues[0] == shifts[0]) {
            imbalance[0] = constant;
            amplitudes[0] = 0;
        }
        backward.apply(amplitudes, 0, out, outAt);
    }

    @Override
    public void close() {
        forward.close();
        backward.close();
    }

    private void divide(int at, double fixed, double[] varying, double weight) {
        for (int i = 0; i < varying.length; i++) {
            amplitudes[at + i] /= weight * (fixed - varying[i]);
        }
    }
}

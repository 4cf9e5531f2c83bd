package dev.lobatto.solve.box;

import dev.lobatto.codegen.Kernel;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.simd.Lanes;
import dev.lobatto.tensor.Tile;
import dev.lobatto.tensor.TileKernel;
import dev.lobatto.tensor.Workload;

/**
 * Solves {@code u'' - tau u = f} for each line of a tile by dividing the amplitude of each mode by {@code mu - tau}. In a
 * singular problem the constant, which is the first mode of the first line, is taken out and reported.
 */
final class DivisionKernel implements TileKernel {
    private static final int START = Lanes.ALIGNED_START;

    private final Tile staged;
    private final LineShifts lineShifts;
    private final double[] eigenvalues;
    private final TileKernel forward;
    private final TileKernel backward;
    private final double[] shifts;
    private final double[] amplitudes;
    private final double[] imbalance;
    private final Kernel division;
    private final double[][] arrays = new double[2][];
    private final int[] offsets = new int[2];
    private final double[] uniforms = new double[2];
    private int firstLine;

    /** The first entry of {@code imbalance} receives the constant. */
    DivisionKernel(AxisEigenfunctions modes, LineShifts lineShifts, double[] imbalance, Tile tile, Workload workload) {
        this.lineShifts = lineShifts;
        this.imbalance = imbalance;
        eigenvalues = modes.eigenvalues();
        staged = tile.aligned(eigenvalues.length);
        forward = modes.forward().plan(tile, staged, workload);
        backward = modes.backward().plan(staged, tile, workload);
        shifts = new double[tile.lines()];
        amplitudes = new double[START + staged.extent(eigenvalues.length)];
        arrays[0] = amplitudes;
        KernelBuilder kernel = new KernelBuilder(1);
        int difference = kernel.subtract(kernel.uniform(0), kernel.load(1));
        kernel.store(0, kernel.divide(kernel.load(0), kernel.multiply(kernel.uniform(1), difference)));
        division = kernel.build(workload.backend(amplitudes.length));
    }

    @Override
    public void moveTo(int line) {
        firstLine = line;
        lineShifts.fill(line, shifts);
    }

    @Override
    public void apply(double[] in, int inAt, double[] out, int outAt) {
        forward.apply(in, inAt, amplitudes, START);
        double constant = amplitudes[START];
        if (staged.across()) {
            for (int mode = 0; mode < eigenvalues.length; mode++) {
                divide(mode * staged.stride(), eigenvalues[mode], shifts, lineShifts.weight());
            }
        } else {
            for (int line = 0; line < shifts.length; line++) {
                divide(line * staged.stride(), shifts[line], eigenvalues, -lineShifts.weight());
            }
        }
        if (firstLine == 0 && eigenvalues[0] == shifts[0]) {
            imbalance[0] = constant;
            amplitudes[START] = 0;
        }
        backward.apply(amplitudes, START, out, outAt);
    }

    @Override
    public void close() {
        forward.close();
        backward.close();
    }

    private void divide(int at, double fixed, double[] varying, double weight) {
        arrays[1] = varying;
        offsets[0] = START + at;
        uniforms[0] = fixed;
        uniforms[1] = weight;
        division.run(arrays, offsets, uniforms, varying.length);
    }
}

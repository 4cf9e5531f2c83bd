package dev.lobatto.tensor;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.Kernel;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.simd.Lanes;
import java.util.Arrays;

/** A kernel that runs along each slab, for a few upper diagonals such as a change of basis has. */
final class DiagonalProduct implements AxisProduct {
    /** With a longer inner extent the loops of a row fill the vectors by themselves. */
    private static final int LONGEST_INNER = 8;

    private static final int MOST_DIAGONALS = 9;
    private static final int START = Lanes.ALIGNED_START;
    private static final double[] NO_UNIFORMS = {};

    private final int outer;
    private final int slab;
    private final Kernel kernel;

    // The slots are a slab of x, with zeros after it for the diagonals to run into; the diagonals; and y.
    private final double[][] arrays = new double[3][0];
    private final int[] offsets = {START, START, START};

    DiagonalProduct(AxisMatrix band, int outer, int inner, Backend backend) {
        this.outer = outer;
        this.slab = band.rows() * inner;
        int diagonals = band.upper() + 1;
        arrays[0] = new double[START + slab + diagonals * inner];
        arrays[1] = new double[START + diagonals * slab];
        KernelBuilder builder = new KernelBuilder(1);
        int sum = builder.constant(0);
        for (int diagonal = 0; diagonal < diagonals; diagonal++) {
            boolean empty = true;
            for (int row = 0; row + diagonal < band.rows(); row++) {
                double entry = band.at(row, row + diagonal);
                int at = START + diagonal * slab + row * inner;
                Arrays.fill(arrays[1], at, at + inner, entry);
                empty &= entry == 0;
            }
            sum = empty ? sum : builder.fma(builder.load(1, diagonal * slab), builder.load(0, diagonal * inner), sum);
        }
        builder.store(2, sum);
        kernel = builder.build(backend);
    }

    static boolean suits(AxisMatrix band, int inner, Backend backend) {
        return backend.isVector() && inner <= LONGEST_INNER && band.lower() == 0 && band.upper() < MOST_DIAGONALS;
    }

    @Override
    public void apply(double[] x, int from, double[] y, int to) {
        arrays[2] = y;
        for (int at = 0; at < outer * slab; at += slab) {
            System.arraycopy(x, from + at, arrays[0], START, slab);
            offsets[2] = to + at;
            kernel.run(arrays, offsets, NO_UNIFORMS, slab);
        }
    }
}

package dev.lobatto.discrete.grid;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.Kernel;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.tensor.AxisMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The product with a band along the middle axis of [outer][size][inner]. Where {@code inner} is short and the band is a
 * few upper diagonals, as a change of basis is, a kernel runs along each slab and multiplies diagonal by diagonal.
 */
final class BandProduct {
    private static final int START = Layout.START;
    private static final int LONGEST_INNER = 8;
    private static final int MOST_DIAGONALS = 9;
    private static final double[] NO_UNIFORMS = {};

    private final AxisMatrix band;
    private final int outer;
    private final int inner;
    private final int slab;
    private final @Nullable Kernel kernel;

    // The slots are the operand, the diagonals and the result.
    private final double[][] arrays = new double[3][0];
    private final int[] offsets = {START, START, START};

    /** A slab of the operand, with zeros after it for the diagonals to run into. */
    private double[] padded = {};

    BandProduct(AxisMatrix band, int outer, int inner, Backend backend) {
        this.band = band;
        this.outer = outer;
        this.inner = inner;
        this.slab = band.rows() * inner;
        int diagonals = band.upper() + 1;
        boolean upper = band.lower() == 0;
        boolean suits = backend.isVector() && upper && diagonals <= MOST_DIAGONALS && inner <= LONGEST_INNER;
        kernel = suits ? byDiagonals(diagonals).build(backend) : null;
    }

    private KernelBuilder byDiagonals(int diagonals) {
        padded = new double[START + slab + diagonals * inner];
        arrays[0] = padded;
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
        return builder;
    }

    /** Stores the product. Both arrays begin at {@link Layout#START}. */
    void apply(double[] operand, double[] result) {
        if (kernel == null) {
            Arrays.fill(result, START, START + outer * slab, 0);
            band.addProduct(1, operand, START, result, START, outer, inner);
            return;
        }
        arrays[2] = result;
        for (int at = START; at < START + outer * slab; at += slab) {
            System.arraycopy(operand, at, padded, START, slab);
            offsets[2] = at;
            kernel.run(arrays, offsets, NO_UNIFORMS, slab);
        }
    }
}

package dev.lobatto.discrete.space;

import dev.lobatto.codegen.Kernel;
import dev.lobatto.codegen.KernelBuilder;
import java.util.Arrays;

/** A linear combination of whole vectors, with its own weights in each lane, in one pass. */
public final class Combination {
    private final Kernel kernel;
    private final double[][] arrays;
    private final int[] offsets;
    private final int count;

    /** Plans a combination of {@code terms} vectors, whose weights begin at index {@code firstWeight}. */
    public Combination(Discretization on, int terms, int firstWeight) {
        KernelBuilder builder = new KernelBuilder(on.lanes());
        int sum = terms == 0 ? builder.constant(0) : builder.multiply(builder.uniform(firstWeight), builder.load(0));
        for (int term = 1; term < terms; term++) {
            sum = builder.fma(builder.uniform(firstWeight + term), builder.load(term), sum);
        }
        builder.store(terms, sum);
        kernel = builder.build(on.route().backend(), on.crew());
        arrays = new double[terms + 1][];
        offsets = new int[terms + 1];
        Arrays.fill(offsets, Layout.START);
        count = on.layout().count();
    }

    /** Combines the vectors from index {@code first} onwards. Weights lie as [index][lane]; the result may be one of the vectors. */
    public void apply(double[][] vectors, int first, double[] weights, double[] result) {
        System.arraycopy(vectors, first, arrays, 0, arrays.length - 1);
        arrays[arrays.length - 1] = result;
        kernel.run(arrays, offsets, weights, count);
    }
}

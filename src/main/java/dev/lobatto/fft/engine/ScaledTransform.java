package dev.lobatto.fft.engine;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.Kernel;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.fft.lines.ArrayTransform;
import dev.lobatto.fft.lines.TransformKernel;
import dev.lobatto.fft.lines.TransformProblem;

/** The transform of any back end, times a constant. */
final class ScaledTransform extends ArrayTransform {
    private final TransformKernel sums;
    private final Kernel scaling;
    private final Object factor;
    private final int length;
    private final Object[] arrays = new Object[1];
    private final int[] offsets = new int[1];

    ScaledTransform(TransformProblem problem, TransformKernel sums, double factor, Backend backend) {
        super(problem);
        this.sums = sums;
        this.factor = backend.precision().of(new double[] {factor});
        length = problem.outputLength();
        KernelBuilder product = new KernelBuilder(1);
        product.store(0, product.multiply(product.uniform(0), product.load(0)));
        scaling = product.build(backend);
    }

    @Override
    public void execute(Object input, int inputAt, Object output, int outputAt) {
        sums.execute(input, inputAt, output, outputAt);
        arrays[0] = output;
        offsets[0] = outputAt;
        scaling.run(arrays, offsets, factor, length);
    }

    @Override
    public boolean worksInPlace() {
        return sums.worksInPlace();
    }

    @Override
    public String describe() {
        return sums.describe();
    }

    @Override
    public void close() {
        sums.close();
    }
}

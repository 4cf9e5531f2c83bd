package dev.lobatto.fft.fftw;

import dev.lobatto.fft.fftw.LineStaging.Slots;
import dev.lobatto.fft.lines.TransformProblem;
import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.fft.lines.TrigonometricLines;

/** {@link TrigonometricLines} by FFTW's real-to-real transforms. The weights are applied while lines are staged. */
public final class FftwTrigonometricLines implements TrigonometricLines {
    private final int length;
    private final int inputs;
    private final int outputs;
    private final LineStaging blocks;
    private final Slots padded;
    private final Slots results;
    private final FftwPlan plan;

    /** Plans what {@code LineEngine.trigonometric} describes. */
    public FftwTrigonometricLines(
            TrigonometricKind kind, int length, int inputs, int outputs, int outer, int inner, boolean measured) {
        this.length = length;
        this.inputs = inputs;
        this.outputs = outputs;
        blocks = new LineStaging(length, outer, inner);
        TransformProblem transform = TransformProblem.ofLines(kind, length, blocks.block, true);
        padded = new Slots(new double[transform.inputLength()], 0, length, 1);
        results = new Slots(new double[transform.outputLength()], 0, length, 1);
        plan = new FftwPlan(transform, measured);
    }

    @Override
    public void apply(double[] in, int inAt, double[] inWeights, double[] out, int outAt, double[] outWeights) {
        for (int first = 0; first < blocks.lines; first += blocks.block) {
            blocks.gather(in, inAt, inputs, first, inWeights, 1, padded);
            plan.load(padded.stage(), 0, blocks.count(first) * length);
            plan.execute();
            plan.store(results.stage(), 0, blocks.count(first) * length);
            blocks.scatter(out, outAt, outputs, first, outWeights, 1, results);
        }
    }

    @Override
    public void close() {
        plan.close();
    }
}

package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.fft.lines.FourierLines;
import dev.lobatto.plan.crew.Crew;

/** {@link FourierLines} by the Java FFT. Each direction is planned when it is first used. */
public final class LaneFourierLines implements FourierLines {
    private final Frame frame = new Frame();
    private final SharedSweep synthesis;
    private final SharedSweep analysis;

    public LaneFourierLines(int modes, int points, int outer, int inner, Backend backend, Crew crew) {
        RealSeries series = new RealSeries(modes, points, 1.0 / points);
        Operand planes = new Operand(modes, Operand.Packing.SPLIT);
        Operand values = new Operand(points, Operand.Packing.REAL);
        boolean solitary = series.prefersSolitude();
        long size = (long) outer * points * inner;
        synthesis = new SharedSweep(
                size, crew, frame, () -> new Sweep(outer, inner, planes, values, backend, solitary, series::synthesis));
        analysis = new SharedSweep(
                size, crew, frame, () -> new Sweep(outer, inner, values, planes, backend, solitary, series::analysis));
    }

    @Override
    public void synthesize(
            double[] a,
            int aAt,
            double[] cosWeights,
            double[] b,
            int bAt,
            double[] sinWeights,
            double[] grid,
            int gridAt) {
        frame.bind(Frame.IN, a, aAt);
        frame.bind(Frame.IN_SECOND, b, bAt);
        frame.bind(Frame.OUT, grid, gridAt);
        run(synthesis, cosWeights, sinWeights);
    }

    @Override
    public void analyze(
            double[] grid,
            int gridAt,
            double[] a,
            int aAt,
            double[] cosWeights,
            double[] b,
            int bAt,
            double[] sinWeights) {
        frame.bind(Frame.IN, grid, gridAt);
        frame.bind(Frame.OUT, a, aAt);
        frame.bind(Frame.OUT_SECOND, b, bAt);
        run(analysis, cosWeights, sinWeights);
    }

    private void run(SharedSweep sweep, double[] cosWeights, double[] sinWeights) {
        frame.bind(Frame.WEIGHTS, cosWeights, 0);
        frame.bind(Frame.WEIGHTS_SECOND, sinWeights, 0);
        sweep.run();
    }

    @Override
    public void close() {}
}

package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.fft.lines.FourierLines;
import dev.lobatto.fft.lines.ModeWeights;
import dev.lobatto.plan.crew.Crew;

/** {@link FourierLines} by the Java FFT. Each direction is planned when it is first used. */
public final class LaneFourierLines implements FourierLines {
    private final Bindings frame = new Bindings();
    private final SharedSweep synthesis;
    private final SharedSweep analysis;

    public LaneFourierLines(int modes, int points, int outer, int inner, Backend backend, Crew crew) {
        RealSeries series = new RealSeries(modes, points, 1.0 / points);
        Operand planes = new Operand(modes, Operand.Packing.SPLIT);
        Operand values = new Operand(points, Operand.Packing.REAL);
        boolean solitary = series.prefersSolitude();
        long size = (long) outer * points * inner;
        synthesis = new SharedSweep(
                size,
                crew,
                frame,
                () -> new LineSweep(outer, inner, planes, values, backend, solitary, series::synthesis));
        analysis = new SharedSweep(
                size,
                crew,
                frame,
                () -> new LineSweep(outer, inner, values, planes, backend, solitary, series::analysis));
    }

    @Override
    public void synthesize(double[] series, int cosAt, int sinAt, ModeWeights weights, double[] grid, int gridAt) {
        frame.bind(Bindings.IN, series, cosAt);
        frame.bind(Bindings.IN_SECOND, series, sinAt);
        frame.bind(Bindings.OUT, grid, gridAt);
        run(synthesis, weights);
    }

    @Override
    public void analyze(double[] grid, int gridAt, double[] series, int cosAt, int sinAt, ModeWeights weights) {
        frame.bind(Bindings.IN, grid, gridAt);
        frame.bind(Bindings.OUT, series, cosAt);
        frame.bind(Bindings.OUT_SECOND, series, sinAt);
        run(analysis, weights);
    }

    private void run(SharedSweep sweep, ModeWeights weights) {
        frame.bind(Bindings.WEIGHTS, weights.cosine(), 0);
        frame.bind(Bindings.WEIGHTS_SECOND, weights.sine(), 0);
        sweep.run();
    }
}

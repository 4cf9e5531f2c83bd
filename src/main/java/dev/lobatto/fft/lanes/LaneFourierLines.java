package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.fft.lines.FourierLines;
import org.jspecify.annotations.Nullable;

/** {@link FourierLines} by the Java FFT. Each direction is planned when it is first used. */
public final class LaneFourierLines implements FourierLines {
    private final RealSeries series;
    private final int outer;
    private final int inner;
    private final Backend backend;
    private final Operand planes;
    private final Operand values;
    private final Frame frame = new Frame();
    private @Nullable Sweep synthesis;
    private @Nullable Sweep analysis;

    public LaneFourierLines(int modes, int points, int outer, int inner, Backend backend) {
        this.series = new RealSeries(modes, points, 1.0 / points);
        this.outer = outer;
        this.inner = inner;
        this.backend = backend;
        planes = new Operand(modes, Operand.Packing.SPLIT);
        values = new Operand(points, Operand.Packing.REAL);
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
        if (synthesis == null) {
            synthesis = new Sweep(outer, inner, planes, values, backend, series.prefersSolitude(), series::synthesis);
        }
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
        if (analysis == null) {
            analysis = new Sweep(outer, inner, values, planes, backend, series.prefersSolitude(), series::analysis);
        }
        frame.bind(Frame.IN, grid, gridAt);
        frame.bind(Frame.OUT, a, aAt);
        frame.bind(Frame.OUT_SECOND, b, bAt);
        run(analysis, cosWeights, sinWeights);
    }

    private void run(Sweep sweep, double[] cosWeights, double[] sinWeights) {
        frame.bind(Frame.WEIGHTS, cosWeights, 0);
        frame.bind(Frame.WEIGHTS_SECOND, sinWeights, 0);
        sweep.run(frame);
    }

    @Override
    public void close() {}
}

package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.fft.lines.ModeWeights;
import dev.lobatto.fft.lines.TransformKernel;
import dev.lobatto.fft.lines.TransformProblem;
import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.simd.Lanes;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/** A {@link TransformProblem} by the Java FFT: one {@link LineSweep} along each axis, through at most two buffers. */
public final class LaneTransform implements TransformKernel {
    /** Members of more doubles than this are transformed one by one, so that each stays in cache between its axes. */
    private static final int LARGE_MEMBER = 4096;

    private final TransformProblem transform;
    private final Backend backend;
    private final int[] shape;
    private final int rounds;
    private final int inputLength;
    private final int outputLength;
    private final LineSweep[] sweeps;
    private final double[][] buffers;
    private final Bindings frame = new Bindings();
    private double[] heapInput = {};
    private double[] heapOutput = {};

    public LaneTransform(TransformProblem transform, Backend backend) {
        this.transform = transform;
        this.backend = backend;
        shape = transform.shape();
        inputLength = transform.inputLength();
        outputLength = transform.outputLength();
        int rank = shape.length;
        int longest = Math.max(inputLength, outputLength);
        boolean outermost = !transform.interleaved();
        rounds = outermost && rank > 1 && longest / transform.members() > LARGE_MEMBER ? transform.members() : 1;
        sweeps = new LineSweep[rank];
        for (int step = 0; step < rank; step++) {
            // The real axis is the last, and must meet the real values.
            int axis = transform.forward() ? rank - 1 - step : step;
            int outer = outermost ? transform.members() / rounds : 1;
            int inner = outermost ? 1 : transform.members();
            for (int other = 0; other < rank; other++) {
                outer *= other < axis ? shape[other] : 1;
                inner *= other > axis ? transform.modes(other) : 1;
            }
            sweeps[step] = sweep(axis, outer, inner);
        }
        buffers = new double[rank - 1][];
        Arrays.setAll(buffers, step -> Bindings.buffer(longest / rounds));
        double[] ones = new double[Arrays.stream(shape).max().orElseThrow()];
        Arrays.fill(ones, 1);
        frame.bind(Bindings.WEIGHTS, ones, 0);
        frame.bind(Bindings.WEIGHTS_SECOND, ones, 0);
    }

    private boolean isRealAxis(int axis) {
        return transform.isHermitian() && axis == shape.length - 1;
    }

    /** Returns the series whose weighted coefficients are the unnormalised complex ones. */
    private RealSeries series() {
        // Forward, the halving is in the scale, which leaves most weights mere signs.
        RealSeries series = new RealSeries(transform.modes(shape.length - 1), shape[shape.length - 1], 0.5);
        double real = transform.forward() ? 2 : 1;
        double[] cosine = new double[series.modes()];
        double[] sine = new double[series.modes()];
        Arrays.setAll(cosine, k -> series.isReal(k) ? real : 2 / real);
        Arrays.fill(sine, -2 / real);
        return series.weighted(new ModeWeights(cosine, sine));
    }

    private LineSweep sweep(int axis, int outer, int inner) {
        int n = shape[axis];
        Operand values = new Operand(n, Operand.Packing.REAL);
        Operand pairs = new Operand(transform.modes(axis), Operand.Packing.PAIRED);
        if (isRealAxis(axis)) {
            RealSeries series = series();
            return transform.forward()
                    ? new LineSweep(outer, inner, values, pairs, backend, series.prefersSolitude(), series::analysis)
                    : new LineSweep(outer, inner, pairs, values, backend, series.prefersSolitude(), series::synthesis);
        }
        if (transform.kind() instanceof TrigonometricKind kind) {
            return new LineSweep(
                    outer,
                    inner,
                    values,
                    values,
                    backend,
                    false,
                    block -> TrigonometricProgram.of(kind, n, n, n, block));
        }
        int sign = transform.forward() ? -1 : 1;
        return new LineSweep(
                outer,
                inner,
                pairs,
                pairs,
                backend,
                FoldedLine.isNative(n),
                block -> ComplexProgram.of(n, sign, block));
    }

    @Override
    public void execute(double[] input, int inputAt, double[] output, int outputAt) {
        for (int round = 0; round < rounds; round++) {
            frame.bind(Bindings.IN, input, inputAt + round * (inputLength / rounds));
            for (int step = 0; step < buffers.length; step++) {
                frame.bind(Bindings.OUT, buffers[step]);
                sweeps[step].run(frame);
                frame.bind(Bindings.IN, buffers[step]);
            }
            frame.bind(Bindings.OUT, output, outputAt + round * (outputLength / rounds));
            sweeps[buffers.length].run(frame);
        }
    }

    /** Goes through heap copies, since vector access to segments is slower than the copies are. */
    @Override
    public void execute(MemorySegment input, MemorySegment output) {
        if (heapOutput.length == 0) {
            heapInput = Bindings.buffer(inputLength);
            heapOutput = Bindings.buffer(outputLength);
        }
        int start = Lanes.ALIGNED_START;
        MemorySegment.copy(input, ValueLayout.JAVA_DOUBLE_UNALIGNED, 0, heapInput, start, inputLength);
        execute(heapInput, start, heapOutput, start);
        MemorySegment.copy(heapOutput, start, output, ValueLayout.JAVA_DOUBLE_UNALIGNED, 0, outputLength);
    }

    @Override
    public String describe() {
        return "Java FFT, " + (backend.isVector() ? Lanes.describe() : "scalar");
    }
}

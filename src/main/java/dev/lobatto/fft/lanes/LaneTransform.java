package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.fft.BatchLayout;
import dev.lobatto.fft.Transform;
import dev.lobatto.fft.TransformKind;
import dev.lobatto.fft.kernel.TransformKernel;
import dev.lobatto.fft.lines.ModeWeights;
import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.simd.Lanes;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/** A public {@link Transform} by the Java FFT: one {@link Sweep} along each axis, through at most two buffers. */
public final class LaneTransform implements TransformKernel {
    /** Members of more doubles than this are transformed one by one, so that each stays in cache between its axes. */
    private static final int LARGE_MEMBER = 4096;

    private final Transform transform;
    private final Backend backend;
    private final int[] shape;
    private final int rounds;
    private final Sweep[] sweeps;
    private final double[][] buffers;
    private final Frame frame = new Frame();
    private double[] heapInput = {};
    private double[] heapOutput = {};

    public LaneTransform(Transform transform, Backend backend) {
        this.transform = transform;
        this.backend = backend;
        shape = transform.shape();
        int rank = shape.length;
        int longest = Math.max(transform.inputLength(), transform.outputLength());
        boolean outermost = transform.layout() == BatchLayout.OUTERMOST;
        rounds = outermost && rank > 1 && longest / transform.members() > LARGE_MEMBER ? transform.members() : 1;
        sweeps = new Sweep[rank];
        for (int step = 0; step < rank; step++) {
            // The real axis is the last, and must meet the real values.
            int axis = transform.isForward() ? rank - 1 - step : step;
            int outer = outermost ? transform.members() / rounds : 1;
            int inner = outermost ? 1 : transform.members();
            for (int other = 0; other < rank; other++) {
                outer *= other < axis ? shape[other] : 1;
                inner *= other > axis ? spectrumRows(other) : 1;
            }
            sweeps[step] = sweep(axis, outer, inner);
        }
        buffers = new double[rank - 1][];
        Arrays.setAll(buffers, step -> Frame.buffer(longest / rounds));
        double[] ones = new double[Arrays.stream(shape).max().orElseThrow()];
        Arrays.fill(ones, 1);
        frame.bind(Frame.WEIGHTS, ones, 0);
        frame.bind(Frame.WEIGHTS_SECOND, ones, 0);
    }

    private boolean isRealAxis(int axis) {
        return transform.kind() == TransformKind.REAL && axis == shape.length - 1;
    }

    private int spectrumRows(int axis) {
        return isRealAxis(axis) ? shape[axis] / 2 + 1 : shape[axis];
    }

    /** Returns the series whose weighted coefficients are the unnormalised complex ones. */
    private RealSeries series() {
        // Forward, the halving is in the scale, which leaves most weights mere signs.
        RealSeries series = new RealSeries(spectrumRows(shape.length - 1), shape[shape.length - 1], 0.5);
        double real = transform.isForward() ? 2 : 1;
        double[] cosine = new double[series.modes()];
        double[] sine = new double[series.modes()];
        Arrays.setAll(cosine, k -> series.isReal(k) ? real : 2 / real);
        Arrays.fill(sine, -2 / real);
        return series.weighted(new ModeWeights(cosine, sine));
    }

    private Sweep sweep(int axis, int outer, int inner) {
        int n = shape[axis];
        Operand values = new Operand(n, Operand.Packing.REAL);
        Operand pairs = new Operand(spectrumRows(axis), Operand.Packing.PAIRED);
        if (isRealAxis(axis)) {
            RealSeries series = series();
            return transform.isForward()
                    ? new Sweep(outer, inner, values, pairs, backend, series.prefersSolitude(), series::analysis)
                    : new Sweep(outer, inner, pairs, values, backend, series.prefersSolitude(), series::synthesis);
        }
        if (transform.kind() == TransformKind.COMPLEX || transform.kind() == TransformKind.REAL) {
            int sign = transform.isForward() ? -1 : 1;
            return new Sweep(
                    outer,
                    inner,
                    pairs,
                    pairs,
                    backend,
                    FoldedLine.isNative(n),
                    block -> ComplexProgram.of(n, sign, block));
        }
        TrigonometricKind kind = trigonometric(
                transform.isForward() ? transform.kind() : transform.kind().inverse());
        return new Sweep(
                outer, inner, values, values, backend, false, block -> TrigonometricProgram.of(kind, n, n, n, block));
    }

    private static TrigonometricKind trigonometric(TransformKind kind) {
        return switch (kind) {
            case COSINE_I -> TrigonometricKind.DCT1;
            case COSINE_II -> TrigonometricKind.DCT2;
            case COSINE_III -> TrigonometricKind.DCT3;
            case COSINE_IV -> TrigonometricKind.DCT4;
            case SINE_I -> TrigonometricKind.DST1;
            case SINE_II -> TrigonometricKind.DST2;
            case SINE_III -> TrigonometricKind.DST3;
            case SINE_IV -> TrigonometricKind.DST4;
            case COMPLEX, REAL -> throw new IllegalArgumentException(kind + " is not a cosine or sine transform");
        };
    }

    @Override
    public void execute(double[] input, int inputAt, double[] output, int outputAt) {
        for (int round = 0; round < rounds; round++) {
            frame.bind(Frame.IN, input, inputAt + round * (transform.inputLength() / rounds));
            for (int step = 0; step < buffers.length; step++) {
                frame.bind(Frame.OUT, buffers[step]);
                sweeps[step].run(frame);
                frame.bind(Frame.IN, buffers[step]);
            }
            frame.bind(Frame.OUT, output, outputAt + round * (transform.outputLength() / rounds));
            sweeps[buffers.length].run(frame);
        }
    }

    /** Goes through heap copies, since vector access to segments is slower than the copies are. */
    @Override
    public void execute(MemorySegment input, MemorySegment output) {
        if (heapOutput.length == 0) {
            heapInput = Frame.buffer(transform.inputLength());
            heapOutput = Frame.buffer(transform.outputLength());
        }
        int start = Lanes.ALIGNED_START;
        MemorySegment.copy(input, ValueLayout.JAVA_DOUBLE_UNALIGNED, 0, heapInput, start, transform.inputLength());
        execute(heapInput, start, heapOutput, start);
        MemorySegment.copy(heapOutput, start, output, ValueLayout.JAVA_DOUBLE_UNALIGNED, 0, transform.outputLength());
    }

    @Override
    public String describe() {
        return "Java FFT, " + (backend.isVector() ? Lanes.describe() : "scalar");
    }

    @Override
    public void close() {}
}

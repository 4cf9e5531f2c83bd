package dev.lobatto.fft;

import dev.lobatto.fft.lines.TransformKernel;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Plan;
import dev.lobatto.simd.Lanes;
import dev.lobatto.simd.Precision;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * A planned {@link Transform}. Except in {@link #executeInPlace}, the input is left as it was, and must not overlap the output. A value that is not finite
 * spreads through its own member of a batch and no further.
 *
 * <p>A plan has one set of buffers, so calls from several threads take turns: give each thread its own.
 */
public final class TransformPlan implements Plan {
    /** The offset at which a kernel finds index 0 of a caller's floats. */
    private static final int FIRST_FLOAT = -Precision.SINGLE.lead();

    private final Transform transform;
    private final FftBackend backend;
    private final TransformKernel kernel;
    private final String description;
    private final Object turn = new Object();
    private @Nullable TransformKernel singleKernel;
    private double[] copy = {};
    private float[] singleCopy = {};
    private boolean closed;

    TransformPlan(Transform transform, FftBackend backend, TransformKernel kernel) {
        this.backend = backend;
        this.transform = transform;
        this.kernel = kernel;
        this.description = kernel.describe();
    }

    /** Returns what this plan computes. */
    public Transform transform() {
        return transform;
    }

    /** Returns the transform of {@code input} in a new array. */
    public double[] execute(double[] input) {
        double[] output = new double[transform.outputLength()];
        execute(input, output);
        return output;
    }

    /**
     * Writes the transform of {@code input} to {@code output}.
     *
     * @throws InvalidInputException if the lengths are not exactly those of the transform, or the arrays are the same
     */
    public void execute(double[] input, double[] output) {
        requireSize("input", input.length, transform.inputLength(), "doubles");
        requireSize("output", output.length, transform.outputLength(), "doubles");
        execute(input, 0, output, 0);
    }

    /**
     * Transforms the part of {@code input} that starts at {@code inputAt} into {@code output} from {@code outputAt}.
     *
     * @throws InvalidInputException if a part does not fit in its array, or the parts overlap
     */
    @SuppressWarnings("ReferenceEquality")
    public void execute(double[] input, int inputAt, double[] output, int outputAt) {
        requireRoom("input", input, inputAt, transform.inputLength());
        requireRoom("output", output, outputAt, transform.outputLength());
        if (input == output
                && inputAt < outputAt + transform.outputLength()
                && outputAt < inputAt + transform.inputLength()) {
            throw overlap();
        }
        synchronized (turn) {
            requireOpen();
            kernel.execute(input, inputAt, output, outputAt);
        }
    }

    /**
     * Writes the transform of {@code input} to {@code output}. The segments hold doubles in the machine's byte order,
     * on or off the heap and at any alignment; native segments aligned to 64 bytes spare FFTW a copy.
     *
     * @throws InvalidInputException if the sizes are not exactly those of the transform, the segments overlap, or the
     *     output is read-only
     */
    public void execute(MemorySegment input, MemorySegment output) {
        requireSize("input", input.byteSize(), (long) Double.BYTES * transform.inputLength(), "bytes");
        requireSize("output", output.byteSize(), (long) Double.BYTES * transform.outputLength(), "bytes");
        if (output.isReadOnly()) {
            throw new InvalidInputException("the output of a transform must not be read-only");
        }
        if (input.asOverlappingSlice(output).isPresent()) {
            throw overlap();
        }
        synchronized (turn) {
            requireOpen();
            kernel.execute(input, output);
        }
    }

    /**
     * Replaces the input, at the start of {@code data}, by its transform. The array is as long as the longer of the two, so
     * a real transform leaves room for its spectrum after the values.
     *
     * @throws InvalidInputException if the array has another length
     */
    public void executeInPlace(double[] data) {
        int length = transform.inputLength();
        requireSize("array", data.length, Math.max(length, transform.outputLength()), "doubles");
        synchronized (turn) {
            requireOpen();
            if (kernel.worksInPlace()) {
                kernel.execute(data, 0, data, 0);
                return;
            }
            if (copy.length == 0) {
                copy = new double[Lanes.ALIGNED_START + length];
            }
            System.arraycopy(data, 0, copy, Lanes.ALIGNED_START, length);
            kernel.execute(copy, Lanes.ALIGNED_START, data, 0);
        }
    }

    /**
     * Writes the transform of {@code input} to {@code output}, in single precision. The first call on floats plans their
     * transform, which is always Lobatto's own.
     *
     * @throws InvalidInputException if the lengths are not exactly those of the transform, the arrays are the same, or the
     *     plan was made for {@link FftBackend#FFTW}
     */
    @SuppressWarnings("ReferenceEquality")
    public void execute(float[] input, float[] output) {
        requireSize("input", input.length, transform.inputLength(), "floats");
        requireSize("output", output.length, transform.outputLength(), "floats");
        if (input == output) {
            throw overlap();
        }
        synchronized (turn) {
            singleKernel().execute(input, FIRST_FLOAT, output, FIRST_FLOAT);
        }
    }

    /**
     * Does what {@link #executeInPlace(double[])} does, in single precision.
     *
     * @throws InvalidInputException if the array has another length, or the plan was made for {@link FftBackend#FFTW}
     */
    public void executeInPlace(float[] data) {
        int length = transform.inputLength();
        requireSize("array", data.length, Math.max(length, transform.outputLength()), "floats");
        synchronized (turn) {
            TransformKernel single = singleKernel();
            if (single.worksInPlace()) {
                single.execute(data, FIRST_FLOAT, data, FIRST_FLOAT);
                return;
            }
            if (singleCopy.length == 0) {
                singleCopy = (float[]) Precision.SINGLE.newArray(Lanes.ALIGNED_START + length);
            }
            Precision.copy(data, FIRST_FLOAT, singleCopy, Lanes.ALIGNED_START, length);
            single.execute(singleCopy, Lanes.ALIGNED_START, data, FIRST_FLOAT);
        }
    }

    private TransformKernel singleKernel() {
        requireOpen();
        if (backend == FftBackend.FFTW) {
            throw new InvalidInputException(
                    "FFTW is used in double precision only; plan with FftBackend.AUTO or JAVA to transform floats");
        }
        if (singleKernel == null) {
            singleKernel = transform.singleKernel();
        }
        return singleKernel;
    }

    @Override
    public String describe() {
        return transform + ": " + description;
    }

    @Override
    public boolean isThreadSafe() {
        return false;
    }

    @Override
    public void close() {
        synchronized (turn) {
            if (!closed) {
                closed = true;
                kernel.close();
            }
        }
    }

    @Override
    public String toString() {
        return describe();
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the plan of the " + transform + " is closed");
        }
    }

    private void requireSize(String role, long size, long needed, String unit) {
        if (size != needed) {
            throw new InvalidInputException(
                    "the " + role + " has " + size + " " + unit + ", but the " + transform + " needs " + needed);
        }
    }

    private void requireRoom(String role, double[] array, int at, int needed) {
        if (at < 0 || needed > array.length - at) {
            throw new InvalidInputException("the " + transform + " needs " + needed + " doubles of " + role
                    + ", which do not fit from index " + at + " in an array of " + array.length);
        }
    }

    private static InvalidInputException overlap() {
        return new InvalidInputException(
                "the input and the output of a transform overlap; give the output its own memory, or call executeInPlace");
    }
}

package dev.lobatto.fft.engine;

import dev.lobatto.codegen.Backend;
import dev.lobatto.fft.fftw.Fftw;
import dev.lobatto.fft.fftw.FftwFourierLines;
import dev.lobatto.fft.fftw.FftwTransform;
import dev.lobatto.fft.fftw.FftwTrigonometricLines;
import dev.lobatto.fft.lanes.LaneFourierLines;
import dev.lobatto.fft.lanes.LaneTransform;
import dev.lobatto.fft.lanes.LaneTrigonometricLines;
import dev.lobatto.fft.lines.FourierLines;
import dev.lobatto.fft.lines.TransformKernel;
import dev.lobatto.fft.lines.TransformProblem;
import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.fft.lines.TrigonometricLines;
import dev.lobatto.plan.crew.Crew;
import dev.lobatto.simd.Lanes;

/** Who computes a transform: the table of back ends, with the kernel that each makes for each kind of problem. */
public enum LineEngine {

    /** The Java FFT in scalar code, which is quick to start. */
    JAVA_SCALAR,
    /** The Java FFT in vector code, with the same bits as {@link #JAVA_SCALAR}. */
    JAVA_VECTOR,
    /** FFTW with estimated plans, which is quick to start. Planning is refused where FFTW is absent. */
    FFTW,
    /** FFTW with measured plans, for long jobs. What is measured is kept for later runs. */
    FFTW_MEASURED;

    /**
     * Returns the engine for a plan whose use is not known. The Java FFT starts in scalar code and moves to vector code once
     * it has worked for a while, so it suits one execution and many. Without vectors, an engine of FFTW is the faster.
     */
    public static LineEngine preferred(LineEngine fftw) {
        return Lanes.width() > 1 || !Fftw.available() ? JAVA_VECTOR : fftw;
    }

    /** Plans a batch of transforms. */
    public TransformKernel transform(TransformProblem problem) {
        return isJava() ? new LaneTransform(problem, backend()) : new FftwTransform(problem, this == FFTW_MEASURED);
    }

    /** The same, with the results multiplied by a factor. */
    public TransformKernel transform(TransformProblem problem, double factor) {
        TransformKernel sums = transform(problem);
        return factor == 1 ? sums : new ScaledTransform(problem, sums, factor, backend());
    }

    /** The same for arrays of floats, which the Java FFT alone takes. */
    public static TransformKernel singleTransform(TransformProblem problem, double factor) {
        TransformKernel sums = new LaneTransform(problem, Backend.SINGLE);
        return factor == 1 ? sums : new ScaledTransform(problem, sums, factor, Backend.SINGLE);
    }

    /** Returns whether this is the Java FFT, whose kernels hold nothing that must be closed. */
    public boolean isJava() {
        return this == JAVA_SCALAR || this == JAVA_VECTOR;
    }

    /** Plans a Fourier series of {@code modes} wavenumbers, from 0, on {@code points} points. */
    public FourierLines fourier(int modes, int points, int outer, int inner) {
        return fourier(modes, points, outer, inner, new Crew(1));
    }

    /** The same, with threads among which the Java FFT may share the lines out. */
    public FourierLines fourier(int modes, int points, int outer, int inner, Crew crew) {
        require(points >= 1 && modes >= 1 && modes <= points / 2 + 1, "modes must lie in [1, points/2 + 1]");
        require(outer >= 1 && inner >= 1, "outer and inner must be positive");
        return isJava()
                ? new LaneFourierLines(modes, points, outer, inner, backend(), crew)
                : new FftwFourierLines(modes, points, outer, inner, this == FFTW_MEASURED);
    }

    /** Plans a cosine or sine transform that reads {@code inputs} values and writes {@code outputs}. */
    public TrigonometricLines trigonometric(
            TrigonometricKind kind, int length, int inputs, int outputs, int outer, int inner) {
        return trigonometric(kind, length, inputs, outputs, outer, inner, new Crew(1));
    }

    /** The same, with threads among which the Java FFT may share the lines out. */
    public TrigonometricLines trigonometric(
            TrigonometricKind kind, int length, int inputs, int outputs, int outer, int inner, Crew crew) {
        require(length >= (kind == TrigonometricKind.DCT1 ? 2 : 1), "the transform is too short");
        require(inputs >= 1 && inputs <= length, "inputs must lie in [1, length]");
        require(outputs >= 1 && outputs <= length, "outputs must lie in [1, length]");
        require(outer >= 1 && inner >= 1, "outer and inner must be positive");
        return isJava()
                ? new LaneTrigonometricLines(kind, length, inputs, outputs, outer, inner, backend(), crew)
                : new FftwTrigonometricLines(kind, length, inputs, outputs, outer, inner, this == FFTW_MEASURED);
    }

    public String describe() {
        return switch (this) {
            case JAVA_SCALAR -> "the Java FFT, scalar code";
            case JAVA_VECTOR -> "the Java FFT, vector code";
            case FFTW -> "FFTW, estimated plans";
            case FFTW_MEASURED -> "FFTW, measured plans";
        };
    }

    private Backend backend() {
        return this == JAVA_VECTOR ? Backend.VECTOR : Backend.SCALAR;
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}

package dev.lobatto.fft;

import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.fft.lines.SumKind;
import dev.lobatto.fft.lines.TransformKernel;
import dev.lobatto.fft.lines.TransformProblem;
import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;

/**
 * The immutable description of a transform over one to three axes, or of a batch of them.
 *
 * <pre>{@code
 * Transform transform = Transform.of(TransformKind.REAL, 384).batched(1000, BatchLayout.OUTERMOST);
 * try (TransformPlan forward = transform.plan();
 *         TransformPlan backward = transform.inverse().plan()) {
 *     double[] spectra = forward.execute(values);
 *     double[] scaled = backward.execute(spectra); // transform.roundTripFactor() times the values
 * }
 * }</pre>
 *
 * <p>Arrays are row-major, and a complex number is a (real, imaginary) pair of doubles or floats. {@link TransformKind} gives the
 * sums.
 */
public final class Transform {
    private static final int MAX_RANK = 3;
    private static final int MAX_ARRAY_LENGTH = Integer.MAX_VALUE - 16;

    private final TransformKind kind;

    private final TransformProblem problem;
    private final boolean normalised;
    private final int inputLength;
    private final int outputLength;

    private Transform(
            TransformKind kind,
            int[] shape,
            int members,
            BatchLayout layout,
            boolean forward,
            int idleAxes,
            boolean normalised) {
        this.normalised = normalised;
        this.kind = Objects.requireNonNull(kind, "kind");
        Objects.requireNonNull(layout, "layout");
        SumKind sum = (forward ? kind : kind.inverse()).sum();
        this.problem = new TransformProblem(sum, shape, members, layout == BatchLayout.INNERMOST, forward, idleAxes);
        double spectrum = problem.length(true);
        if (spectrum > MAX_ARRAY_LENGTH) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "%d transforms of shape %s hold %.3g numbers, more than the %d of one array; split the batch or"
                            + " reduce the shape",
                    members,
                    Arrays.toString(shape),
                    spectrum,
                    MAX_ARRAY_LENGTH));
        }
        this.inputLength = problem.inputLength();
        this.outputLength = problem.outputLength();
    }

    /**
     * Describes one forward transform.
     *
     * @param shape the number of values along each axis, slowest first; any lengths work, primes included
     * @throws InvalidInputException if there are not one to three axes, an axis is too short, or the data would not fit
     *     in an array
     */
    public static Transform of(TransformKind kind, int... shape) {
        int[] lengths = shape.clone();
        if (lengths.length < 1 || lengths.length > MAX_RANK) {
            throw new InvalidInputException("a transform has 1 to " + MAX_RANK + " axes, not " + lengths.length);
        }
        int shortest = kind == TransformKind.COSINE_I ? 2 : 1;
        for (int length : lengths) {
            if (length < shortest) {
                throw new InvalidInputException("a " + kind + " transform needs a length of at least " + shortest
                        + " on every axis, but the shape is " + Arrays.toString(lengths));
            }
        }
        return new Transform(kind, lengths, 1, BatchLayout.OUTERMOST, true, 0, false);
    }

    /** Returns this transform applied to each of {@code members} arrays, in place of any earlier batch. */
    public Transform batched(int members, BatchLayout layout) {
        if (members < 1) {
            throw new InvalidInputException("a batch needs at least one member, not " + members);
        }
        return new Transform(kind, shape(), members, layout, isForward(), problem.idleAxes(), normalised);
    }

    /**
     * Returns this transform along some of its axes only, in place of any earlier choice. A {@link TransformKind#REAL}
     * transform keeps half of the spectrum on the highest of them.
     *
     * @param axes indices into {@link #shape()}, in any order
     * @throws InvalidInputException if there is none, or one is repeated or is not an axis
     */
    public Transform along(int... axes) {
        int rank = problem.shape().length;
        if (axes.length == 0) {
            throw new InvalidInputException("a transform needs at least one axis to go along");
        }
        int idle = (1 << rank) - 1;
        for (int axis : axes) {
            if (axis < 0 || axis >= rank) {
                throw new InvalidInputException("the shape " + Arrays.toString(shape()) + " has no axis " + axis
                        + "; axes count from 0 to " + (rank - 1));
            }
            if ((idle >> axis & 1) == 0) {
                throw new InvalidInputException("axis " + axis + " is named twice in " + Arrays.toString(axes));
            }
            idle -= 1 << axis;
        }
        return new Transform(kind, shape(), members(), layout(), isForward(), idle, normalised);
    }

    /**
     * Returns this transform with its backward direction scaled so that it undoes the forward one, whose sums stay as they
     * are. That is the convention of NumPy. It may be asked for before or after {@link #inverse()}.
     */
    public Transform normalised() {
        return new Transform(kind, shape(), members(), layout(), isForward(), problem.idleAxes(), true);
    }

    /** Returns the transform in the other direction, which undoes this one up to {@link #roundTripFactor()}. */
    public Transform inverse() {
        return new Transform(kind, shape(), members(), layout(), !isForward(), problem.idleAxes(), normalised);
    }

    /** Plans the transform quickly. A plan that is executed again and again moves to vector code, with the same bits. */
    public TransformPlan plan() {
        return plan(FftBackend.AUTO);
    }

    /** Plans the transform quickly, with one back end. */
    public TransformPlan plan(FftBackend backend) {
        return plan(backend, PlanningEffort.QUICK);
    }

    /**
     * Plans the transform. Any number of threads may plan at once.
     *
     * @throws InvalidInputException if the back end is not available, or its buffers would not fit in memory
     */
    public TransformPlan plan(FftBackend backend, PlanningEffort effort) {
        boolean measured = Objects.requireNonNull(effort, "effort") == PlanningEffort.MEASURE;
        LineEngine fftw = measured ? LineEngine.FFTW_MEASURED : LineEngine.FFTW;
        LineEngine engine = switch (backend) {
            case FFTW -> fftw;
            case JAVA -> LineEngine.JAVA_VECTOR;
            case AUTO -> LineEngine.preferred(fftw);
        };
        return new TransformPlan(this, backend, engine.transform(problem, factor()));
    }

    /** Plans the transform of floats. */
    TransformKernel singleKernel() {
        return LineEngine.singleTransform(problem, factor());
    }

    private double factor() {
        return normalised && !isForward() ? 1 / periods() : 1;
    }

    /** Returns the kind that was asked for, whatever the direction. */
    public TransformKind kind() {
        return kind;
    }

    /** Returns the number of values along each axis, slowest first. */
    public int[] shape() {
        return problem.shape().clone();
    }

    /** Returns the number of transforms in the batch. */
    public int members() {
        return problem.members();
    }

    /** Returns where the members of the batch lie. */
    public BatchLayout layout() {
        return problem.interleaved() ? BatchLayout.INNERMOST : BatchLayout.OUTERMOST;
    }

    /** Returns whether the transform goes from values to a spectrum. */
    public boolean isForward() {
        return problem.forward();
    }

    /** Returns the number of doubles, or of floats, that one execution reads. */
    public int inputLength() {
        return inputLength;
    }

    /** Returns the number of doubles, or of floats, that one execution writes. */
    public int outputLength() {
        return outputLength;
    }

    /** Returns the factor by which this transform followed by its inverse multiplies the values. */
    public double roundTripFactor() {
        return normalised ? 1 : periods();
    }

    private double periods() {
        double factor = 1;
        for (int axis : problem.axes()) {
            factor *= (double) kind.period(problem.shape()[axis]);
        }
        return factor;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Transform that
                && kind == that.kind
                && Arrays.equals(shape(), that.shape())
                && members() == that.members()
                && layout() == that.layout()
                && isForward() == that.isForward()
                && problem.idleAxes() == that.problem.idleAxes()
                && normalised == that.normalised;
    }

    @Override
    public int hashCode() {
        return Objects.hash(
                kind, Arrays.hashCode(shape()), members(), layout(), isForward(), problem.idleAxes(), normalised);
    }

    @Override
    public String toString() {
        return normalised ? "normalised " + problem.describe(kind) : problem.describe(kind);
    }
}

package dev.lobatto.fft.lines;

import java.util.Arrays;

/**
 * A batch of transforms as a back end sees it. Nothing is checked here, and the shape must not be changed.
 *
 * @param kind the sum that is taken; a cosine or sine sum is the same whatever {@code forward} says
 * @param shape the number of values along each axis, slowest first
 * @param interleaved whether the members are the fastest index, and not the slowest
 * @param idleAxes a bit for each axis along which nothing is summed; at least one axis is not idle
 */
public record TransformProblem(
        SumKind kind, int[] shape, int members, boolean interleaved, boolean forward, int idleAxes) {
    /** Describes transforms over all axes. */
    public TransformProblem(SumKind kind, int[] shape, int members, boolean interleaved, boolean forward) {
        this(kind, shape, members, interleaved, forward, 0);
    }

    /** Describes transforms of contiguous lines that lie one after another. */
    public static TransformProblem ofLines(SumKind kind, int length, int lines, boolean forward) {
        return new TransformProblem(kind, new int[] {length}, lines, false, forward);
    }

    public TransformProblem batched(int count, boolean interleave) {
        return new TransformProblem(kind, shape, count, interleave, forward, idleAxes);
    }

    /** Returns the axes along which sums are taken, in rising order. */
    public int[] axes() {
        int[] axes = new int[shape.length - Integer.bitCount(idleAxes)];
        for (int axis = 0, next = 0; axis < shape.length; axis++) {
            if (!isIdle(axis)) {
                axes[next++] = axis;
            }
        }
        return axes;
    }

    public boolean isIdle(int axis) {
        return (idleAxes >> axis & 1) != 0;
    }

    /** Returns whether an axis keeps half of its spectrum: the last that is not idle, for real values. */
    public boolean isHalved(int axis) {
        int[] axes = axes();
        return isHermitian() && axis == axes[axes.length - 1];
    }

    public boolean isComplex() {
        return kind.equals(SumKind.Exponential.COMPLEX);
    }

    /** Returns whether real values meet half of a complex spectrum. */
    public boolean isHermitian() {
        return kind.equals(SumKind.Exponential.REAL);
    }

    /** Returns the number of entries of the spectrum along an axis. */
    public int modes(int axis) {
        return isHalved(axis) ? shape[axis] / 2 + 1 : shape[axis];
    }

    /** Returns the doubles in one entry of the spectrum, or of the values. */
    public int width(boolean spectrum) {
        return isComplex() || (spectrum && isHermitian()) ? 2 : 1;
    }

    /** Returns the doubles in all spectra, or in all values, which may be more than an array holds. */
    public double length(boolean spectrum) {
        double length = (double) members * width(spectrum);
        for (int axis = 0; axis < shape.length; axis++) {
            length *= spectrum ? modes(axis) : shape[axis];
        }
        return length;
    }

    public int inputLength() {
        return (int) length(!forward);
    }

    public int outputLength() {
        return (int) length(forward);
    }

    /** Returns the transform in words, with the name by which the reader knows its kind. */
    public String describe(Object kindName) {
        String one = (forward ? "forward " : "backward ") + kindName + " transform of shape " + Arrays.toString(shape)
                + (idleAxes == 0 ? "" : " along the axes " + Arrays.toString(axes()));
        return members == 1 ? one : one + ", " + members + " members " + (interleaved ? "innermost" : "outermost");
    }

    @Override
    public String toString() {
        return describe(kind);
    }
}

package dev.lobatto.fft.lines;

import java.util.Arrays;

/**
 * A batch of transforms as a back end sees it. Nothing is checked here, and the shape must not be changed.
 *
 * @param kind the sum that is taken; a cosine or sine sum is the same whatever {@code forward} says
 * @param shape the number of values along each axis, slowest first
 * @param interleaved whether the members are the fastest index, and not the slowest
 */
public record TransformProblem(SumKind kind, int[] shape, int members, boolean interleaved, boolean forward) {
    /** Describes transforms of contiguous lines that lie one after another. */
    public static TransformProblem ofLines(SumKind kind, int length, int lines, boolean forward) {
        return new TransformProblem(kind, new int[] {length}, lines, false, forward);
    }

    public TransformProblem batched(int count, boolean interleave) {
        return new TransformProblem(kind, shape, count, interleave, forward);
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
        return isHermitian() && axis == shape.length - 1 ? shape[axis] / 2 + 1 : shape[axis];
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
        String one = (forward ? "forward " : "backward ") + kindName + " transform of shape " + Arrays.toString(shape);
        return members == 1 ? one : one + ", " + members + " members " + (interleaved ? "innermost" : "outermost");
    }

    @Override
    public String toString() {
        return describe(kind);
    }
}

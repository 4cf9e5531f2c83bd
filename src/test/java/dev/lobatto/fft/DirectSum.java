package dev.lobatto.fft;

import java.util.function.IntToDoubleFunction;

/** Single outputs of a transform by the sums that define it, sharing no code with the back ends. */
final class DirectSum {
    private final Transform transform;
    private final TransformKind kind;
    private final int[] shape = {1, 1, 1};
    private final int[] inShape;
    private final int[] outShape;
    private final int firstAxis;
    private final int inWidth;
    private final int outWidth;
    private final double[][] cosines = new double[3][];

    DirectSum(Transform transform) {
        this.transform = transform;
        kind = transform.isForward() ? transform.kind() : transform.kind().inverse();
        firstAxis = 3 - transform.shape().length;
        System.arraycopy(transform.shape(), 0, shape, firstAxis, 3 - firstAxis);
        int[] modes = {shape[0], shape[1], kind == TransformKind.REAL ? shape[2] / 2 + 1 : shape[2]};
        inShape = transform.isForward() ? shape : modes;
        outShape = transform.isForward() ? modes : shape;
        inWidth = transform.inputLength() / transform.members() / count(inShape);
        outWidth = transform.outputLength() / transform.members() / count(outShape);
        for (int axis = firstAxis; axis < 3; axis++) {
            int n = shape[axis];
            int intervals = kind == TransformKind.COSINE_I ? n - 1 : kind == TransformKind.SINE_I ? n + 1 : n;
            cosines[axis] = new double[8 * intervals];
            for (int i = 0; i < 8 * intervals; i++) {
                cosines[axis][i] = Math.cos(Math.PI * Math.min(i, 8 * intervals - i) / (4 * intervals));
            }
        }
    }

    /** Returns the function from an index of the output to its value. */
    IntToDoubleFunction of(double[] input) {
        return index -> entry(input, index);
    }

    private double entry(double[] input, int index) {
        boolean outermost = transform.layout() == BatchLayout.OUTERMOST;
        int element = index / outWidth;
        int member = outermost ? element / count(outShape) : element % transform.members();
        int k = outermost ? element % count(outShape) : element / transform.members();
        double sum = 0;
        for (int j = 0; j < count(inShape); j++) {
            int at = inWidth * (outermost ? member * count(inShape) + j : j * transform.members() + member);
            double re = input[at];
            double im = inWidth == 2 ? input[at + 1] : 0;
            for (int axis = 2, js = j, ks = k; axis >= firstAxis; js /= inShape[axis], ks /= outShape[axis], axis--) {
                double c = real(axis, js % inShape[axis], ks % outShape[axis]);
                double s = imaginary(axis, js % inShape[axis], ks % outShape[axis]);
                double rotated = re * c - im * s;
                im = re * s + im * c;
                re = rotated;
            }
            int last = j % inShape[2];
            boolean hasConjugate = kind == TransformKind.REAL && !transform.isForward() && 2 * last % shape[2] != 0;
            sum += (hasConjugate ? 2 : 1) * (index % outWidth == 0 ? re : im);
        }
        return sum;
    }

    private double real(int axis, long j, long k) {
        int last = shape[axis] - 1;
        return switch (kind) {
            case COMPLEX, REAL -> cos(axis, 8 * j * k);
            case COSINE_I -> (j == 0 || j == last ? 1 : 2) * cos(axis, 4 * j * k);
            case COSINE_II -> 2 * cos(axis, (2 * j + 1) * 2 * k);
            case COSINE_III -> (j == 0 ? 1 : 2) * cos(axis, 2 * j * (2 * k + 1));
            case COSINE_IV -> 2 * cos(axis, (2 * j + 1) * (2 * k + 1));
            case SINE_I -> 2 * sin(axis, 4 * (j + 1) * (k + 1));
            case SINE_II -> 2 * sin(axis, (2 * j + 1) * 2 * (k + 1));
            case SINE_III -> (j == last ? 1 : 2) * sin(axis, 2 * (j + 1) * (2 * k + 1));
            case SINE_IV -> 2 * sin(axis, (2 * j + 1) * (2 * k + 1));
        };
    }

    private double imaginary(int axis, long j, long k) {
        boolean fourier = kind == TransformKind.COMPLEX || kind == TransformKind.REAL;
        return fourier ? (transform.isForward() ? -1 : 1) * sin(axis, 8 * j * k) : 0;
    }

    /** Angles count in units of pi over four times the number of intervals. */
    private double cos(int axis, long angle) {
        return cosines[axis][(int) (angle % cosines[axis].length)];
    }

    private double sin(int axis, long angle) {
        return cos(axis, angle + cosines[axis].length / 4 * 3L);
    }

    private static int count(int[] shape) {
        return shape[0] * shape[1] * shape[2];
    }
}

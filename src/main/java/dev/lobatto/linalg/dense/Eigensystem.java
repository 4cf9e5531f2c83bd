package dev.lobatto.linalg.dense;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.lobatto.ffi.Lapack;
import dev.lobatto.ffi.lapack.lapack_h;
import java.lang.foreign.MemorySegment;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The solutions of {@code A v = lambda v}, by LAPACK's QR iteration, in no special order. Of a real problem's conjugate
 * pair, the member above the axis comes first.
 *
 * <p>Matrices are row-major and are not changed. The factories throw {@code SolveFailedException} if an entry is not
 * finite or the iteration does not converge.
 *
 * @param real the real parts of the eigenvalues
 * @param imaginary their imaginary parts
 * @param vectorsReal the real parts of the right eigenvectors, vector k in {@code [k n, (k+1) n)}, each of Euclidean
 *     length 1; empty if they were not asked for
 * @param vectorsImaginary their imaginary parts
 */
public record Eigensystem(double[] real, double[] imaginary, double[] vectorsReal, double[] vectorsImaginary) {
    static final String TASK = "finding the eigenvalues of a matrix";

    /** Solves the problem of a real matrix. */
    public static Eigensystem ofReal(double[] a, int n, boolean vectors) {
        if (!Lapack.available()) {
            return JavaLapack.eigensystem(a, n, vectors);
        }
        try (FortranCall call = new FortranCall(TASK, n, 2.0 * n * n)) {
            Arguments with = new Arguments(call, n, vectors, 1);
            MemorySegment matrix = call.matrix(a, n);
            MemorySegment real = call.doubles(n);
            MemorySegment imaginary = call.doubles(n);
            call.run(
                    1,
                    (work, length) -> lapack_h.dgeev_(
                            with.no,
                            with.job,
                            with.order,
                            matrix,
                            with.stride,
                            real,
                            imaginary,
                            with.left,
                            with.stride,
                            with.right,
                            with.stride,
                            work,
                            length,
                            call.info(),
                            1,
                            1));
            return fromConjugatePairs(real.toArray(JAVA_DOUBLE), imaginary.toArray(JAVA_DOUBLE), with.vectors());
        }
    }

    /** Solves the problem of the complex matrix {@code real + i imaginary}, for which LAPACK must be native. */
    static Eigensystem ofComplex(double[] real, double[] imaginary, int n, boolean vectors) {
        try (FortranCall call = new FortranCall(TASK, n, 4.0 * n * n)) {
            Arguments with = new Arguments(call, n, vectors, 2);
            MemorySegment matrix = call.matrix(real, imaginary, n);
            MemorySegment values = call.doubles(2L * n);
            MemorySegment realWork = call.doubles(2L * n);
            call.run(
                    2,
                    (work, length) -> lapack_h.zgeev_(
                            with.no,
                            with.job,
                            with.order,
                            matrix,
                            with.stride,
                            values,
                            with.left,
                            with.stride,
                            with.right,
                            with.stride,
                            work,
                            length,
                            realWork,
                            call.info(),
                            1,
                            1));
            return fromInterleaved(values.toArray(JAVA_DOUBLE), with.vectors());
        }
    }

    /** Returns the number of eigenvalues. */
    public int order() {
        return real.length;
    }

    /** Returns the indices of the eigenvalues by falling magnitude; conjugate pairs stay together. */
    public int[] largestFirst() {
        return IntStream.range(0, order())
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -Math.hypot(real[k], imaginary[k])))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Returns entry i of vector k of a real problem in real form: a conjugate pair gives its real and imaginary parts. */
    public double realForm(int k, int i) {
        return (imaginary[k] < 0 ? vectorsImaginary : vectorsReal)[k * order() + i];
    }

    /** What both drivers have in common. Left eigenvectors are never asked for. */
    private static final class Arguments {
        final MemorySegment no;
        final MemorySegment job;
        final MemorySegment order;
        final MemorySegment stride;
        final MemorySegment left;
        final MemorySegment right;

        Arguments(FortranCall call, int n, boolean vectors, int width) {
            no = call.letter('N');
            job = call.letter(vectors ? 'V' : 'N');
            order = call.integer(n);
            stride = call.integer(Math.max(n, 1));
            left = call.doubles(width);
            right = call.doubles(vectors ? (long) width * n * n : 0);
        }

        double[] vectors() {
            return right.toArray(JAVA_DOUBLE);
        }
    }

    /** The real driver keeps the real and imaginary parts of a pair's first vector in consecutive columns. */
    static Eigensystem fromConjugatePairs(double[] real, double[] imaginary, double[] columns) {
        int n = real.length;
        double[] imaginaryParts = new double[columns.length];
        for (int k = 0; k < n - 1 && columns.length > 0; k++) {
            if (imaginary[k] > 0) {
                for (int i = k * n; i < (k + 1) * n; i++) {
                    imaginaryParts[i] = columns[i + n];
                    imaginaryParts[i + n] = -columns[i + n];
                    columns[i + n] = columns[i];
                }
            }
        }
        return new Eigensystem(real, imaginary, columns, imaginaryParts);
    }

    private static Eigensystem fromInterleaved(double[] values, double[] vectors) {
        return new Eigensystem(part(values, 0), part(values, 1), part(vectors, 0), part(vectors, 1));
    }

    private static double[] part(double[] pairs, int which) {
        double[] part = new double[pairs.length / 2];
        for (int i = 0; i < part.length; i++) {
            part[i] = pairs[2 * i + which];
        }
        return part;
    }
}

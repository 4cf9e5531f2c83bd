package dev.lobatto.linalg.dense;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.lobatto.ffi.Lapack;
import dev.lobatto.ffi.lapack.lapack_h;
import java.lang.foreign.MemorySegment;

/**
 * The thin decomposition {@code A = sum s_k u_k v_k^T} of a real matrix, with as many terms as its shorter side, by
 * LAPACK's divide and conquer. It fails as {@link Eigensystem} does.
 *
 * @param values the s_k, descending
 * @param right the v_k, as the columns of a row-major matrix
 */
public record SingularValues(double[] values, double[] right) {
    static final String TASK = "finding the singular values of a matrix";

    /** Decomposes a row-major matrix, which is not changed. */
    public static SingularValues of(double[] a, int rows, int columns) {
        if (!Lapack.available()) {
            return JavaLapack.singularValues(a, rows, columns);
        }
        int terms = Math.min(rows, columns);
        double doubles = 2.0 * rows * columns + 5.0 * terms * terms;
        try (FortranCall call = new FortranCall(TASK, terms, doubles)) {
            MemorySegment matrix = call.copy(Matrices.transpose(a, rows, columns));
            MemorySegment values = call.doubles(terms);
            MemorySegment u = call.doubles((long) rows * terms);
            MemorySegment vTransposed = call.doubles((long) terms * columns);
            MemorySegment integerWork = call.integers(8L * terms);
            MemorySegment stride = call.integer(Math.max(rows, 1));
            call.run(
                    1,
                    (work, length) -> lapack_h.dgesdd_(
                            call.letter('S'),
                            call.integer(rows),
                            call.integer(columns),
                            matrix,
                            stride,
                            values,
                            u,
                            stride,
                            vTransposed,
                            call.integer(Math.max(terms, 1)),
                            work,
                            length,
                            integerWork,
                            call.info(),
                            1));
            return new SingularValues(values.toArray(JAVA_DOUBLE), vTransposed.toArray(JAVA_DOUBLE));
        }
    }
}

package dev.lobatto.linalg.dense;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.lobatto.ffi.Lapack;
import dev.lobatto.ffi.lapack.lapack_h;
import java.lang.foreign.MemorySegment;

/**
 * The solutions of {@code A v = lambda v} for a real symmetric matrix, by LAPACK's divide and conquer. It fails as
 * {@link Eigensystem} does.
 *
 * @param values the eigenvalues, ascending
 * @param vectors the orthonormal eigenvectors, vector k in {@code [k n, (k+1) n)}; empty if they were not asked for
 */
public record SymmetricEigensystem(double[] values, double[] vectors) {
    static final String TASK = "finding the eigenvalues of a symmetric matrix";

    /** Solves the problem of a row-major matrix, of which the lower triangle counts. */
    public static SymmetricEigensystem of(double[] a, int n, boolean vectors) {
        if (!Lapack.available()) {
            return JavaLapack.symmetricEigensystem(a, n, vectors);
        }
        try (FortranCall call = new FortranCall(TASK, n, 3.0 * n * n)) {
            MemorySegment matrix = call.matrix(a, n);
            MemorySegment values = call.doubles(n);
            int integerLength = 3 + 5 * n;
            MemorySegment integerWork = call.integers(integerLength);
            call.run(
                    1,
                    (work, length) -> lapack_h.dsyevd_(
                            call.letter(vectors ? 'V' : 'N'),
                            call.letter('L'),
                            call.integer(n),
                            matrix,
                            call.integer(Math.max(n, 1)),
                            values,
                            work,
                            length,
                            integerWork,
                            call.integer(integerLength),
                            call.info(),
                            1,
                            1));
            return new SymmetricEigensystem(
                    values.toArray(JAVA_DOUBLE), vectors ? matrix.toArray(JAVA_DOUBLE) : new double[0]);
        }
    }
}

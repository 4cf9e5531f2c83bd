package dev.lobatto.linalg.dense;

import dev.lobatto.numerics.Memory;
import java.lang.foreign.MemorySegment;
import org.netlib.lapack.Dgbtrf;
import org.netlib.lapack.Dgbtrs;
import org.netlib.lapack.Dgeev;
import org.netlib.lapack.Dgesdd;
import org.netlib.lapack.Dlamch;
import org.netlib.lapack.Dsyevd;
import org.netlib.util.intW;

/**
 * Netlib's translation of LAPACK into Java, which stands in where no native library is loaded. It has the real routines
 * only; complex matrices have {@link ComplexLu} and {@link QrIteration}. Each array is followed by its offset.
 */
final class JavaLapack {
    static {
        // It measures the arithmetic at its first call, in static fields, and two threads that do so at once may loop.
        Dlamch.dlamch("E");
    }

    private JavaLapack() {}

    /** A routine whose workspace is sized by a first call. */
    private interface WithWorkspace {
        void call(double[] work, int length, intW info);
    }

    /** Does the work of {@link Eigensystem#ofReal}. */
    static Eigensystem eigensystem(double[] a, int n, boolean vectors) {
        String purpose = FortranCall.purpose(Eigensystem.TASK, n);
        double[] matrix = columns(a, n, n, 3.0 * n * n, purpose);
        double[] real = new double[n];
        double[] imaginary = new double[n];
        double[] right = new double[vectors ? n * n : 0];
        String job = vectors ? "V" : "N";
        int stride = Math.max(n, 1);
        // The exchanges of blocks and the back substitution keep their scratch in static arrays.
        synchronized (JavaLapack.class) {
            run(
                    purpose,
                    (work, length, info) -> Dgeev.dgeev(
                            "N",
                            job,
                            n,
                            matrix,
                            0,
                            stride,
                            real,
                            0,
                            imaginary,
                            0,
                            new double[1],
                            0,
                            1,
                            right,
                            0,
                            stride,
                            work,
                            0,
                            length,
                            info));
        }
        return Eigensystem.fromConjugatePairs(real, imaginary, right);
    }

    /** Does the work of {@link SymmetricEigensystem#of}. */
    static SymmetricEigensystem symmetricEigensystem(double[] a, int n, boolean vectors) {
        String purpose = FortranCall.purpose(SymmetricEigensystem.TASK, n);
        double[] matrix = columns(a, n, n, 3.0 * n * n, purpose);
        double[] values = new double[n];
        int[] integers = new int[3 + 5 * n];
        run(
                purpose,
                (work, length, info) -> Dsyevd.dsyevd(
                        vectors ? "V" : "N",
                        "L",
                        n,
                        matrix,
                        0,
                        Math.max(n, 1),
                        values,
                        0,
                        work,
                        0,
                        length,
                        integers,
                        0,
                        integers.length,
                        info));
        return new SymmetricEigensystem(values, vectors ? matrix : new double[0]);
    }

    /** Does the work of {@link SingularValues#of}. */
    static SingularValues singularValues(double[] a, int rows, int columns) {
        int terms = Math.min(rows, columns);
        String purpose = FortranCall.purpose(SingularValues.TASK, terms);
        double[] matrix = columns(a, rows, columns, 2.0 * rows * columns + 5.0 * terms * terms, purpose);
        double[] values = new double[terms];
        double[] left = new double[rows * terms];
        double[] right = new double[terms * columns];
        int[] integers = new int[8 * terms];
        int stride = Math.max(rows, 1);
        run(
                purpose,
                (work, length, info) -> Dgesdd.dgesdd(
                        "S",
                        rows,
                        columns,
                        matrix,
                        0,
                        stride,
                        values,
                        0,
                        left,
                        0,
                        stride,
                        right,
                        0,
                        Math.max(terms, 1),
                        work,
                        0,
                        length,
                        integers,
                        0,
                        info));
        return new SingularValues(values, right);
    }

    /** A band matrix in LAPACK's storage, with room for the fill of its factors. */
    static final class Band implements WideBandLu.Routines {
        private final double[] entries;
        private final int n;
        private final int lower;
        private final int upper;
        private final int height;
        private final int[] pivots;
        private final intW info = new intW(0);

        Band(int n, int lower, int upper, int height, String purpose) {
            requireRoom((double) height * n, purpose);
            this.n = n;
            this.lower = lower;
            this.upper = upper;
            this.height = height;
            entries = new double[height * n];
            pivots = new int[n];
        }

        @Override
        public MemorySegment band() {
            return MemorySegment.ofArray(entries);
        }

        @Override
        public void factor() {
            Dgbtrf.dgbtrf(n, n, lower, upper, entries, 0, height, pivots, 0, info);
        }

        @Override
        public void solve(double[] b) {
            Dgbtrs.dgbtrs("N", n, lower, upper, 1, entries, 0, height, pivots, 0, b, 0, Math.max(n, 1), info);
        }

        @Override
        public void close() {}
    }

    /** Copies a row-major matrix in column-major order, if the heap holds the {@code doubles} of the whole task. */
    private static double[] columns(double[] a, int rows, int columns, double doubles, String purpose) {
        requireRoom(doubles, purpose);
        return FortranCall.finite(Matrices.transpose(a, rows, columns), purpose);
    }

    private static void requireRoom(double doubles, String purpose) {
        Memory.requireArray(doubles);
        Memory.require(Double.BYTES * doubles, purpose);
    }

    private static void run(String purpose, WithWorkspace routine) {
        intW info = new intW(0);
        double[] best = new double[1];
        routine.call(best, -1, info);
        FortranCall.requireSuccess(info.val, purpose);
        int length = (int) Math.max(1, best[0]);
        routine.call(new double[length], length, info);
        FortranCall.requireSuccess(info.val, purpose);
    }
}

package dev.lobatto.ffi.lapack;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.lobatto.ffi.link.Downcalls;
import dev.lobatto.ffi.link.Library;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/**
 * The routines of {@code native/lapack.h}, under the names that jextract gives them. Fortran takes every argument by
 * address, and then the length of each character argument by value. Each routine is linked at its first call, which must
 * follow {@code Lapack.available}.
 */
public final class lapack_h {
    private lapack_h() {}

    private static final class Dgemm {
        static final FunctionDescriptor TYPE = FunctionDescriptor.ofVoid(
                ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS,
                ADDRESS, ADDRESS, JAVA_LONG, JAVA_LONG);
        static final MethodHandle HANDLE = Library.LAPACK.link("dgemm_", TYPE);
    }

    public static FunctionDescriptor dgemm_$descriptor() {
        return Dgemm.TYPE;
    }

    public static void dgemm_(
            MemorySegment transa,
            MemorySegment transb,
            MemorySegment m,
            MemorySegment n,
            MemorySegment k,
            MemorySegment alpha,
            MemorySegment a,
            MemorySegment lda,
            MemorySegment b,
            MemorySegment ldb,
            MemorySegment beta,
            MemorySegment c,
            MemorySegment ldc,
            long transaLength,
            long transbLength) {
        try {
            Dgemm.HANDLE.invokeExact(
                    transa, transb, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc, transaLength, transbLength);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class Dgetrf {
        static final FunctionDescriptor TYPE =
                FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS);
        static final MethodHandle HANDLE = Library.LAPACK.link("dgetrf_", TYPE);
    }

    public static FunctionDescriptor dgetrf_$descriptor() {
        return Dgetrf.TYPE;
    }

    public static void dgetrf_(
            MemorySegment m,
            MemorySegment n,
            MemorySegment a,
            MemorySegment lda,
            MemorySegment ipiv,
            MemorySegment info) {
        try {
            Dgetrf.HANDLE.invokeExact(m, n, a, lda, ipiv, info);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class Zgetrf {
        static final FunctionDescriptor TYPE =
                FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS);
        static final MethodHandle HANDLE = Library.LAPACK.link("zgetrf_", TYPE);
    }

    public static FunctionDescriptor zgetrf_$descriptor() {
        return Zgetrf.TYPE;
    }

    public static void zgetrf_(
            MemorySegment m,
            MemorySegment n,
            MemorySegment a,
            MemorySegment lda,
            MemorySegment ipiv,
            MemorySegment info) {
        try {
            Zgetrf.HANDLE.invokeExact(m, n, a, lda, ipiv, info);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class Dgbtrf {
        static final FunctionDescriptor TYPE =
                FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS);
        static final MethodHandle HANDLE = Library.LAPACK.link("dgbtrf_", TYPE);
    }

    public static FunctionDescriptor dgbtrf_$descriptor() {
        return Dgbtrf.TYPE;
    }

    public static void dgbtrf_(
            MemorySegment m,
            MemorySegment n,
            MemorySegment kl,
            MemorySegment ku,
            MemorySegment ab,
            MemorySegment ldab,
            MemorySegment ipiv,
            MemorySegment info) {
        try {
            Dgbtrf.HANDLE.invokeExact(m, n, kl, ku, ab, ldab, ipiv, info);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class Dgbtrs {
        static final FunctionDescriptor TYPE = FunctionDescriptor.ofVoid(
                ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS,
                JAVA_LONG);
        static final MethodHandle HANDLE = Library.LAPACK.link("dgbtrs_", TYPE);
    }

    public static FunctionDescriptor dgbtrs_$descriptor() {
        return Dgbtrs.TYPE;
    }

    public static void dgbtrs_(
            MemorySegment trans,
            MemorySegment n,
            MemorySegment kl,
            MemorySegment ku,
            MemorySegment nrhs,
            MemorySegment ab,
            MemorySegment ldab,
            MemorySegment ipiv,
            MemorySegment b,
            MemorySegment ldb,
            MemorySegment info,
            long transLength) {
        try {
            Dgbtrs.HANDLE.invokeExact(trans, n, kl, ku, nrhs, ab, ldab, ipiv, b, ldb, info, transLength);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class Dgeev {
        static final FunctionDescriptor TYPE = FunctionDescriptor.ofVoid(
                ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS,
                ADDRESS, ADDRESS, ADDRESS, JAVA_LONG, JAVA_LONG);
        static final MethodHandle HANDLE = Library.LAPACK.link("dgeev_", TYPE);
    }

    public static FunctionDescriptor dgeev_$descriptor() {
        return Dgeev.TYPE;
    }

    public static void dgeev_(
            MemorySegment jobvl,
            MemorySegment jobvr,
            MemorySegment n,
            MemorySegment a,
            MemorySegment lda,
            MemorySegment wr,
            MemorySegment wi,
            MemorySegment vl,
            MemorySegment ldvl,
            MemorySegment vr,
            MemorySegment ldvr,
            MemorySegment work,
            MemorySegment lwork,
            MemorySegment info,
            long jobvlLength,
            long jobvrLength) {
        try {
            Dgeev.HANDLE.invokeExact(
                    jobvl, jobvr, n, a, lda, wr, wi, vl, ldvl, vr, ldvr, work, lwork, info, jobvlLength, jobvrLength);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class Zgeev {
        static final FunctionDescriptor TYPE = FunctionDescriptor.ofVoid(
                ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS,
                ADDRESS, ADDRESS, ADDRESS, JAVA_LONG, JAVA_LONG);
        static final MethodHandle HANDLE = Library.LAPACK.link("zgeev_", TYPE);
    }

    public static FunctionDescriptor zgeev_$descriptor() {
        return Zgeev.TYPE;
    }

    public static void zgeev_(
            MemorySegment jobvl,
            MemorySegment jobvr,
            MemorySegment n,
            MemorySegment a,
            MemorySegment lda,
            MemorySegment w,
            MemorySegment vl,
            MemorySegment ldvl,
            MemorySegment vr,
            MemorySegment ldvr,
            MemorySegment work,
            MemorySegment lwork,
            MemorySegment rwork,
            MemorySegment info,
            long jobvlLength,
            long jobvrLength) {
        try {
            Zgeev.HANDLE.invokeExact(
                    jobvl, jobvr, n, a, lda, w, vl, ldvl, vr, ldvr, work, lwork, rwork, info, jobvlLength, jobvrLength);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class Dsyevd {
        static final FunctionDescriptor TYPE = FunctionDescriptor.ofVoid(
                ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS,
                JAVA_LONG, JAVA_LONG);
        static final MethodHandle HANDLE = Library.LAPACK.link("dsyevd_", TYPE);
    }

    public static FunctionDescriptor dsyevd_$descriptor() {
        return Dsyevd.TYPE;
    }

    public static void dsyevd_(
            MemorySegment jobz,
            MemorySegment uplo,
            MemorySegment n,
            MemorySegment a,
            MemorySegment lda,
            MemorySegment w,
            MemorySegment work,
            MemorySegment lwork,
            MemorySegment iwork,
            MemorySegment liwork,
            MemorySegment info,
            long jobzLength,
            long uploLength) {
        try {
            Dsyevd.HANDLE.invokeExact(
                    jobz, uplo, n, a, lda, w, work, lwork, iwork, liwork, info, jobzLength, uploLength);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class Dgesdd {
        static final FunctionDescriptor TYPE = FunctionDescriptor.ofVoid(
                ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS,
                ADDRESS, ADDRESS, ADDRESS, JAVA_LONG);
        static final MethodHandle HANDLE = Library.LAPACK.link("dgesdd_", TYPE);
    }

    public static FunctionDescriptor dgesdd_$descriptor() {
        return Dgesdd.TYPE;
    }

    public static void dgesdd_(
            MemorySegment jobz,
            MemorySegment m,
            MemorySegment n,
            MemorySegment a,
            MemorySegment lda,
            MemorySegment s,
            MemorySegment u,
            MemorySegment ldu,
            MemorySegment vt,
            MemorySegment ldvt,
            MemorySegment work,
            MemorySegment lwork,
            MemorySegment iwork,
            MemorySegment info,
            long jobzLength) {
        try {
            Dgesdd.HANDLE.invokeExact(jobz, m, n, a, lda, s, u, ldu, vt, ldvt, work, lwork, iwork, info, jobzLength);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class SetThreads {
        static final FunctionDescriptor TYPE = FunctionDescriptor.ofVoid(JAVA_INT);
        static final MethodHandle HANDLE = Library.LAPACK.link("openblas_set_num_threads", TYPE);
    }

    public static FunctionDescriptor openblas_set_num_threads$descriptor() {
        return SetThreads.TYPE;
    }

    public static void openblas_set_num_threads(int threads) {
        try {
            SetThreads.HANDLE.invokeExact(threads);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }
}

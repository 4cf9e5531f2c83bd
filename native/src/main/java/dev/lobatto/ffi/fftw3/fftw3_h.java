package dev.lobatto.ffi.fftw3;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.lobatto.ffi.link.Downcalls;
import dev.lobatto.ffi.link.Library;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/**
 * The parts of {@code fftw3.h} that Lobatto calls, under the names that jextract gives them. Each function is linked at
 * its first call, which must follow {@code FftwLibrary.status()}.
 */
public final class fftw3_h {
    private fftw3_h() {}

    public static int FFTW_FORWARD() {
        return -1;
    }

    public static int FFTW_BACKWARD() {
        return 1;
    }

    public static int FFTW_MEASURE() {
        return 0;
    }

    public static int FFTW_DESTROY_INPUT() {
        return 1;
    }

    public static int FFTW_PRESERVE_INPUT() {
        return 1 << 4;
    }

    public static int FFTW_ESTIMATE() {
        return 1 << 6;
    }

    public static int FFTW_WISDOM_ONLY() {
        return 1 << 21;
    }

    public static int FFTW_REDFT00() {
        return 3;
    }

    public static int FFTW_REDFT01() {
        return 4;
    }

    public static int FFTW_REDFT10() {
        return 5;
    }

    public static int FFTW_REDFT11() {
        return 6;
    }

    public static int FFTW_RODFT00() {
        return 7;
    }

    public static int FFTW_RODFT01() {
        return 8;
    }

    public static int FFTW_RODFT10() {
        return 9;
    }

    public static int FFTW_RODFT11() {
        return 10;
    }

    private static final class PlanComplex {
        static final FunctionDescriptor TYPE = FunctionDescriptor.of(
                ADDRESS, JAVA_INT, ADDRESS, JAVA_INT, ADDRESS, ADDRESS, ADDRESS, JAVA_INT, JAVA_INT);
        static final MethodHandle HANDLE = Library.FFTW.link("fftw_plan_guru64_dft", TYPE);
    }

    public static FunctionDescriptor fftw_plan_guru64_dft$descriptor() {
        return PlanComplex.TYPE;
    }

    public static MemorySegment fftw_plan_guru64_dft(
            int rank,
            MemorySegment dims,
            int loopRank,
            MemorySegment loops,
            MemorySegment in,
            MemorySegment out,
            int sign,
            int flags) {
        try {
            return (MemorySegment) PlanComplex.HANDLE.invokeExact(rank, dims, loopRank, loops, in, out, sign, flags);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class PlanRealToComplex {
        static final FunctionDescriptor TYPE =
                FunctionDescriptor.of(ADDRESS, JAVA_INT, ADDRESS, JAVA_INT, ADDRESS, ADDRESS, ADDRESS, JAVA_INT);
        static final MethodHandle HANDLE = Library.FFTW.link("fftw_plan_guru64_dft_r2c", TYPE);
    }

    public static FunctionDescriptor fftw_plan_guru64_dft_r2c$descriptor() {
        return PlanRealToComplex.TYPE;
    }

    public static MemorySegment fftw_plan_guru64_dft_r2c(
            int rank,
            MemorySegment dims,
            int loopRank,
            MemorySegment loops,
            MemorySegment in,
            MemorySegment out,
            int flags) {
        try {
            return (MemorySegment) PlanRealToComplex.HANDLE.invokeExact(rank, dims, loopRank, loops, in, out, flags);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class PlanComplexToReal {
        static final FunctionDescriptor TYPE =
                FunctionDescriptor.of(ADDRESS, JAVA_INT, ADDRESS, JAVA_INT, ADDRESS, ADDRESS, ADDRESS, JAVA_INT);
        static final MethodHandle HANDLE = Library.FFTW.link("fftw_plan_guru64_dft_c2r", TYPE);
    }

    public static FunctionDescriptor fftw_plan_guru64_dft_c2r$descriptor() {
        return PlanComplexToReal.TYPE;
    }

    public static MemorySegment fftw_plan_guru64_dft_c2r(
            int rank,
            MemorySegment dims,
            int loopRank,
            MemorySegment loops,
            MemorySegment in,
            MemorySegment out,
            int flags) {
        try {
            return (MemorySegment) PlanComplexToReal.HANDLE.invokeExact(rank, dims, loopRank, loops, in, out, flags);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class PlanRealToReal {
        static final FunctionDescriptor TYPE = FunctionDescriptor.of(
                ADDRESS, JAVA_INT, ADDRESS, JAVA_INT, ADDRESS, ADDRESS, ADDRESS, ADDRESS, JAVA_INT);
        static final MethodHandle HANDLE = Library.FFTW.link("fftw_plan_guru64_r2r", TYPE);
    }

    public static FunctionDescriptor fftw_plan_guru64_r2r$descriptor() {
        return PlanRealToReal.TYPE;
    }

    public static MemorySegment fftw_plan_guru64_r2r(
            int rank,
            MemorySegment dims,
            int loopRank,
            MemorySegment loops,
            MemorySegment in,
            MemorySegment out,
            MemorySegment kinds,
            int flags) {
        try {
            return (MemorySegment)
                    PlanRealToReal.HANDLE.invokeExact(rank, dims, loopRank, loops, in, out, kinds, flags);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class Execute {
        static final FunctionDescriptor TYPE = FunctionDescriptor.ofVoid(ADDRESS);
        static final MethodHandle HANDLE = Library.FFTW.link("fftw_execute", TYPE);
    }

    public static FunctionDescriptor fftw_execute$descriptor() {
        return Execute.TYPE;
    }

    public static void fftw_execute(MemorySegment plan) {
        try {
            Execute.HANDLE.invokeExact(plan);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class ExecuteComplex {
        static final FunctionDescriptor TYPE = FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, ADDRESS);
        static final MethodHandle HANDLE = Library.FFTW.link("fftw_execute_dft", TYPE);
    }

    public static FunctionDescriptor fftw_execute_dft$descriptor() {
        return ExecuteComplex.TYPE;
    }

    public static void fftw_execute_dft(MemorySegment plan, MemorySegment in, MemorySegment out) {
        try {
            ExecuteComplex.HANDLE.invokeExact(plan, in, out);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class ExecuteRealToComplex {
        static final FunctionDescriptor TYPE = FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, ADDRESS);
        static final MethodHandle HANDLE = Library.FFTW.link("fftw_execute_dft_r2c", TYPE);
    }

    public static FunctionDescriptor fftw_execute_dft_r2c$descriptor() {
        return ExecuteRealToComplex.TYPE;
    }

    public static void fftw_execute_dft_r2c(MemorySegment plan, MemorySegment in, MemorySegment out) {
        try {
            ExecuteRealToComplex.HANDLE.invokeExact(plan, in, out);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class ExecuteComplexToReal {
        static final FunctionDescriptor TYPE = FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, ADDRESS);
        static final MethodHandle HANDLE = Library.FFTW.link("fftw_execute_dft_c2r", TYPE);
    }

    public static FunctionDescriptor fftw_execute_dft_c2r$descriptor() {
        return ExecuteComplexToReal.TYPE;
    }

    public static void fftw_execute_dft_c2r(MemorySegment plan, MemorySegment in, MemorySegment out) {
        try {
            ExecuteComplexToReal.HANDLE.invokeExact(plan, in, out);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class ExecuteRealToReal {
        static final FunctionDescriptor TYPE = FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, ADDRESS);
        static final MethodHandle HANDLE = Library.FFTW.link("fftw_execute_r2r", TYPE);
    }

    public static FunctionDescriptor fftw_execute_r2r$descriptor() {
        return ExecuteRealToReal.TYPE;
    }

    public static void fftw_execute_r2r(MemorySegment plan, MemorySegment in, MemorySegment out) {
        try {
            ExecuteRealToReal.HANDLE.invokeExact(plan, in, out);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class DestroyPlan {
        static final FunctionDescriptor TYPE = FunctionDescriptor.ofVoid(ADDRESS);
        static final MethodHandle HANDLE = Library.FFTW.link("fftw_destroy_plan", TYPE);
    }

    public static FunctionDescriptor fftw_destroy_plan$descriptor() {
        return DestroyPlan.TYPE;
    }

    public static void fftw_destroy_plan(MemorySegment plan) {
        try {
            DestroyPlan.HANDLE.invokeExact(plan);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class SetTimeLimit {
        static final FunctionDescriptor TYPE = FunctionDescriptor.ofVoid(JAVA_DOUBLE);
        static final MethodHandle HANDLE = Library.FFTW.link("fftw_set_timelimit", TYPE);
    }

    public static FunctionDescriptor fftw_set_timelimit$descriptor() {
        return SetTimeLimit.TYPE;
    }

    public static void fftw_set_timelimit(double seconds) {
        try {
            SetTimeLimit.HANDLE.invokeExact(seconds);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class AlignmentOf {
        static final FunctionDescriptor TYPE = FunctionDescriptor.of(JAVA_INT, ADDRESS);
        static final MethodHandle HANDLE = Library.FFTW.link("fftw_alignment_of", TYPE);
    }

    public static FunctionDescriptor fftw_alignment_of$descriptor() {
        return AlignmentOf.TYPE;
    }

    public static int fftw_alignment_of(MemorySegment array) {
        try {
            return (int) AlignmentOf.HANDLE.invokeExact(array);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class Allocate {
        static final FunctionDescriptor TYPE = FunctionDescriptor.of(ADDRESS, JAVA_LONG);
        static final MethodHandle HANDLE = Library.FFTW.link("fftw_malloc", TYPE);
    }

    public static FunctionDescriptor fftw_malloc$descriptor() {
        return Allocate.TYPE;
    }

    public static MemorySegment fftw_malloc(long bytes) {
        try {
            return (MemorySegment) Allocate.HANDLE.invokeExact(bytes);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class Free {
        static final FunctionDescriptor TYPE = FunctionDescriptor.ofVoid(ADDRESS);
        static final MethodHandle HANDLE = Library.FFTW.link("fftw_free", TYPE);
    }

    public static FunctionDescriptor fftw_free$descriptor() {
        return Free.TYPE;
    }

    public static void fftw_free(MemorySegment memory) {
        try {
            Free.HANDLE.invokeExact(memory);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class ExportWisdom {
        static final FunctionDescriptor TYPE = FunctionDescriptor.ofVoid(ADDRESS, ADDRESS);
        static final MethodHandle HANDLE = Library.FFTW.link("fftw_export_wisdom", TYPE);
    }

    public static FunctionDescriptor fftw_export_wisdom$descriptor() {
        return ExportWisdom.TYPE;
    }

    public static void fftw_export_wisdom(MemorySegment writeChar, MemorySegment data) {
        try {
            ExportWisdom.HANDLE.invokeExact(writeChar, data);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class ImportWisdom {
        static final FunctionDescriptor TYPE = FunctionDescriptor.of(JAVA_INT, ADDRESS);
        static final MethodHandle HANDLE = Library.FFTW.link("fftw_import_wisdom_from_string", TYPE);
    }

    public static FunctionDescriptor fftw_import_wisdom_from_string$descriptor() {
        return ImportWisdom.TYPE;
    }

    public static int fftw_import_wisdom_from_string(MemorySegment text) {
        try {
            return (int) ImportWisdom.HANDLE.invokeExact(text);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static final class ForgetWisdom {
        static final FunctionDescriptor TYPE = FunctionDescriptor.ofVoid();
        static final MethodHandle HANDLE = Library.FFTW.link("fftw_forget_wisdom", TYPE);
    }

    public static FunctionDescriptor fftw_forget_wisdom$descriptor() {
        return ForgetWisdom.TYPE;
    }

    public static void fftw_forget_wisdom() {
        try {
            ForgetWisdom.HANDLE.invokeExact();
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }
}

package dev.lobatto.fft.fftw;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.lobatto.ffi.NativeMemory;
import dev.lobatto.ffi.fftw3.fftw3_h;
import dev.lobatto.fft.lines.TransformProblem;
import dev.lobatto.plan.InvalidInputException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.Arrays;

/**
 * One plan of FFTW with its own aligned input and output, for one thread at a time. A plan that is dropped without being
 * closed is released when the garbage collector finds it.
 */
final class FftwPlan {
    private static final int ALIGNMENT = 64;
    private static final double MEASURING_SECONDS = 2;

    /** Tables and buffers for each point of the longest axis. Bluestein's algorithm on a doubled length is the worst. */
    private static final double TABLE_BYTES_PER_POINT = 256;

    private static final Cleaner CLEANER = Cleaner.create();

    private final GuruProblem problem;
    final MemorySegment input;
    final MemorySegment output;
    private final MemorySegment handle;
    private final Cleaner.Cleanable release;
    private boolean closed;

    @SuppressWarnings("MustBeClosedChecker") // by Release
    FftwPlan(TransformProblem transform, boolean measured) {
        Fftw.require();
        requireMemory(transform);
        problem = new GuruProblem(transform);
        Arena arena = Arena.ofShared();
        try {
            input = arena.allocate((long) Double.BYTES * transform.inputLength(), ALIGNMENT);
            output = arena.allocate((long) Double.BYTES * transform.outputLength(), ALIGNMENT);
            handle = plan(problem, input, output, measured);
        } catch (RuntimeException | Error e) {
            arena.close();
            throw e;
        }
        release = CLEANER.register(this, new Release(handle, arena));
    }

    /** Copies doubles to the start of the input. */
    void load(double[] from, int at, int count) {
        MemorySegment.copy(from, at, input, JAVA_DOUBLE, 0, count);
    }

    /** Copies doubles from the start of the output. */
    void store(double[] to, int at, int count) {
        try {
            MemorySegment.copy(output, JAVA_DOUBLE, 0, to, at, count);
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    /** Transforms the input, which may be lost, into the output. */
    void execute() {
        if (closed) {
            throw new IllegalStateException("the plan is closed");
        }
        try {
            fftw3_h.fftw_execute(handle);
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    /** Transforms between other arrays of the planned sizes: its own, or ones that FFTW can use where they lie. */
    void execute(MemorySegment in, MemorySegment out) {
        try {
            problem.execute(handle, in, out);
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    /** Returns whether FFTW can read an array where it lies and leave it intact. */
    boolean canRead(MemorySegment array) {
        return !problem.destroysInput() && canWrite(array);
    }

    /** Returns whether FFTW can write an array where it lies. Heap arrays move, and a misaligned one kills the JVM. */
    boolean canWrite(MemorySegment array) {
        return array.isNative() && array.address() % Double.BYTES == 0 && fftw3_h.fftw_alignment_of(array) == 0;
    }

    void close() {
        closed = true;
        release.clean();
    }

    private static MemorySegment plan(GuruProblem problem, MemorySegment in, MemorySegment out, boolean measured) {
        MemorySegment plan;
        synchronized (Fftw.PLANNER) {
            plan = measured ? measure(problem, in, out) : problem.plan(in, out, fftw3_h.FFTW_ESTIMATE());
        }
        if (plan.address() == 0) {
            throw new InvalidInputException(
                    "this build of FFTW cannot plan the " + problem.transform() + "; use the Java FFT");
        }
        return plan;
    }

    private static MemorySegment measure(GuruProblem problem, MemorySegment in, MemorySegment out) {
        Wisdom.recall();
        fftw3_h.fftw_set_timelimit(MEASURING_SECONDS);
        MemorySegment plan = problem.plan(in, out, fftw3_h.FFTW_MEASURE() | fftw3_h.FFTW_WISDOM_ONLY());
        if (plan.address() == 0) {
            plan = problem.plan(in, out, fftw3_h.FFTW_MEASURE());
            Wisdom.keep();
        }
        return plan;
    }

    /** FFTW aborts the process when an allocation of its own fails, so the memory is asked for once beforehand. */
    private static void requireMemory(TransformProblem transform) {
        int longest = Arrays.stream(transform.shape()).max().orElseThrow();
        double doubles = (double) transform.inputLength() + transform.outputLength();
        double bytes = Double.BYTES * doubles + TABLE_BYTES_PER_POINT * longest;
        if (bytes > NativeMemory.SMALL_BYTES) {
            String purpose = "FFTW's plan of the " + transform;
            NativeMemory.require(bytes, purpose);
            MemorySegment trial = fftw3_h.fftw_malloc((long) bytes);
            if (trial.address() == 0) {
                throw NativeMemory.refusal(bytes, purpose);
            }
            fftw3_h.fftw_free(trial);
        }
    }

    private record Release(MemorySegment handle, Arena arena) implements Runnable {
        @Override
        public void run() {
            synchronized (Fftw.PLANNER) {
                fftw3_h.fftw_destroy_plan(handle);
            }
            arena.close();
        }
    }
}

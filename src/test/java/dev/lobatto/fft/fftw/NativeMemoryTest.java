package dev.lobatto.fft.fftw;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.fft.FftBackend;
import dev.lobatto.fft.Transform;
import dev.lobatto.fft.TransformKind;
import dev.lobatto.fft.TransformPlan;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Steady;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

@SuppressWarnings("restricted")
class NativeMemoryTest {
    @Test
    void tenThousandClosedPlansHoldNoNativeMemory() throws Throwable {
        // At this prime length every plan has tables of its own, so a plan that is not destroyed shows as well as a
        // buffer.
        Transform transform = Transform.of(TransformKind.COMPLEX, 347);
        List<TransformPlan> keptFromTheCleaner = new ArrayList<>();
        long before = allocatedBytes();
        for (int i = 0; i < 10_000; i++) {
            try (TransformPlan plan = transform.plan(FftBackend.FFTW)) {
                keptFromTheCleaner.add(plan);
            }
        }
        long growth = allocatedBytes() - before;
        assertTrue(growth < 50_000_000, keptFromTheCleaner.size() + " plans left " + growth + " bytes");
    }

    @Test
    void norDoTenThousandPlansOfAProblem() throws Throwable {
        Problem problem = Sketch.of("u", "u - dxx(u) = sin(x)", Basis.fourier(1024))
                .solver(Solver.auto().fft(FftBackend.FFTW))
                .build();
        List<ProblemPlan> keptFromTheCleaner = new ArrayList<>();
        long before = allocatedBytes();
        for (int i = 0; i < 10_000; i++) {
            try (ProblemPlan plan = Lobatto.plan(problem, Steady.state())) {
                // All would fill the heap. One in four, at 32 kB of buffers each, is well above the bound.
                if (i % 4 == 0) {
                    keptFromTheCleaner.add(plan);
                }
            }
        }
        long growth = allocatedBytes() - before;
        assertTrue(growth < 50_000_000, keptFromTheCleaner.size() + " plans left " + growth + " bytes");
    }

    @Test
    void aPlanThatCannotFitIsRefusedBeforeFftwAborts() {
        Transform huge = Transform.of(TransformKind.COSINE_I, 2_147_483_629);
        String message = assertThrows(InvalidInputException.class, () -> huge.plan(FftBackend.FFTW))
                .getMessage();
        assertTrue(message.contains("GB"), message);
    }

    /** Returns hblkhd + uordblks of glibc's mallinfo2. */
    private static long allocatedBytes() throws Throwable {
        Linker linker = Linker.nativeLinker();
        Optional<MemorySegment> symbol = linker.defaultLookup().find("mallinfo2");
        assumeTrue(symbol.isPresent(), "only glibc counts its allocations");
        MemoryLayout counters = MemoryLayout.structLayout(MemoryLayout.sequenceLayout(10, JAVA_LONG));
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment info = (MemorySegment) linker.downcallHandle(symbol.get(), FunctionDescriptor.of(counters))
                    .invokeExact((SegmentAllocator) arena);
            return info.getAtIndex(JAVA_LONG, 4) + info.getAtIndex(JAVA_LONG, 7);
        }
    }
}

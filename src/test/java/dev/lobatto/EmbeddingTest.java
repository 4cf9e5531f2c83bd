package dev.lobatto;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.basis.Basis;
import dev.lobatto.fft.FftBackend;
import dev.lobatto.field.Field;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.IncompleteRunException;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Time;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** The promises that plans make to a program that holds them. */
class EmbeddingTest {
    private static final Time SHORT = Time.until(0.1).step(0.01);

    private static Problem heat(int n) {
        return Sketch.of("u", "dt(u) = nu*dxx(u)", Basis.fourier(n))
                .parameter("nu", 1)
                .solver(Solver.auto().fft(FftBackend.FFTW))
                .build();
    }

    @Test
    void fieldsGoInAndOutAsArraysSegmentsAndEarlierResults() {
        try (var plan = Lobatto.planEvolution(heat(12), SHORT);
                var finer = Lobatto.planEvolution(heat(31), SHORT);
                Arena arena = Arena.ofConfined()) {
            Field first = plan.execute(Inputs.of("u", Math::sin)).field("u");
            double[] start = Arrays.stream(first.nodes("x")).map(Math::sin).toArray();
            double[] kept = start.clone();
            double[] values = first.values();
            assertArrayEquals(
                    values, plan.execute(Inputs.of("u", start)).field("u").values());
            assertArrayEquals(kept, start);
            MemorySegment segment = arena.allocateFrom(ValueLayout.JAVA_DOUBLE, start);
            plan.execute(Inputs.none().start("u", segment)).field("u").copyTo(segment);
            assertArrayEquals(values, segment.toArray(ValueLayout.JAVA_DOUBLE));
            assertThrows(InvalidInputException.class, () -> first.copyTo(segment.asSlice(8)));
            Field later = finer.execute(Inputs.none().start("u", first).parameter("nu", 2))
                    .field("u");
            assertEquals(Math.exp(-0.3) * Math.sin(1), later.at(1), 1e-14);
            assertThrows(InvalidInputException.class, () -> finer.execute(Inputs.of("u", start)));
            assertThrows(InvalidInputException.class, () -> finer.execute(Inputs.of("v", Math::sin)));
        }
    }

    @Test
    void resultsOutliveTheirPlan() {
        ProblemPlan plan = Lobatto.planEvolution(heat(8), SHORT);
        Solution sine = plan.execute(Inputs.of("u", Math::sin));
        plan.execute(Inputs.of("u", Math::cos));
        plan.close();
        plan.close();
        assertThrows(IllegalStateException.class, plan::execute);
        assertEquals(Math.exp(-0.1), sine.field("u").values()[2], 1e-15);
    }

    @Test
    void aPlanRefusesASecondExecutionAtOnce() {
        try (var plan = Lobatto.planEvolution(heat(8), SHORT)) {
            Inputs inputs = Inputs.of("u", Math::sin);
            Observer reentrant = new Observer() {
                @Override
                public void saved(Solution solution) {
                    plan.execute(inputs);
                }
            };
            assertThrows(IllegalStateException.class, () -> plan.execute(inputs, reentrant));
        }
    }

    @Test
    void savedTimesAreHitExactlyAndABlowUpKeepsWhatCameBefore() {
        List<Double> times = new ArrayList<>();
        Observer observer = new Observer() {
            @Override
            public void saved(Solution solution) {
                times.add(solution.time().orElseThrow());
                assertEquals(1 / (2 - times.getLast()), solution.field("u").at(), 1e-5);
            }
        };
        Problem problem =
                Sketch.of("u", "dt(u) = u^2").initial("u", "1/(2 - t)").build();
        try (var plan = Lobatto.planEvolution(problem, Time.until(3).start(1).saveEvery(0.375))) {
            IncompleteRunException failure =
                    assertThrows(IncompleteRunException.class, () -> plan.execute(Inputs.none(), observer));
            assertEquals(List.of(1.0, 1.375, 1.75), times);
            assertEquals(2, failure.last().time().orElseThrow(), 1e-6);
            assertTrue(
                    failure.last().field("u").at() > 1e9 && failure.getMessage().contains("t = 2"),
                    failure::getMessage);
        }
    }

    @Test
    void manyPlansOnManyThreads() throws Exception {
        Problem burgers = Sketch.of("u", "dt(u) + u*dx(u) = dxx(u)/9", Basis.fourier(48))
                .solver(heat(1).solver())
                .build();
        Callable<double[]> task = () -> {
            try (var plan = Lobatto.planEvolution(burgers, SHORT.scheme(Scheme.RK3CN))) {
                return plan.execute(Inputs.of("u", Math::sin)).field("u").values();
            }
        };
        double[] expected = task.call();
        try (ExecutorService pool = Executors.newFixedThreadPool(8)) {
            for (Future<double[]> result : pool.invokeAll(Collections.nCopies(200, task))) {
                assertArrayEquals(expected, result.get());
            }
        }
    }
}

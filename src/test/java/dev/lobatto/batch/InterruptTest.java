package dev.lobatto.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.linalg.krylov.Gmres;
import dev.lobatto.numerics.Heartbeat;
import dev.lobatto.problem.Batch;
import dev.lobatto.problem.Checkpoints;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.SweepPlan;
import dev.lobatto.problem.Time;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

class InterruptTest {
    private static void assertStops(Executable execution) {
        Thread.currentThread().interrupt();
        try {
            assertThrows(CancellationException.class, execution);
            assertTrue(Thread.currentThread().isInterrupted());
        } finally {
            Thread.interrupted();
        }
    }

    @Test
    void everyJobStopsAndCanBeExecutedAgain(@TempDir Path folder) {
        for (Job job : List.of(Steady.state(), Time.until(0.1).step(0.05), Eigen.of("c"), Continuation.of("a", 1, 2))) {
            Problem.Builder builder = Problem.builder()
                    .axis("x", Basis.chebyshev(17))
                    .unknown("u")
                    .parameter("a", 1)
                    .condition("u(walls) = 0")
                    .report("r", "u(x=0)");
            Problem problem = (job instanceof Eigen
                            ? builder.equation("a*dxx(u) = c*u")
                            : builder.equation("dt(u) = dxx(u) + a").initial("u", "(1 - x^2)/2"))
                    .build();
            Path own = folder.resolve(job.getClass().getSimpleName());
            Checkpoints single = Checkpoints.in(own.resolve("single")).resume();
            Checkpoints swept = Checkpoints.in(own.resolve("swept")).resume();
            double middle = job instanceof Eigen ? 1 : 0.5;
            try (ProblemPlan plan = Lobatto.plan(problem, job);
                    SweepPlan sweep = Lobatto.planSweep(problem, job, Sweep.over("a", 1, 1, 1))) {
                assertStops(plan::execute);
                assertStops(() -> plan.execute(Inputs.none(), Observer.NONE, single));
                assertStops(() -> plan.executeBatch(Batch.of(3)));
                assertStops(sweep::execute);
                assertStops(() -> sweep.execute(Inputs.none(), Observer.NONE, swept));
                assertEquals(
                        middle,
                        plan.execute(Inputs.none(), Observer.NONE, single).report("r"),
                        0.01);
                assertEquals(
                        middle,
                        sweep.execute(Inputs.none(), Observer.NONE, swept)
                                .getLast()
                                .summary()
                                .report("r"),
                        0.01);
            }
        }
    }

    /** GMRES needs every direction for a cyclic shift, and each product here takes a millisecond. */
    @Test
    void aKrylovSolveStopsInItsMiddle() {
        int n = 2000;
        double[] b = new double[n];
        b[0] = 1;
        Heartbeat heartbeat = new Heartbeat(() -> true);
        assertFalse(heartbeat.hasCutShort());
        assertThrows(
                CancellationException.class,
                () -> heartbeat.during(() -> new Gmres(n, n)
                        .solve(
                                (x, y) -> {
                                    LockSupport.parkNanos(1_000_000);
                                    System.arraycopy(x, 0, y, 1, n - 1);
                                    y[0] = x[n - 1];
                                },
                                (x, y) -> System.arraycopy(x, 0, y, 0, n),
                                b,
                                new double[n],
                                1e-10,
                                n)));
        assertTrue(heartbeat.hasCutShort());
    }
}

package example;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * A service that tells how warm the middle of a cooling slab is. Planning is the slow part and a plan serves one request at a
 * time, so each request borrows one from a pool. Run it with {@code tools/java examples/java/example/PlanPool.java}.
 */
public final class PlanPool implements AutoCloseable {
    private static final Problem SLAB = Problem.builder()
            .axis("x", Basis.chebyshev(24).on(0, 1))
            .unknown("u")
            .parameter("kappa", 1)
            .equation("dt(u) = kappa*dxx(u)")
            .condition("u(walls) = 0")
            .initial("u", "sin(pi*x)")
            .report("middle", "u(x=0.5)")
            .solver(Solver.auto().threads(1))
            .build();

    private final BlockingQueue<ProblemPlan> idle;

    /** Makes one plan for each request that may be computed at once. */
    public PlanPool(int size) {
        idle = new ArrayBlockingQueue<>(size);
        for (int i = 0; i < size; i++) {
            idle.add(Lobatto.planEvolution(SLAB, Time.until(0.1).step(1e-3)));
        }
    }

    /** Answers a request, on any thread. A plan that has thrown is as good as before. */
    public Solution answer(double diffusivity) throws InterruptedException {
        ProblemPlan plan = idle.take();
        try {
            return plan.execute(Inputs.none().parameter("kappa", diffusivity));
        } finally {
            idle.add(plan);
        }
    }

    @Override
    public void close() {
        idle.forEach(ProblemPlan::close);
    }

    public static void main(String[] args) throws InterruptedException, ExecutionException {
        try (PlanPool service = new PlanPool(Runtime.getRuntime().availableProcessors());
                ExecutorService clients = Executors.newFixedThreadPool(16)) {
            List<Future<Solution>> answers = new ArrayList<>();
            for (int request = 1; request <= 100; request++) {
                double diffusivity = request / 100.0;
                answers.add(clients.submit(() -> service.answer(diffusivity)));
            }
            for (int request = 25; request <= 100; request += 25) {
                Solution solution = answers.get(request - 1).get();
                solution.warnings().forEach(System.err::println);
                System.out.println("kappa = " + request / 100.0 + ": u(0.5) = " + solution.report("middle"));
            }
        }
    }
}

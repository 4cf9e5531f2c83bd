package dev.lobatto.jmh;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Batch;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.Time;
import dev.lobatto.problem.Values;
import java.util.Arrays;

/** Trajectories of Burgers' equation from an array of starts to an array of saved fields, timed per member-step. */
final class TrainingSet {
    private static final int MEMBERS = 2000;
    private static final int POINTS = 256;
    private static final int STEPS = 1000;

    private TrainingSet() {}

    /** Its answer is the last saved field of the first member, and then that of the last. */
    static Workload of(String model, int threads) {
        if (!model.equals("burgers")) {
            throw new IllegalArgumentException("no training set is named " + model);
        }
        Problem problem = Problem.builder()
                .axis("x", Basis.fourier(POINTS).on(0, 2 * Math.PI))
                .unknown("u")
                .parameter("nu", 0.05)
                .equation("dt(u) + u*dx(u) = nu*dxx(u)")
                .solver(Solver.auto().threads(threads))
                .build();
        ProblemPlan plan =
                Lobatto.planEvolution(problem, Time.until(1).step(1.0 / STEPS).saveEvery(0.1));
        double[] x = plan.nodes("x");
        double[] starts = new double[MEMBERS * POINTS];
        for (int member = 0; member < MEMBERS; member++) {
            for (int j = 0; j < POINTS; j++) {
                starts[member * POINTS + j] = (0.5 + member / 4000.0) * Math.sin(x[j]) + 0.2 * Math.cos(2 * x[j]);
            }
        }
        int trajectory = plan.savedTimes().length * POINTS;
        double[] saved = new double[MEMBERS * trajectory];
        Batch batch = Batch.of(Sweep.linear("nu", 0.05, 0.1, MEMBERS))
                .start("u", Values.of(starts))
                .saveTo("u", Values.of(saved));
        return new Workload((long) MEMBERS * STEPS, () -> plan.executeBatch(batch), () -> {
            double[] ends = Arrays.copyOfRange(saved, trajectory - POINTS, trajectory + POINTS);
            System.arraycopy(saved, saved.length - POINTS, ends, POINTS, POINTS);
            return ends;
        });
    }
}

package consumer;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Time;
import dev.lobatto.solve.Helmholtz;
import dev.lobatto.solve.HelmholtzMethod;
import dev.lobatto.solve.HelmholtzPlan;
import java.util.Arrays;

/** Runs the jobs and the solvers that rest on dense linear algebra, and prints the name and the error of each. */
public final class Jobs {
    private static final double BRATU_FOLD = 3.513830719125161;

    private Jobs() {}

    public static void main(String[] args) {
        Problem poisson = square().equation("-lap(u) = 2*sin(x)*sin(y)").build();
        print("steady", middle(Lobatto.planSteady(poisson)) - 1);

        Problem heat = square().equation("dt(u) = lap(u)")
                .initial("u", "sin(x)*sin(y)")
                .build();
        print("time", middle(Lobatto.planEvolution(heat, Time.until(0.5).tolerance(1e-11))) - Math.exp(-1));

        Problem drum = square().equation("-lap(u) + i*u = s*u").complex(true).build();
        print(
                "eigen",
                solve(Lobatto.planEigen(drum, Eigen.of("s")))
                                .eigenvalues()
                                .getFirst()
                                .re()
                        - 2);

        Problem bratu = Problem.builder()
                .axis("x", Basis.chebyshev(32).on(0, 1))
                .unknown("u")
                .parameter("lam", 1)
                .equation("dt(u) = dxx(u) + lam*exp(u)")
                .condition("u(walls) = 0")
                .build();
        Solution diagram = solve(Lobatto.planContinuation(bratu, Continuation.of("lam", 1, 4)));
        print("continuation", diagram.points().getFirst().parameter() - BRATU_FOLD);

        for (HelmholtzMethod method : HelmholtzMethod.values()) {
            print(method.name(), boxError(method));
        }
    }

    private static Problem.Builder square() {
        Basis side = Basis.chebyshev(20).on(0, Math.PI);
        return Problem.builder().axis("x", side).axis("y", side).unknown("u").condition("u(walls) = 0");
    }

    private static Solution solve(ProblemPlan plan) {
        try (plan) {
            return plan.execute();
        }
    }

    private static double middle(ProblemPlan plan) {
        return solve(plan).field("u").at(Math.PI / 2, Math.PI / 2);
    }

    private static double boxError(HelmholtzMethod method) {
        Basis side = Basis.chebyshev(21).on(0, Math.PI);
        try (HelmholtzPlan plan = Helmholtz.on(side, side).method(method).plan()) {
            double[] u = plan.execute(plan.sample(p -> -2 * Math.sin(p[0]) * Math.sin(p[1])));
            return Arrays.stream(u).max().orElseThrow() - 1;
        }
    }

    private static void print(String name, double error) {
        System.out.println(name + " " + error);
    }
}

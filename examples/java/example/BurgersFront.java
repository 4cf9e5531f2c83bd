package example;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.field.Field;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Time;

/** Plans Burgers' equation once and executes it twice. Run it with {@code tools/java examples/java/example/BurgersFront.java}. */
public final class BurgersFront {
    private BurgersFront() {}

    public static void main(String[] args) {
        Problem burgers = Problem.builder()
                .axis("x", Basis.fourier(256).on(0, 2 * Math.PI))
                .unknown("u")
                .parameter("nu", 0.02)
                .equation("dt(u) + u*dx(u) = nu*dxx(u)")
                .build();
        try (ProblemPlan plan = Lobatto.planEvolution(burgers, Time.until(1).step(1e-3))) {
            for (double nu : new double[] {0.1, 0.02}) {
                Inputs inputs = Inputs.of("u", Math::sin).parameter("nu", nu);
                Field u = plan.execute(inputs).field("u");
                System.out.println("nu = " + nu + ": u(2.5) = " + u.at(2.5));
            }
        }
    }
}

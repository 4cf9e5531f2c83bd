package example;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Data;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Stepper;
import dev.lobatto.problem.Time;
import dev.lobatto.problem.Values;
import java.util.Arrays;

/**
 * Lobatto carries warm air round a ring of ground, which is this program's own model: one temperature at each grid point. The
 * two exchange heat at fixed intervals. Run it with {@code tools/java examples/java/example/CoupledModel.java}.
 */
public final class CoupledModel {
    private static final int POINTS = 32;
    private static final double INTERVAL = 0.005;

    private CoupledModel() {}

    public static void main(String[] args) {
        double[] air = new double[POINTS];
        double[] ground = new double[POINTS];
        double[] heating = new double[POINTS];
        Problem wind = Problem.builder()
                .axis("x", Basis.fourier(POINTS))
                .unknown("air")
                .data("heating", Data.of(heating))
                .equation("dt(air) + dx(air) = 0.1*dxx(air) + heating")
                .initial("air", "1 + cos(x)")
                .report("mean", "mean(air)")
                .build();
        Values airView = Values.of(air);
        Values heatingView = Values.of(heating);
        try (ProblemPlan plan = Lobatto.planEvolution(wind, Time.until(1).step(INTERVAL));
                Stepper stepper = plan.start(Inputs.none())) {
            for (int exchange = 1; exchange <= 200; exchange++) {
                stepper.read("air", airView);
                for (int j = 0; j < POINTS; j++) {
                    heating[j] = ground[j] - air[j];
                    ground[j] -= INTERVAL * heating[j];
                }
                stepper.setData("heating", heatingView);
                stepper.advanceTo(exchange * INTERVAL);
            }
            stepper.warnings().forEach(System.err::println);
            System.out.println("mean of the air: " + stepper.solution(0).report("mean"));
            System.out.println(
                    "mean of the ground: " + Arrays.stream(ground).average().orElseThrow());
        }
    }
}

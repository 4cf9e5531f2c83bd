package consumer;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.fft.FftBackend;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Time;

/** Prints exp(-1), computed with the FFT back end that its argument names. */
public final class Decay {
    private Decay() {}

    public static void main(String[] args) {
        Problem heat = Problem.builder()
                .axis("x", Basis.fourier(256))
                .unknown("u")
                .equation("dt(u) = dxx(u)")
                .solver(Solver.auto().fft(FftBackend.valueOf(args[0])))
                .build();
        try (ProblemPlan plan = Lobatto.planEvolution(heat, Time.until(1).step(0.1))) {
            System.out.println(
                    plan.execute(Inputs.of("u", Math::cos)).field("u").at(0));
        }
    }
}

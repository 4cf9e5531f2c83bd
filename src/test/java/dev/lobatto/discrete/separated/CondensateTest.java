package dev.lobatto.discrete.separated;

import static dev.lobatto.discrete.separated.Case.along;
import static dev.lobatto.discrete.separated.Case.around;
import static dev.lobatto.discrete.separated.Case.solve;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Schroedinger and Gross-Pitaevskii equations: time splitting and ground states. */
class CondensateTest {
    private static final Basis RADIUS = Basis.laguerre(48).scale(0.1);

    private static Problem.Builder trapped(Problem.Builder domain, String squaredDistance, double beta, String start) {
        return domain.complex(true)
                .unknown("u")
                .parameter("beta", beta)
                .define("q", squaredDistance)
                .equation("i*dt(u) = -lap(u)/2 + q/2*u + beta*abs(u)^2*u")
                .initial("u", start)
                .report("mass", "integ(abs(u)^2)");
    }

    private static Solution split(Problem.Builder problem, double end, double step) {
        return solve(problem, Time.until(end).step(step).scheme(Scheme.STRANG));
    }

    @Test
    void theLinearPartIsExactAtAnyStep() {
        Problem.Builder coherent = trapped(
                        around(RADIUS).axis("z", Basis.hermite(32)),
                        "r^2 + z^2",
                        0,
                        "exp(-(r^2 + (z - 1)^2)/2)/pi^0.75")
                .report("error", "max(abs(abs(u) - exp(-(r^2 + (z - cos(t))^2)/2)/pi^0.75))");
        assertEquals(0, split(coherent, 2, 0.5).report("error"), 1e-11);
    }

    /** The centre of mass swings at the frequency of the trap, whatever the interaction. */
    @Test
    void massIsKeptToRoundingEvenWithLongSteps() {
        Problem.Builder line =
                trapped(Problem.builder().axis("z", Basis.hermite(64)), "z^2", 3, "exp(-(z - 1)^2/2)/pi^0.25");
        Problem.Builder meridian = trapped(
                around(RADIUS).axis("z", Basis.hermite(32)), "r^2 + z^2", 3, "exp(-(r^2 + (z - 1)^2)/2)/pi^0.75");
        Problem.Builder channel = trapped(
                Problem.builder().axis("z", Basis.hermite(32)).axis("y", Basis.fourier(8)),
                "z^2",
                3,
                "exp(-(z - 1)^2/2)*cos(y)/pi^0.75");
        for (Problem.Builder problem : List.of(line, meridian, channel)) {
            Solution solution = split(problem.report("centre", "integ(z*abs(u)^2)"), 0.5, 0.1);
            assertEquals(1, solution.report("mass"), 1e-13);
            assertEquals(Math.cos(0.5), solution.report("centre"), 1e-5);
        }
    }

    /** In the plane the mean square radius obeys a closed equation. */
    @Test
    void breathingConvergesAtSecondOrder() {
        Problem.Builder plane = trapped(around(Basis.laguerre(96).scale(0.05)), "r^2", 10, "exp(-r^2/2)/sqrt(pi)")
                .report("error", "integ(r^2*abs(u)^2) - 1 - beta/(2*pi)*sin(t)^2");
        Solution fine = split(plane, 1, 0.005);
        assertEquals(4, split(plane, 1, 0.01).report("error") / fine.report("error"), 0.05);
        assertEquals(1, fine.report("mass"), 1e-13);
    }

    @Test
    void aStepTooLongToIterateIsTakenInPieces() {
        Problem.Builder uniform = Problem.builder()
                .axis("x", Basis.fourier(8))
                .complex(true)
                .unknown("u")
                .equation("i*dt(u) = -dxx(u) + 50*abs(u)^2*u")
                .initial("u", "1")
                .report("modulus", "mean(abs(u))");
        assertEquals(1, split(uniform, 0.4, 0.2).report("modulus"), 1e-11);
    }

    @Test
    void aWeakLossIsNotTakenForRounding() {
        Problem.Builder leaking = along(Basis.hermite(32), "i*dt(u) = -dxx(u)/2 + x^2/2*u - 1e-9*i*u")
                .complex(true)
                .initial("u", "exp(-x^2/2)/pi^0.25")
                .report("mass", "integ(abs(u)^2)");
        assertEquals(1 - 2e-9, split(leaking, 1, 0.1).report("mass"), 1e-13);
    }

    @Test
    void newtonAndTheGradientFlowFindOneGroundState() {
        Basis r = Basis.laguerre(96).scale(0.05);
        Problem.Builder newton = around(r)
                .unknown("u")
                .scalar("mu")
                .equation("-lap(u)/2 + r^2/2*u + 200*u^3 = mu*u")
                .condition("integ(u^2) = 1")
                .initial("u", "0.2*exp(-r^2/16 - r^4/250)")
                .initial("mu", "8")
                .report("potential", "mu");
        assertEquals(8.068883602944, solve(newton, Steady.state()).report("potential"), 1e-9);
        Problem.Builder flow = around(r)
                .unknown("u")
                .define("mu", "integ(dr(u)^2/2 + r^2/2*u^2 + 200*u^4)/integ(u^2)")
                .equation("dt(u) = lap(u)/2 - r^2/2*u - 200*u^3 + (mu + 1 - integ(u^2))*u")
                .initial("u", "exp(-r^2/8)/sqrt(4*pi)")
                .report("potential", "mu");
        assertEquals(
                8.068883602944,
                solve(flow, Time.until(12).step(0.02).scheme(Scheme.EULER)).report("potential"),
                1e-7);
    }
}

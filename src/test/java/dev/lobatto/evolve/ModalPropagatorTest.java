package dev.lobatto.evolve;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.SweepPlan;
import dev.lobatto.problem.Time;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ModalPropagatorTest {
    /** At c = 0 cosines are not tied to sines, and u and v have equal matrices; at c = 1 only the second holds. */
    @ParameterizedTest
    @EnumSource(names = {"LATENCY", "THROUGHPUT"})
    void membersMayDifferInWhatIsTiedAndInWhatIsEqual(Solver.Tuning tuning) {
        Problem problem = Sketch.of("u; v", "dt(u) + c*dx(u) = dxx(u); dt(v) + c^2*dx(v) = dxx(v)", Basis.fourier(8))
                .parameter("c", 0)
                .initial("u", "sin(x)")
                .initial("v", "sin(x)")
                .report("probe", "v(x=1)")
                .report("overlap", "mean(c*u*v)")
                .solver(Solver.auto().tuning(tuning).threads(1))
                .build();
        Time time = Time.until(1).step(0.25).scheme(Scheme.ETDRK4);
        try (SweepPlan plan = Lobatto.planSweep(problem, time, Sweep.linear("c", -1, 2, 7))) {
            List<Member> members = plan.execute();
            for (int index = 0; index < members.size(); index++) {
                double c = index / 2.0 - 1;
                assertEquals(
                        Math.exp(-1) * Math.sin(1 - c * c),
                        members.get(index).summary().report("probe"),
                        1e-14);
                assertEquals(
                        c * Math.exp(-2) * Math.cos(c - c * c) / 2,
                        members.get(index).summary().report("overlap"),
                        1e-14);
            }
        }
    }
}

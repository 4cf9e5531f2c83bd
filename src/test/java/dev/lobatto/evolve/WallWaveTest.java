package dev.lobatto.evolve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Time;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Waves between walls, with schemes and steps that would not hide a growing mode by damping it. */
class WallWaveTest {
    private static final List<Basis> BASES = List.of(Basis.chebyshev(40), Basis.legendre(41));
    private static final String PULSE = "(1 - x^2)^8*(1 + x/2)";

    private static Solution run(Problem.Builder problem, Time time) {
        try (ProblemPlan plan = Lobatto.planEvolution(problem.build(), time)) {
            return plan.execute(Inputs.none());
        }
    }

    private static double energyRatio(Problem.Builder problem, String energy, Time time) {
        problem.report("energy", "integ(" + energy + ")");
        return run(problem, time).report("energy")
                / run(problem, Time.until(0).step(1)).report("energy");
    }

    private static Problem.Builder on(Basis basis, String equations, String conditions) {
        return Problem.builder()
                .axis("x", basis)
                .equation(equations.split(";", -1))
                .condition(conditions.split(";", -1));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "dtt(u) = dxx(u) | dx(u)(walls) = 0 | dt(u)^2 + dx(u)^2 | 1e-3",
                "dtt(u) = exp(x)*(1.3 + sin(4*x))*dxx(u) | u(x=-1) = 0; dx(u)(x=1) = 0"
                        + " | dt(u)^2/(exp(x)*(1.3 + sin(4*x))) + dx(u)^2 | 1e-3",
                "dtt(u) = -dxxxx(u) | u(walls) = 0; dx(u)(walls) = 0 | dt(u)^2 + dxx(u)^2 | 1e-5",
                "dtt(u) = -dxx((2 + x)*dxx(u)) | u(x=-1) = 0; dx(u)(x=-1) = 0; dxx(u)(x=1) = 0; dxxx(u)(x=1) = 0"
                        + " | dt(u)^2 + (2 + x)*dxx(u)^2 | 1e-5"
            })
    void stringsAndBeamsKeepTheirEnergy(String equation, String conditions, String energy, double step) {
        for (Basis basis : BASES) {
            Problem.Builder problem = on(basis, equation, conditions)
                    .unknown("u")
                    .initial("u", PULSE)
                    .initial("dt(u)", "0");
            assertEquals(
                    1,
                    energyRatio(
                            problem, energy, Time.until(2000 * step).step(step).scheme(Scheme.CNAB2)),
                    1e-3);
        }
    }

    @Test
    void aDrumWithAFreeEdgeKeepsItsEnergy() {
        Problem.Builder drum = Problem.builder()
                .coordinates(Coordinates.CYLINDRICAL)
                .axis("r", Basis.chebyshev(32).on(0, 1))
                .axis("phi", Basis.fourier(8).on(0, 2 * Math.PI))
                .unknown("u")
                .equation("dtt(u) = lap(u)")
                .condition("dr(u)(r=1) = 0")
                .initial("u", "(1 - r^2)^6*(1 + r*cos(phi))")
                .initial("dt(u)", "0");
        Time time = Time.until(1).step(5e-4).scheme(Scheme.CNAB2);
        assertEquals(1, energyRatio(drum, "dt(u)^2 + dr(u)^2 + (d(u, phi)/r)^2", time), 1e-6);
    }

    @Test
    void dispersiveWavesDoNotGrow() {
        for (Basis basis : BASES) {
            Time time = Time.until(0.01).step(1e-5).scheme(Scheme.CNAB2);
            Problem.Builder quantum =
                    on(basis, "i*dt(u) = -dxx(u)", "dx(u)(walls) = 0").complex(true);
            assertEquals(1, energyRatio(quantum.unknown("u").initial("u", PULSE), "abs(u)^2", time), 1e-6);
            Problem.Builder airy = on(basis, "dt(u) + dxxx(u) = 0", "u(walls) = 0; dx(u)(x=1) = 0");
            double ratio = energyRatio(airy.unknown("u").initial("u", PULSE), "u^2", time);
            assertTrue(ratio < 1 && ratio > 0.3, "the energy ratio is " + ratio);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "(2 + x)*dt(u) + dx(p) = 0; dt(p) + dx(u) = 0 | u(walls) = 0 | (2 + x)*u^2 + p^2 | RK4",
                "dt(u) + dx(p) = 0; dt(p) + dx(u) = 0 | u(x=-1) = 0; p(x=1) = 0 | u^2 + p^2 | RK4",
                "dt(u) + dx(u) = 0; dt(p) = 2*dx(p) | u(x=-1) = p(x=-1); u(x=1) = p(x=1) | u^2 + p^2/2 | CNAB2",
                "dt(u) + dx(u/2 + p) = 0; dt(p) + dx(u) = 0 | u(walls) = 0 | u^2 + p^2 | CNAB2"
            })
    void firstOrderSystemsKeepTheirEnergyOverManyReflections(
            String equations, String conditions, String energy, Scheme scheme) {
        for (Basis basis : BASES) {
            Problem.Builder problem = on(basis, equations, conditions)
                    .unknown("u", "p")
                    .initial("u", "0")
                    .initial("p", PULSE);
            assertEquals(
                    1, energyRatio(problem, energy, Time.until(30).step(2e-3).scheme(scheme)), 1e-3);
        }
    }

    @Test
    void aStandingWaveConvergesSpectrallyAfterFiftyPeriods() {
        double[] errors = new double[2];
        for (int i = 0; i < 2; i++) {
            Problem.Builder pipe = on(
                            Basis.chebyshev(10 + 8 * i), "dt(u) + dx(p) = 0; dt(p) + dx(u) = 0", "u(walls) = 0")
                    .unknown("u", "p")
                    .initial("u", "sin(pi*x)")
                    .initial("p", "0")
                    .report("error", "max(abs(u - sin(pi*x)*cos(pi*t)))");
            errors[i] = run(pipe, Time.until(100.3).step(0.05).scheme(Scheme.ETDRK4))
                    .report("error");
        }
        assertTrue(errors[0] > 1e-6 && errors[1] < 1e-9, errors[0] + ", " + errors[1]);
    }

    @Test
    void advectionDoesNotGrowOnAJacobiAxis() {
        Problem.Builder pipe = Sketch.of(
                        "u; p",
                        "dt(u) + dx(p) = 0; dt(p) + dx(u) = 0",
                        "u(x=-1) = 0; p(x=1) = 0",
                        Basis.jacobi(24, -0.4, 0.9))
                .initial("u", "sin(pi*(x + 1)/4)")
                .initial("p", "0");
        assertEquals(0, Sketch.largest(pipe, Time.until(8).step(0.004), "u - sin(pi*(x + 1)/4)*cos(pi*t/4)"), 1e-8);
    }
}

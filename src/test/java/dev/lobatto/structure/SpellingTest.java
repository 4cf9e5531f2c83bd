package dev.lobatto.structure;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.Sketch;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One problem, written in several ways, has its one closed form. */
class SpellingTest {
    @ParameterizedTest
    @ValueSource(
            strings = {"lap(u) - u/r^2 = 8*r", "nu*lap(u) - u/(Re*r^2) = 8*nu*r", "r^2*drr(u) + r*dr(u) - u = 8*r^3"})
    void aComponentAtAPole(String equation) {
        Problem.Builder problem = Systems.on("radius", "u", equation, "u(r=1) = 2")
                .parameter("Re", 7)
                .parameter("nu", "1/Re");
        assertEquals(0, Sketch.largest(problem, Steady.state(), "u - r - r^3"), 1e-12);
    }

    @ParameterizedTest
    @ValueSource(strings = {"dt(u) = v", "3*dt(u) = 3*v", "k*dt(u) = k*v", "(1 + k)*(dt(u) - v) = 0"})
    void aVelocityThatCarriesTheRateOfAPosition(String link) {
        Problem.Builder problem = Systems.on("interval", "u; v", link + "; dt(v) = dxx(u)", "u(walls) = 0")
                .parameter("k", 3)
                .initial("u", "sin(pi*x)")
                .initial("v", "0");
        assertEquals(
                0,
                Sketch.largest(problem, Time.until(0.1).step(1e-3).scheme(Scheme.RK4), "u - cos(0.1*pi)*sin(pi*x)"),
                1e-7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"v = -u", "k*(dt(v) + v + u) = k*dt(v)"})
    void aConstraintWhoseRatesCancel(String constraint) {
        Problem.Builder problem = Systems.on("torus", "u; v", "dt(u) = v; " + constraint, "")
                .parameter("k", 3)
                .initial("u", "1");
        assertEquals(0, Sketch.largest(problem, Time.until(0.1).step(1e-3), "v + exp(-0.1)"), 1e-7);
    }
}

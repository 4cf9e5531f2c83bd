package dev.lobatto.structure;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.Sketch;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Constants that several fields share, and flows whose vorticity is an unknown. */
class CoupledFormsTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"''|0", "mean(p) = 0|0", "mean(p + q) = 4|3"})
    void twoLayersCarryABaroclinicRossbyWave(String condition, double mean) {
        Problem.Builder problem = Systems.on(
                        "torus",
                        "p; q",
                        "dt(lap(p) + F*(q - p)) + 5*dx(p) = 0; dt(lap(q) + F*(p - q)) + 5*dx(q) = 0",
                        condition)
                .parameter("F", 5)
                .initial("p", "cos(2*x + y) + 3")
                .initial("q", "1 - cos(2*x + y)")
                .parameter("m", mean)
                .define("wave", "cos(2*x + y + 2*t/3)");
        assertEquals(0, Sketch.largest(problem, Time.until(1), "abs(p - wave - m) + abs(q + wave + 2 - m)"), 1e-5);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"interval|''|0", "interval|; mean(v) = 2|1", "box|; mean(u) = 2|1"})
    void anExchangeLeavesUnequalSharesFree(String domain, String condition, double shift) {
        Problem.Builder problem = Systems.on(
                        domain,
                        "u; v",
                        "lap(u) + 2*v - u = lap(U) + 2 - U; lap(v) + 3*(u - 2*v) = 3*(U - 2)",
                        "dn(u)(walls) = 0; dn(v)(walls) = 0" + condition)
                .define("U", "4*x^3 - 6*x^2 + 1")
                .parameter("c", shift);
        assertEquals(0, Sketch.largest(problem, Steady.state(), "abs(u - U - 2*c) + abs(v - 1 - c)"), 1e-10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e-9*u", "heaviside(x - 5)*u", "dt(u)"})
    void aTermThatFeelsTheConstantFixesIt(String term) {
        Problem.Builder problem = Systems.on("torus", "u; v", "lap(u) + v - u = " + term + "; lap(v) + u - v = 0", "");
        assertEquals(List.of(), Systems.arrange(problem).gauges());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "box|x^3*y^2|u(walls) = U; v(walls) = V",
                "box|x^3*y^2|u(x=0) = U; u(x=1) = U; v(y=0) = V; v(y=1) = V; w(walls) = -lap(s)",
                "channel|sin(x)*y^3|u(walls) = U; v(walls) = V"
            })
    void stokesFlowTakesItsVorticityAsAnUnknown(String domain, String stream, String conditions) {
        Problem.Builder problem = Systems.on(
                        domain,
                        "w; p; u; v",
                        "w = dx(v) - dy(u); dx(u) + dy(v) = 0; dy(p) - dx(w) = 1 - lap(V); dx(p) + dy(w) = -lap(U)",
                        conditions + "; mean(p) = 0.5")
                .define("s", stream)
                .define("U", "dy(s)")
                .define("V", "-dx(s)");
        assertEquals(0, Sketch.largest(problem, Steady.state(), "abs(u - U) + abs(w + lap(s)) + abs(p - y)"), 1e-9);
    }
}

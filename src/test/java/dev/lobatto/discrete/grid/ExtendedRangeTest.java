package dev.lobatto.discrete.grid;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Steady;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ExtendedRangeTest {
    @Test
    void boundedFormulasThatOverflowHaveTheirValues() {
        Map.of(
                        "exp(x)/(1 + exp(x))", "(1 + tanh(x/2))/2",
                        "exp(x)^2/(1 + exp(x))^2", "(1 + tanh(x/2))^2/4",
                        "sinh(x)/cosh(x)", "tanh(x)",
                        "cosh(x - 1)*sech(x)", "cosh(1) - sinh(1)*tanh(x)",
                        "log(1 + exp(x))/x", "1 + log1p(exp(-x))/x",
                        "10^x/(1 + 10^x)", "1/(1 + 10^(-x))")
                .forEach((written, stable) -> {
                    Problem.Builder problem = Sketch.of(
                            "u",
                            "-dxx(u) + u = " + written + "/(" + stable + ")",
                            "u(walls) = 1",
                            Basis.chebyshev(16).on(100, 5000));
                    assertEquals(
                            0,
                            Sketch.largest(problem, Steady.state(), written + "*u - (" + stable + ")"),
                            1e-11,
                            written);
                });
    }
}

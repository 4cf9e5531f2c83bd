package dev.lobatto.steady;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.Manufactured;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Steady;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** On two Laguerre axes a Neumann wall makes the modes defective, and the iterations must converge all the same. */
class QuarterPlaneTest {
    @Test
    void aDriftAlongTheAxisOfModesIsSolved() {
        Problem.Builder problem = Sketch.of(
                        "u",
                        "8*u - lap(u) + 0.2*dx(u) + u^2 = 8*q - lap(q) + 0.2*dx(q) + q^2",
                        "dx(u)(x=0) = 0; u(y=0) = 0",
                        Basis.laguerre(41),
                        Basis.laguerre(40))
                .define("q", "(1 + x/2)*y*exp(-x/2 - y/2)/4");
        assertEquals(0, Sketch.largest(problem, Steady.state(), "u - q"), 1e-11);
    }

    @Test
    void twoNonlinearFieldsAreSolved() {
        assertEquals(Optional.empty(), new Manufactured(1203).fault());
    }
}

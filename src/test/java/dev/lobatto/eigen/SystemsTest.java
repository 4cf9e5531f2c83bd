package dev.lobatto.eigen;

import static dev.lobatto.eigen.EigenTest.assertReal;
import static dev.lobatto.eigen.EigenTest.solve;
import static java.lang.Math.sqrt;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Systems of several unknowns: their spurious modes, their infinite eigenvalues and their units. */
class SystemsTest {
    private static final Eigen W = Eigen.of("w");

    /** With the superpotential f, w^2 - m^2 is an eigenvalue of -d^2 + f^2 - f', and only -m has no partner. */
    private static Problem.Builder dirac(Basis basis, String f, double mass) {
        return Problem.builder()
                .axis("x", basis)
                .unknown("u", "v")
                .define("f", f)
                .parameter("m", mass)
                .equation("dx(v) + f*v + m*u = w*u", "-dx(u) + f*u - m*v = w*v");
    }

    @Test
    void theLastModeOfAFirstOrderSystemIsNoEigenfunction() {
        assertReal(solve(dirac(Basis.hermite(48), "x", 1), W.count(3)), 1e-12, -1, sqrt(3), -sqrt(3));
        assertReal(solve(dirac(Basis.of(Basis.Family.HERMITE), "x", 1), W.count(3)), 1e-12, -1, sqrt(3), -sqrt(3));
        Problem.Builder walls =
                dirac(Basis.chebyshev(24).on(0, Math.PI), "0", 1).condition("u(walls) = 0");
        assertReal(solve(walls, W.count(3)), 1e-12, -1, sqrt(2), -sqrt(2));
    }

    @Test
    void aModeThatGrowsTowardsInfinityIsNoEigenfunction() {
        Basis half = Basis.rational(80).on(0, Double.POSITIVE_INFINITY);
        assertReal(solve(dirac(half, "x", 1).condition("u(x=0) = 0"), W.count(3)), 1e-6, -1, sqrt(5), -sqrt(5));
    }

    @Test
    void aZeroModeIsSeparatedFromItsSpuriousTwin() {
        assertReal(solve(dirac(Basis.hermite(48), "x", 0), W.count(3)), 1e-12, 0, sqrt(2), -sqrt(2));
        assertReal(solve(dirac(Basis.hermite(96), "3*tanh(x)", 0), W.count(3)), 1e-8, 0, sqrt(5), -sqrt(5));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-12, 1e12})
    void theUnitOfAnUnknownDoesNotMatter(double unit) {
        Problem.Builder pair = Problem.builder()
                .axis("x", Basis.chebyshev(120).on(0, Math.PI))
                .unknown("u", "v")
                .parameter("a", unit)
                .equation("-dxx(u) + a*v/2 = w*u", "-dxx(v) + u/(2*a) = w*v")
                .condition("u(walls) = 0", "v(walls) = 0")
                .report("middle", "u(x=pi/2)");
        Solution solution = solve(pair, W.count(3));
        assertReal(solution, 1e-11, 0.5, 1.5, 3.5);
        assertEquals(1, solution.report("middle"), 1e-3);
    }

    @Test
    void anInfiniteEigenvalueIsNotMissed() {
        Problem.Builder pipe = Problem.builder()
                .coordinates(Coordinates.CYLINDRICAL)
                .complex(true)
                .axis("r", Basis.chebyshev(64).on(0, 1))
                .unknown("u", "v", "q", "p")
                .define("W", "1 - r^2")
                .equation(
                        "w*u + i*W*u + dr(p) = (lap(u) - u - u/r^2)/1e4",
                        "w*v + i*W*v = (lap(v) - v - v/r^2)/1e4",
                        "w*q + i*W*q + dr(W)*u + i*p = (lap(q) - q)/1e4",
                        "dr(r*u)/r + i*q = 0")
                .condition("u(r=1) = 0", "v(r=1) = 0", "q(r=1) = 0");
        Solution solution = solve(pipe, W.count(3).which(Eigen.Which.LARGEST_REAL));
        assertEquals(List.of(), solution.warnings());
        assertEquals(-2 * sqrt(2e-4) - 1e-4, solution.eigenvalues().getFirst().re(), 1e-6);
    }

    @Test
    void theSmallestPartsComeFirst() {
        Problem.Builder well = Problem.builder().axis("x", Basis.hermite(32)).unknown("u");
        assertReal(
                solve(well.equation("-dxx(u) + (x^2 - 6)*u = w*u"), W.count(2).smallestReal()), 1e-12, -5, -3);
        Problem.Builder spin = Problem.builder().unknown("a", "b", "c").equation("3*b = w*a", "-3*a = w*b", "-c = w*c");
        assertEquals(-3, solve(spin, W.smallestImag()).eigenvalues().getFirst().im(), 1e-14);
    }

    @Test
    void wavesThatTheGridLacksAreNoticed() {
        Problem.Builder lattice = Problem.builder()
                .axis("x", Basis.of(Basis.Family.FOURIER).on(0, 2 * Math.PI))
                .unknown("u")
                .equation("-dxx(u) + cos(48*x)*u = w*u");
        assertReal(solve(lattice, W), 1e-11, -0.00021701387);
        Problem.Builder narrow = Problem.builder()
                .axis("x", Basis.fourier(2).on(0, 1))
                .unknown("u")
                .equation("-dxx(u) = w*u");
        assertFalse(solve(narrow, W).warnings().isEmpty());
    }
}

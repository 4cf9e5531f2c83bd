package dev.lobatto.discrete;

import static java.lang.Math.cos;
import static java.lang.Math.exp;
import static java.lang.Math.sin;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.discrete.banded.BandedMethod;
import dev.lobatto.discrete.box.BoxMethod;
import dev.lobatto.discrete.diagonal.DiagonalMethod;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.LinearMethod;
import dev.lobatto.discrete.separated.SeparatedMethod;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Problem;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each entry of the table, on problems whose right sides are the derivatives of a solution, worked out on paper. */
class LinearMethodsTest {
    record Kind(String name, Class<? extends LinearMethod> method, Problem.Builder problem, DoubleBinaryOperator u) {
        @Override
        public String toString() {
            return name;
        }
    }

    static List<Kind> kinds() {
        Basis wave = Basis.fourier(8);
        Basis wall = Basis.chebyshev(20);
        Basis unit = wall.on(0, 1);
        return List.of(
                new Kind(
                        "periodic",
                        DiagonalMethod.class,
                        Sketch.of("u", "lap(u) + 3*dx(u) - u = 3*cos(x + 2*y) - 6*sin(x + 2*y)", wave, wave),
                        (x, y) -> sin(x + 2 * y)),
                new Kind(
                        "periodic, with a coefficient that couples modes",
                        DiagonalMethod.class,
                        Sketch.of("u", "dxx(u) - (2 + cos(x))*u = -(3 + cos(x))*sin(x)", wave),
                        (x, _) -> sin(x)),
                new Kind(
                        "interval",
                        BandedMethod.class,
                        Sketch.of(
                                "u",
                                "dxx(u) + x*dx(u) = (4 + 2*x)*exp(2*x)",
                                "u(x=-1) = exp(-2); dx(u)(x=1) = 2*exp(2)",
                                wall),
                        (x, _) -> exp(2 * x)),
                new Kind(
                        "channel",
                        BandedMethod.class,
                        Sketch.of(
                                "u",
                                "lap(u) + y*dx(u) = (2*y*cos(2*x) - 3*sin(2*x))*exp(y)",
                                "u(walls) = sin(2*x)*exp(y)",
                                wave,
                                wall),
                        (x, y) -> sin(2 * x) * exp(y)),
                new Kind(
                        "disk",
                        BandedMethod.class,
                        cylindrical("lap(u) = 8*r*cos(phi)", "u(walls) = cos(phi)", unit)
                                .axis("phi", wave),
                        (r, phi) -> r * r * r * cos(phi)),
                new Kind(
                        "box",
                        BoxMethod.class,
                        Sketch.of("u", "lap(u) = -3*exp(x)*sin(2*y)", "u(walls) = exp(x)*sin(2*y)", wall, wall),
                        (x, y) -> exp(x) * sin(2 * y)),
                new Kind(
                        "box, with a term that does not separate",
                        BoxMethod.class,
                        Sketch.of(
                                "u",
                                "lap(u) + dxy(u) = exp(x)*(2*cos(2*y) - 3*sin(2*y))",
                                "u(walls) = exp(x)*sin(2*y)",
                                wall,
                                wall),
                        (x, y) -> exp(x) * sin(2 * y)),
                new Kind(
                        "cylinder",
                        SeparatedMethod.class,
                        cylindrical("lap(u) = (4 + r^2)*exp(z)", "u(walls) = r^2*exp(z)", unit)
                                .axis("z", unit),
                        (r, z) -> r * r * exp(z)),
                new Kind(
                        "plane",
                        SeparatedMethod.class,
                        Sketch.of(
                                "u",
                                "lap(u) - (x^2 + y^2)*u = -4*x*exp(-(x^2 + y^2)/2)",
                                Basis.hermite(10),
                                Basis.hermite(8)),
                        (x, y) -> x * exp(-(x * x + y * y) / 2)));
    }

    private static Problem.Builder cylindrical(String equation, String condition, Basis radius) {
        return Sketch.of("u", equation, condition)
                .coordinates(Coordinates.CYLINDRICAL)
                .axis("r", radius);
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void theChosenMethodDifferentiatesAndSolves(Kind kind) {
        try (Posed posed = Posed.of(kind.problem)) {
            LinearMethod method = LinearMethods.choose(posed.on().structure());
            assertEquals(kind.method, method.getClass());
            assertEquals(kind.method == DiagonalMethod.class, method.isDiagonal());
            double[] u = posed.coefficients(kind.u);
            double[] rows = posed.rightSide();
            // Two derivatives multiply the rounding in the interpolant by about n^4.
            assertArrayEquals(rows, posed.times(0, u), 1e-9);
            assertArrayEquals(u, solve(posed, 0, rows), 1e-11);
        }
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void theProductUndoesASolve(Kind kind) {
        try (Posed posed = Posed.of(kind.problem)) {
            Layout layout = posed.on().layout();
            Random random = new Random(1);
            double[] rows = layout.newVector();
            for (int place : layout.aliveRows()) {
                rows[place] = random.nextDouble(-1, 1);
            }
            assertArrayEquals(rows, posed.times(-2.5, solve(posed, -2.5, rows)), 1e-8);
        }
    }

    private static double[] solve(Posed posed, double a, double[] rows) {
        Factors factors = posed.pencil().newFactors(1e-14);
        factors.factor(new double[] {a}, new double[] {1});
        double[] x = new double[rows.length];
        factors.solve(rows, x);
        assertEquals(Optional.empty(), factors.defect(0));
        return x;
    }
}

package dev.lobatto.branch;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Summary;
import dev.lobatto.problem.VectorField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * A diagram does not depend on the units of the time, the unknowns, the equations, the axis or the parameter, nor on an
 * uncoupled unknown of any size. Each model is written in U, V, W and R, which stand for u, v, w and r in other units.
 */
class UnitsTest {
    /** Draws for a system of numbers, and for fields, which take far longer. */
    private static final int MANY = 5;

    private static final int FEW = 2;

    /** Powers of ten from 1e-12 to 1e12, each of which is 1 in a third of the draws. */
    private record Units(
            double time, double parameter, double length, double[] unknowns, double[] rows, double beside) {
        static Units draw(int seed) {
            double[] all = new SplittableRandom(seed)
                    .ints(10, -12, 25)
                    .mapToDouble(power -> power > 12 ? 1 : Math.pow(10, power))
                    .toArray();
            return new Units(
                    all[0], all[1], all[2], Arrays.copyOfRange(all, 3, 6), Arrays.copyOfRange(all, 6, 9), all[9]);
        }

        @Override
        public String toString() {
            return "time " + time + ", parameter " + parameter + ", length " + length + ", unknowns "
                    + Arrays.toString(unknowns) + ", rows " + Arrays.toString(rows) + ", beside " + beside;
        }

        String rewrite(String text) {
            String plain = text.replace("R", "(r/" + parameter + ")")
                    .replace("DTT", time * time + "*dtt")
                    .replace("DT", time + "*dt")
                    .replace("DXX", length * length + "*dxx")
                    .replace("DX", length + "*dx");
            for (int i = 0; i < unknowns.length; i++) {
                plain = plain.replace("UVW".substring(i, i + 1), "(" + "uvw".charAt(i) + "/" + unknowns[i] + ")");
            }
            return plain;
        }

        /** Each equation is an expression that vanishes, and an uncoupled unknown s is added unless its size is 1. */
        Problem.Builder problem(String equations, double start, Basis... axes) {
            String[] each = equations.split(";", -1);
            List<String> names = new ArrayList<>(List.of("u", "v", "w").subList(0, each.length));
            List<String> written = new ArrayList<>();
            for (int i = 0; i < each.length; i++) {
                written.add(rows[i] + "*(" + rewrite(each[i]) + ") = 0");
            }
            if (beside != 1) {
                names.add("s");
                written.add(rewrite(equations.contains("DT") ? "DT(s) + s = " : "s = ") + beside);
            }
            return Sketch.of(String.join(";", names), String.join(";", written), axes)
                    .parameter("r", start * parameter);
        }

        Continuation within(double from, double to) {
            return Continuation.of("r", from * parameter, to * parameter).switching(1);
        }

        Summary solve(String equations, double from, double to, double... guess) {
            Problem.Builder problem = problem(equations, from);
            for (int i = 0; i < guess.length; i++) {
                problem.initial("uvw".substring(i, i + 1), String.valueOf(guess[i] * unknowns[i]));
            }
            return Sketch.solve(problem, within(from, to));
        }

        Summary follow(VectorField field, double from, double to, double... guess) {
            int n = guess.length;
            VectorField scaled = (x, p, f) -> {
                double[] plain = new double[n];
                Arrays.setAll(plain, i -> x[i] / unknowns[i]);
                field.evaluate(plain, p / parameter, f);
                Arrays.setAll(f, i -> (i < n ? f[i] * unknowns[i] : beside - x[n]) / time);
            };
            double[] start = new double[n + 1];
            Arrays.setAll(start, i -> i < n ? guess[i] * unknowns[i] : beside);
            return Lobatto.follow(scaled, start, from * parameter, within(from, to));
        }

        String describe(BranchPoint point) {
            return String.format(
                            Locale.ROOT,
                            "%s %.6f %d",
                            point.kind(),
                            Math.rint(1e6 * point.parameter() / parameter) / 1e6 + 0.0,
                            point.unstable())
                    + (point.frequency().isEmpty()
                            ? ""
                            : String.format(
                                    Locale.ROOT, " %.5f", point.frequency().getAsDouble() * time));
        }
    }

    /** A point is its kind, its parameter, its growing modes and any frequency. */
    private static void assertInAnyUnits(int trials, int branches, String points, Function<Units, Summary> solving) {
        assertAll(IntStream.range(0, trials).mapToObj(trial -> () -> {
            Units units = Units.draw(points.hashCode() + trial);
            Summary diagram = assertDoesNotThrow(() -> solving.apply(units), units::toString);
            List<String> found =
                    diagram.points().stream().map(units::describe).sorted().toList();
            assertEquals(
                    branches + ": " + points + " []",
                    diagram.branches().size() + ": " + String.join("; ", found) + " " + diagram.warnings(),
                    units::toString);
        }));
    }

    private static final String LORENZ = "BRANCH 1.000000 0; HOPF 24.736842 0 9.62453; HOPF 24.736842 0 9.62453";

    @Test
    void lorenz() {
        assertInAnyUnits(
                MANY,
                2,
                LORENZ,
                in -> in.solve("DT(U) - 10*(V - U); DT(V) - U*(R - W) + V; DT(W) - U*V + 8/3*W", 0, 30));
    }

    @Test
    void lorenzAsCode() {
        VectorField lorenz = (x, r, f) -> {
            f[0] = 10 * (x[1] - x[0]);
            f[1] = x[0] * (r - x[2]) - x[1];
            f[2] = x[0] * x[1] - 8 * x[2] / 3;
        };
        assertInAnyUnits(MANY, 2, LORENZ, in -> in.follow(lorenz, 0, 30, 0, 0, 0));
    }

    /** The fold lies where u tanh(u) = 1. The guess gives no size. */
    @Test
    void anExponentialAsCode() {
        VectorField field = (x, r, f) -> f[0] = r * Math.cosh(x[0]) - x[0];
        assertInAnyUnits(MANY, 1, "FOLD 0.662743 0", in -> in.follow(field, 0.1, 1, 0));
    }

    @Test
    void brusselator() {
        assertInAnyUnits(
                MANY,
                1,
                "HOPF 5.000000 0 2.00000",
                in -> in.solve("DT(U) - 2 + (R + 1)*U - U^2*V; DT(V) - R*U + U^2*V", 1, 8, 1.5, 1));
    }

    @Test
    void aSharpResonator() {
        assertInAnyUnits(
                MANY,
                1,
                "HOPF 1.000000 0 1.00000",
                in -> in.solve("DTT(U) + 2*U/(2 + U^2) + 1e-3*(1 - R + U^2)*DT(U)", 0, 2));
    }

    @Test
    void hysteresisWithAConstraint() {
        assertInAnyUnits(
                MANY,
                1,
                "FOLD -0.384900 0; FOLD 0.384900 0",
                in -> in.solve("DT(U) - R - U + U*V; V - U^2", -2, 2, -1.5, 2));
    }

    @Test
    void aPitchforkWithoutDynamics() {
        assertInAnyUnits(MANY, 2, "BRANCH 0.500000 0", in -> in.solve("(R - 0.5)*U - U*V; V - U^2", 0, 1));
    }

    /** A bead on a hoop that turns: the constraint has index 3. */
    @Test
    void aMechanicalConstraint() {
        assertInAnyUnits(
                MANY,
                2,
                "BRANCH 1.000000 0",
                in -> in.solve(
                        "DTT(U) + 0.3*DT(U) - R*U + W*U; DTT(V) + 0.3*DT(V) + 1 + W*V; U^2 + V^2 - 1",
                        0.2,
                        3,
                        0,
                        -1,
                        1));
    }

    @Test
    void anUndampedPendulum() {
        assertInAnyUnits(MANY, 2, "BRANCH 1.000000 0", in -> in.solve("DTT(U) + sin(U) - R*sin(U)*cos(U)", 0, 2));
    }

    @Test
    void aTranscriticalPoint() {
        assertInAnyUnits(
                MANY, 2, "BRANCH 0.500000 0", in -> in.solve("DT(U) - U*(R - V); DT(V) + V - 0.5 - U", 0.1, 2));
    }

    @Test
    void aFrontWithItsSpeed() {
        assertInAnyUnits(
                1,
                1,
                "",
                in -> Sketch.solve(
                        in.problem(
                                        "DT(U) - DXX(U) - c*" + 1 / in.unknowns[1] + "*DX(U) - U*(1 - U)*(U - R)",
                                        0.3,
                                        Basis.chebyshev(96).on(-15 * in.length, 15 * in.length))
                                .scalar("c")
                                .condition(
                                        "u(x=" + -15 * in.length + ") = " + in.unknowns[0],
                                        "u(x=" + 15 * in.length + ") = 0",
                                        "u(x=0) = " + in.unknowns[0] / 2)
                                .initial("u", in.unknowns[0] + "*(1 - tanh(x/" + 3 * in.length + "))/2")
                                .solver(Solver.auto().method(Solver.Method.ITERATIVE)),
                        in.within(0.29, 0.3)));
    }

    @Test
    void flutter() {
        assertInAnyUnits(
                FEW,
                1,
                "HOPF 20.050954 0 11.01556",
                in -> Sketch.solve(
                        in.problem(
                                        "DTT(U) + DXX(DXX(U)) + R*DXX(U)",
                                        15,
                                        Basis.chebyshev(20).on(0, in.length))
                                .condition(
                                        "u(x=0) = 0",
                                        "dx(u)(x=0) = 0",
                                        "dxx(u)(x=" + in.length + ") = 0",
                                        "dxxx(u)(x=" + in.length + ") = 0"),
                        in.within(15, 25)));
    }

    @Test
    void bratuBetweenWalls() {
        assertInAnyUnits(
                FEW,
                1,
                "FOLD 3.513831 0",
                in -> Sketch.solve(
                        in.problem(
                                        "DT(U) - DXX(U) - R*exp(U)",
                                        2,
                                        Basis.chebyshev(28).on(0, in.length))
                                .condition("u(walls) = 0"),
                        in.within(2, 4)));
    }

    /** The field v is known only up to a constant, and mode k grows at the rate r - 1 - k^2. */
    @Test
    void aFreeConstantBetweenWalls() {
        assertInAnyUnits(
                FEW,
                1,
                "BRANCH 2.000000 0",
                in -> Sketch.solve(
                        in.problem(
                                        "DT(U) - DXX(U) + U + R*DXX(V) + U^3; DXX(V) + U - mean(U)",
                                        0,
                                        Basis.chebyshev(16).on(0, Math.PI * in.length))
                                .condition("dx(u)(walls) = 0", "dx(v)(walls) = 0", "mean(v) = 0"),
                        in.within(0, 3).switching(0)));
    }

    @Test
    void periodicWavesByIterations() {
        assertInAnyUnits(
                FEW,
                2,
                "BRANCH 0.000000 0",
                in -> Sketch.solve(
                        in.problem(
                                        "DT(U) - R*U + V + DXX(V) + U^3; V - U - DXX(U)",
                                        -0.2,
                                        Basis.fourier(24).on(0, 2 * Math.PI * in.length))
                                .solver(Solver.auto().method(Solver.Method.ITERATIVE)),
                        in.within(-0.2, 0.1)));
    }
}

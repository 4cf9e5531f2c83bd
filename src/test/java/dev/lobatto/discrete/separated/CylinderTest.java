package dev.lobatto.discrete.separated;

import static dev.lobatto.discrete.separated.Case.INFINITY;
import static dev.lobatto.discrete.separated.Case.around;
import static dev.lobatto.discrete.separated.Case.assertConverges;
import static dev.lobatto.discrete.separated.Case.assertEigenvalues;
import static dev.lobatto.discrete.separated.Case.assertRefused;
import static dev.lobatto.discrete.separated.Case.error;
import static dev.lobatto.discrete.separated.Case.solve;
import static dev.lobatto.discrete.separated.Case.unit;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** Disks, annuli and cylinders, against closed forms, Bessel functions and manufactured solutions. */
class CylinderTest {
    private static final String[] SWIRLING = {
        "dt(u) + u*dr(u) + w*dz(u) - v^2/r + dr(p) - nu*(lap(u) - u/r^2)",
        "dt(v) + u*dr(v) + w*dz(v) + u*v/r - nu*(lap(v) - v/r^2)",
        "dt(w) + u*dr(w) + w*dz(w) + dz(p) - nu*lap(w)"
    };

    /** Returns an operator on u, forced so that f solves it. */
    private static Problem.Builder manufactured(Problem.Builder domain, String operator, String f) {
        return domain.unknown("u").define("f", f).equation(operator + " = " + operator.replaceAll("\\bu\\b", "f"));
    }

    private static Problem.Builder disk(Basis r, int angles) {
        return around(r).axis("phi", Basis.fourier(angles));
    }

    @Test
    void poissonConvergesInEveryShape() {
        String f = "exp(r*cos(phi) + r*sin(phi))";
        for (Basis r : List.of(unit(2), Basis.legendre(2).on(0, 1), unit(2).on(0.3, 1))) {
            assertConverges(
                    n -> error(manufactured(disk(r.size(n), 2 * n), "lap(u)", f).condition("u(walls) = f"), "f"),
                    6,
                    1e-12);
        }
        assertConverges(
                n -> error(
                        manufactured(disk(unit(n), 2 * n).axis("z", unit(n + 1)), "lap(u)", f + "*sin(2*z)")
                                .condition("u(walls) = f"),
                        "f"),
                6,
                1e-12);
    }

    @Test
    void neumannWallsInAnyOrderOfAxes() {
        Problem.Builder domain = Problem.builder()
                .coordinates(Coordinates.CYLINDRICAL)
                .axis("z", unit(18))
                .axis("phi", Basis.fourier(8))
                .axis("r", unit(24));
        Problem.Builder problem = manufactured(domain, "lap(u)", "exp(z)*cos(r^2)*(1 + r*sin(phi))")
                .condition("dn(u)(walls) = dn(f)(walls)", "mean(u) = mean(f)");
        assertEquals(0, error(problem, "f"), 1e-11);
    }

    @Test
    void operatorsThatDoNotSeparate() {
        for (String operator : List.of("lap(u) + 3*dz(u)", "lap(u) - r*z*u", "lap(u) + z*dr(u)*r - u^3")) {
            Problem.Builder problem = manufactured(around(unit(20)).axis("z", unit(17)), operator, "cos(r^2 + z)")
                    .condition("u(r=1) + dr(u)(r=1) = (f + dr(f))(r=1)", "u(z=0) = f(z=0)", "dz(u)(z=1) = dz(f)(z=1)");
            assertEquals(0, error(problem, "f"), 1e-10, operator);
        }
    }

    @Test
    void aSectorAndAStokesStreamFunction() {
        Problem.Builder sector = around(unit(20).on(1, 2)).axis("phi", unit(18)).axis("z", unit(14));
        assertEquals(
                0,
                error(
                        manufactured(sector, "lap(u)", "r*sin(phi + z)")
                                .condition("u(walls) + dn(u)(walls) = f(walls) + dn(f)(walls)"),
                        "f"),
                1e-10);
        Problem.Builder meridian = around(unit(24)).axis("z", unit(18));
        assertEquals(
                0,
                error(
                        manufactured(meridian, "drr(u) - dr(u)/r + dzz(u)", "r^2*exp(z - r^2)")
                                .condition("u(walls) = f"),
                        "f"),
                1e-12);
    }

    @Test
    void integralsTakeTheMetric() {
        Problem.Builder problem = manufactured(around(unit(8).on(0, 2)).axis("z", unit(8)), "lap(u)", "r^2")
                .condition("u(walls) = f")
                .report("integral", "integ(u)")
                .report("mean", "mean(u)")
                .report("norm", "norm(u)")
                .report("slope", "max(dr(u)/r)");
        Solution solution = solve(problem, Steady.state());
        assertEquals(8 * Math.PI, solution.report("integral"), 1e-12);
        assertEquals(2, solution.report("mean"), 1e-13);
        assertEquals(Math.sqrt(64 * Math.PI / 3), solution.report("norm"), 1e-12);
        assertEquals(2, solution.report("slope"), 1e-11);
    }

    @Test
    void aClampedPlate() {
        Problem.Builder plate = disk(unit(20), 8)
                .unknown("u")
                .equation("lap(lap(u)) = 1 + r*cos(phi) + r^2*cos(2*phi)")
                .condition("u(walls) = 0", "dn(u)(walls) = 0");
        assertEquals(0, error(plate, "(1 - r^2)^2*(1/64 + r*cos(phi)/192 + r^2*cos(2*phi)/384)"), 1e-11);
    }

    @Test
    void aWaveDriftsAcrossTheAxis() {
        Problem.Builder problem = disk(unit(20), 28)
                .unknown("u")
                .define("f", "exp(-0.08*t)*sin(2*(r*cos(phi) - t))")
                .equation("dt(u) + cos(phi)*dr(u) - sin(phi)/r*d(u, phi) = 0.02*lap(u)")
                .condition("u(walls) = f")
                .initial("u", "f");
        assertEquals(0, error(problem, Time.until(0.4).step(4e-3), "f"), 1e-6);
    }

    @Test
    void theUnboundedRadius() {
        for (Basis r : List.of(
                Basis.laguerre(48).scale(0.1),
                Basis.rational(64).on(0, INFINITY).scale(3))) {
            Problem.Builder trap = disk(r, 8).unknown("u").equation("-lap(u) + r^2*u = E*u");
            assertEigenvalues(trap, Eigen.of("E"), 1e-8, 2, 4, 4);
        }
        Problem.Builder outside = disk(Basis.rational(24).on(1, INFINITY), 8)
                .unknown("u")
                .equation("lap(u) = 0")
                .condition("u(walls) = cos(phi)");
        assertEquals(0, error(outside, "cos(phi)/r"), 1e-12);
    }

    /** The stream function and the primitive variables share no equation, and neither has a condition on the axis. */
    @Test
    void twoFormsOfStokesFlowDecayAlike() {
        Problem.Builder primitive = around(unit(16))
                .axis("z", unit(19).on(0, 2))
                .unknown("u", "w", "p")
                .equation("lap(u) - u/r^2 - dr(p) = s*u", "lap(w) - dz(p) = s*w", "dr(u) + u/r + dz(w) = 0")
                .condition("u(walls) = 0", "w(walls) = 0");
        Problem.Builder vortical = around(unit(18))
                .axis("z", unit(22).on(0, 2))
                .unknown("f", "w")
                .equation("lap(f) - f/r^2 = -w", "lap(w) - w/r^2 = s*w")
                .condition("f(walls) = 0", "dn(f)(walls) = 0");
        double rate =
                solve(vortical, Eigen.of("s").count(1)).eigenvalues().getFirst().re();
        assertEigenvalues(primitive, Eigen.of("s"), 1e-5, rate);
    }

    @Test
    void stokesFlowInThreeDimensions() {
        Problem.Builder problem = disk(unit(10), 8)
                .axis("z", unit(9))
                .unknown("u", "v", "w", "p")
                .equation(
                        "lap(u) - u/r^2 - 2*d(v, phi)/r^2 = dr(p)",
                        "lap(v) - v/r^2 + 2*d(u, phi)/r^2 = d(p, phi)/r",
                        "lap(w) = dz(p)",
                        "dr(r*u)/r + d(v, phi)/r + dz(w) = 0")
                .condition(
                        "u(walls) = (1 - r^2 + z^2)*cos(phi)",
                        "v(walls) = (3*r^2 - 1 - z^2)*sin(phi)",
                        "w(walls) = r^2*cos(2*phi)",
                        "mean(p) = 0");
        assertEquals(0, error(problem, "(1 - r^2 + z^2)*cos(phi) + p + 6*r*cos(phi)"), 1e-9);
    }

    /** Returns Navier-Stokes flow with swirl, forced to follow given fields with the clock {@code s}. */
    private static Problem.Builder swirling(int n, String clock) {
        Problem.Builder problem = around(unit(n))
                .axis("z", unit(n + 1).on(0, 2))
                .unknown("u", "v", "w", "p")
                .parameter("nu", 0.1)
                .define("s", clock)
                .define("U", "-r*exp(-r^2)*cos(2*z)*cos(s)")
                .define("V", "r*cos(r^2 + z - s)")
                .define("W", "(1 - r^2)*exp(-r^2)*sin(2*z)*cos(s)")
                .define("P", "cos(r^2 + z + s)")
                .equation("dr(r*u)/r + dz(w) = 0")
                .condition("u(walls) = U", "v(walls) = V", "w(walls) = W", "mean(p) = mean(P)")
                .report("error", "norm(u - U) + norm(v - V) + norm(w - W) + norm(p - P)");
        for (String side : SWIRLING) {
            String forcing = side;
            for (String name : List.of("u", "v", "w", "p")) {
                forcing = forcing.replaceAll("\\b" + name + "\\b", name.toUpperCase(Locale.ROOT));
            }
            problem.equation(side + " = " + forcing);
        }
        return problem;
    }

    @Test
    void swirlingFlowConvergesInSpace() {
        double[] errors = new double[3];
        for (int i = 0; i < errors.length; i++) {
            errors[i] = solve(swirling(10 + 5 * i, "0"), Steady.state()).report("error");
        }
        assertTrue(errors[1] < errors[0] / 300 && errors[2] < errors[1] / 300 && errors[2] < 1e-10);
    }

    @Test
    void swirlingFlowConvergesInTime() {
        Problem.Builder flow =
                swirling(16, "t").initial("u", "U").initial("v", "V").initial("w", "W");
        double coarse =
                solve(flow, Time.until(0.5).step(0.02).scheme(Scheme.SBDF2)).report("error");
        double fine =
                solve(flow, Time.until(0.5).step(0.01).scheme(Scheme.SBDF2)).report("error");
        assertEquals(4, coarse / fine, 0.3);
    }

    @Test
    void aPlanFollowsItsParameters() {
        Problem problem = manufactured(around(unit(16)).axis("z", unit(16)), "lap(u) - k*r^2*u", "k*cos(z)*r^2")
                .parameter("k", 1)
                .condition("u(walls) = f")
                .report("corner", "u(r=0.5, z=0.5)")
                .build();
        try (ProblemPlan plan = Lobatto.planSteady(problem)) {
            for (double k : new double[] {1, 30, 30, 1}) {
                assertEquals(
                        k * Math.cos(0.5) / 4,
                        plan.execute(Inputs.none().parameter("k", k)).report("corner"),
                        1e-11);
            }
        }
    }

    @Test
    void refusals() {
        assertRefused(
                "not supported as a radius",
                around(Basis.hermite(8)).unknown("u").equation("lap(u) = u"));
        assertRefused(
                "any of phi and z",
                around(unit(8)).axis("y", unit(8)).unknown("u").equation("lap(u) = u"));
        assertRefused("too few conditions", disk(unit(8), 8).unknown("u").equation("lap(u) = u"));
        assertRefused(
                "too many conditions",
                disk(unit(8), 8).unknown("u").equation("lap(u) = u").condition("u(r=1) = 0", "dr(u)(r=1) = 1"));
        assertRefused(
                "not supported on these axes",
                around(unit(8))
                        .axis("z", unit(8).withWallLayers(0.1))
                        .unknown("u", "w", "p")
                        .equation("lap(u) - u/r^2 = dr(p)", "lap(w) = dz(p) + r", "dr(u) + u/r + dz(w) = 0")
                        .condition("u(walls) = 0", "w(walls) = 0"));
    }

    @Test
    void aDiffusivityThatVariesKeepsThePoleOfItsLaplacianImplicit() {
        for (String diffusivity : List.of("(1 + z/3)", "(1 + @^2)")) {
            String operator = "dt(@) - " + diffusivity + "*lap(@)";
            Problem.Builder heat = Problem.builder()
                    .coordinates(Coordinates.CYLINDRICAL)
                    .axis("r", Basis.chebyshev(14).on(0, 1))
                    .axis("z", Basis.chebyshev(10).on(0, 1))
                    .unknown("u")
                    .define("q", "cos(t)*exp(z/2 - r^2/3)")
                    .equation(operator.replace("@", "u") + " = " + operator.replace("@", "q"))
                    .condition("u(walls) = q(walls)")
                    .initial("u", "q");
            assertEquals(0, Sketch.largest(heat, Time.until(0.05).step(0.005), "u - q"), 1e-6, diffusivity);
        }
    }
}

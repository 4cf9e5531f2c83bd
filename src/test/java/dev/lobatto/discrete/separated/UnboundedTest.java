package dev.lobatto.discrete.separated;

import static dev.lobatto.discrete.separated.Case.INFINITY;
import static dev.lobatto.discrete.separated.Case.along;
import static dev.lobatto.discrete.separated.Case.assertConverges;
import static dev.lobatto.discrete.separated.Case.assertEigenvalues;
import static dev.lobatto.discrete.separated.Case.assertHolds;
import static dev.lobatto.discrete.separated.Case.assertRefused;
import static dev.lobatto.discrete.separated.Case.error;
import static dev.lobatto.discrete.separated.Case.solve;
import static dev.lobatto.discrete.separated.Case.unit;
import static dev.lobatto.discrete.separated.Case.warnings;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Hermite, Laguerre, rational and mapped axes, against closed forms and power series. */
class UnboundedTest {
    private static Basis halfLine(int n) {
        return Basis.rational(n).on(0, INFINITY);
    }

    @Test
    void everyFamilyConverges() {
        String line = "u - dxx(u) = 2*sech(x)^3";
        assertConverges(n -> error(along(Basis.hermite(n).scale(1.1), line), "sech(x)"), 60, 1e-9);
        assertConverges(n -> error(along(Basis.rational(n).scale(5), line), "sech(x)"), 24, 1e-10);
        String wall = "dx(u)(x=0) = 0";
        assertConverges(n -> error(along(Basis.laguerre(n).scale(0.2), line, wall), "sech(x)"), 20, 1e-11);
        assertConverges(n -> error(along(halfLine(n).scale(5), line, wall), "sech(x)"), 20, 1e-10);
    }

    @Test
    void quarticOscillator() {
        for (Basis x : List.of(Basis.hermite(100), Basis.hermite(1000), Basis.rational(160))) {
            assertEigenvalues(
                    along(x, "-dxx(u) + x^4*u = E*u"), Eigen.of("E"), 1e-10, 1.06036209048418, 3.79967302980139);
        }
    }

    @Test
    void zerosOfAiry() {
        for (Basis x : List.of(Basis.laguerre(160), Basis.laguerre(1000).scale(0.1), halfLine(128))) {
            assertEigenvalues(
                    along(x, "-dxx(u) + x*u = E*u", "u(x=0) = 0"),
                    Eigen.of("E"),
                    1e-10,
                    2.33810741045977,
                    4.08794944413097);
        }
    }

    @Test
    void aWellThatIsNoPolynomial() {
        assertEigenvalues(
                along(Basis.hermite(200).scale(0.9), "-dxx(u) - 12*sech(x)^2*u = E*u"),
                Eigen.of("E").near(-10, 0),
                1e-9,
                -9,
                -4);
    }

    @Test
    void aFrontFindsItsSpeed() {
        Problem.Builder front = along(
                        Basis.rational(96).scale(6),
                        "dxx(u) + c*dx(u) + u*(1 - u)*(u - 1/4) = 0",
                        "u(x=-inf) = 1",
                        "u(x=0) = 1/2")
                .scalar("c")
                .initial("u", "(1 - tanh(x/2))/2")
                .report("speed", "c");
        assertEquals(Math.sqrt(2) / 4, solve(front, Steady.state()).report("speed"), 1e-12);
    }

    @Test
    void advectionAndDispersionStayStable() {
        Time time = Time.until(0.5).step(2e-3);
        for (Basis x : List.of(Basis.hermite(128).scale(0.9), Basis.rational(96).scale(4))) {
            Problem.Builder soliton =
                    along(x, "dt(u) + 6*u*dx(u) + dxxx(u) = 0").initial("u", "2*sech(x + 1)^2");
            assertEquals(0, error(soliton, time, "2*sech(x + 1 - 4*t)^2"), 2e-5);
            Problem.Builder pulse = along(x, "dt(u) + 4*dx(u) = 0").initial("u", "exp(-(x + 1)^2)");
            assertEquals(0, error(pulse, time, "exp(-(x + 1 - 4*t)^2)"), 2e-6);
        }
    }

    @Test
    void anOscillatingWall() {
        Problem.Builder layer = along(Basis.laguerre(48).scale(0.5), "dt(u) = dxx(u)", "u(x=0) = cos(2*t)")
                .initial("u", "exp(-x)*cos(x)");
        assertEquals(0, error(layer, Time.until(1).step(2e-3), "exp(-x)*cos(2*t - x)"), 1e-6);
    }

    @Test
    void stripsAndPlanes() {
        for (Basis y : List.of(Basis.laguerre(48).scale(0.3), halfLine(48).scale(2))) {
            Problem.Builder periodic =
                    along(Basis.fourier(16), "lap(u) = 0", "u(y=0) = cos(3*x)").axis("y", y);
            assertEquals(0, error(periodic, "cos(3*x)*exp(-3*y)"), 1e-10);
            Problem.Builder walled = along(unit(24), "lap(u) = 0", "u(y=0) = sin(pi*x)", "u(x=0) = 0", "u(x=1) = 0")
                    .axis("y", y);
            assertEquals(0, error(walled, "sin(pi*x)*exp(-pi*y)"), 1e-10);
        }
        Problem.Builder space = along(Basis.hermite(12), "-lap(u) + (x^2 + y^2 + 4*z^2)*u = E*u")
                .axis("y", Basis.hermite(10))
                .axis("z", Basis.hermite(10).scale(Math.sqrt(0.5)));
        assertEigenvalues(space, Eigen.of("E"), 1e-11, 4, 6, 6);
    }

    @Test
    void mapsResolveThinLayers() {
        String layer = "1e-6*dxx(u) + dx(u) = 1";
        String exact = "x - 1 + exp(-x/1e-6)";
        assertConverges(n -> error(along(unit(n).withLayerAt(0, 2e-6), layer, "u(walls) = 0"), exact), 32, 1e-12);
        Basis walls = Basis.legendre(128).withWallLayers(2e-4);
        assertEquals(
                0,
                error(
                        along(walls, "1e-8*dxxxx(u) - dxx(u) = 1", "u(walls) = 0", "dn(u)(walls) = 0"),
                        "(1 - x^2)/2 + 1e-4*(exp((x - 1)/1e-4) + exp(-(x + 1)/1e-4) - 1)"),
                1e-11);
        Basis inside = Basis.chebyshev(192).withLayerAt(0, 1e-4);
        assertEquals(0, error(along(inside, "1e-8*dxx(u) + 2*x*dx(u) = 0", "u(walls) = x"), "erf(x/1e-4)"), 1e-6);
    }

    @Test
    void warningsSayWhatToChange() {
        String decaying = "dxx(u) = u";
        assertHolds("lower domain.x.scale", warnings(along(Basis.laguerre(40).scale(10), decaying, "u(x=0) = 1")));
        assertHolds("raise domain.x.scale", warnings(along(halfLine(40).scale(0.01), decaying, "u(x=0) = 1")));
        assertHolds("does not decay", warnings(along(Basis.laguerre(40), "u - dxx(u) = 1", "u(x=0) = 0")));
        assertHolds("x=inf", warnings(along(halfLine(40), "u - dxx(u) = 1", "u(x=0) = 0")));
        assertEquals("", warnings(along(halfLine(48).scale(4), "u - dxx(u) = 1", "u(x=0) = 0", "u(x=inf) = 1")));
        Problem.Builder sound = along(Basis.laguerre(40), decaying, "u(x=0) = 1", "u(x=inf) = 0");
        assertEquals("", warnings(sound.report("area", "integ(x*u)")));
        assertHolds("report.wide does not decay", warnings(sound.report("wide", "integ(u + 1/(1 + x^2))")));
    }

    @Test
    void aMovingWallDrivesWavesOnTwoUnboundedAxes() {
        Problem.Builder strip = Sketch.of(
                        "u",
                        "dtt(u) - lap(u) = dtt(q) - lap(q)",
                        "u(x=0) = q(x=0)",
                        Basis.laguerre(6),
                        Basis.hermite(6))
                .define("q", "cos(t)*exp(-x/2 - y^2/2)")
                .initial("u", "q")
                .initial("dt(u)", "0");
        assertEquals(0, Sketch.largest(strip, Time.until(0.1).step(0.01), "u - q"), 1e-6);
    }

    @Test
    void refusals() {
        assertRefused("basis = \"rational\"", along(Basis.laguerre(16), "dxx(u) = u", "u(x=0) = 0", "u(x=inf) = 1"));
        assertRefused("subtract the growing part", along(halfLine(16), "dxx(u) = 0", "u(x=0) = 0", "dx(u)(x=inf) = 1"));
        assertRefused("too few conditions", along(Basis.laguerre(16), "dxx(u) = u"));
        assertRefused("no mean", along(Basis.hermite(16), "dxx(u) = u").report("m", "mean(u)"));
    }
}

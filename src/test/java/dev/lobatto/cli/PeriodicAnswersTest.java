package dev.lobatto.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Periodic problem files against closed forms and values from other codes. */
class PeriodicAnswersTest {
    private static final String BURGERS = """
            unknowns = ["u"]
            equations = ["dt(u) + u*dx(u) = nu*dxx(u)"]
            domain.x = { basis = "fourier", range = [0, "2*pi"], n = 256 }
            parameters.nu = 0.1
            initial.u = "sin(x)"
            time = { end = 1, step = 2.5e-4 }
            report = { left = "u(x=0.5)", crest = "u(x=2.5)", front = "u(x=3)" }
            """;

    private static final String ELLIPTIC = """
            unknowns = ["u"]
            equations = ["10*dxx(u) - a*dx(u) + 5*u = exp(sin(x))*(10*(cos(x)^2 - sin(x)) - a*cos(x) + 5)"]
            domain.x = { basis = "fourier", range = [0, "2*pi"], n = 48 }
            define.a = 1
            report.probe = "u(x=4.1)"
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time.scheme=auto",
                "time.scheme=rk3cn",
                "time.scheme=ars443",
                "time.scheme=sbdf4",
                "time.tolerance=1e-10",
                "solver.fft=java",
                "solver.fft=fftw",
                "solver.dealias=2/3",
                "domain.x.n=251"
            })
    void burgersFollowsColeAndHopf(String setting) {
        Run run = Run.solve(folder, BURGERS, setting);
        assertEquals(0.241971216944031, run.report("left"), 1e-7);
        assertEquals(0.891480135604578, run.report("crest"), 1e-7);
        assertEquals(0.384920329083745, run.report("front"), 1e-7);
        assertEquals(List.of(), run.warnings());
    }

    @Test
    void aFrontOnSixteenPointsIsCalledUnderResolved() {
        Run run = Run.solve(folder, BURGERS, "nu=0.02", "domain.x.n=16", "time.step=1e-3");
        assertEquals(List.of("under-resolved"), run.ok().warnings());
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "galerkin", "collocation", "nodal"})
    void everyMethodSolvesAnEllipticEquation(String method) {
        for (String variant : List.of("domain.x.n=32", "domain.x.n=33", "a=1/(2 + cos(x))")) {
            Run run = Run.solve(folder, ELLIPTIC, "solver.method=" + method, variant);
            assertEquals(Math.exp(Math.sin(4.1)), run.report("probe"), 1e-12, variant);
        }
    }

    @Test
    void aRunEndsOnATimeThatItsStepDoesNotDivide() {
        Run run = Run.solve(folder, Problems.HEAT, "time.end=0.559", "time.scheme=etdrk4");
        assertEquals(Math.exp(-0.5 * 0.559), run.report("peak"), 1e-12);
        assertEquals(0.559, run.number("/time"));
    }

    @Test
    void aSolitonKeepsItsShapeAndMass() {
        Run run = Run.solve(folder, """
                unknowns = ["u"]
                equations = ["dt(u) + 6*u*dx(u) + dxxx(u) = 0"]
                domain.x = { basis = "fourier", range = [-20, 20], n = 384 }
                initial.u = "2*sech(x)^2"
                time = { end = 1, step = 2e-4, scheme = "etdrk4" }
                report = { flank = "u(x=3.2)", mass = "integ(u)" }
                """);
        assertEquals(2 / Math.pow(Math.cosh(3.2 - 4), 2), run.report("flank"), 1e-7);
        assertEquals(4, run.report("mass"), 1e-10);
    }

    @Test
    void aComplexPulseAgreesWithDedalus() {
        Run run = Run.solve(folder, """
                unknowns = ["u"]
                complex = true
                equations = ["i*dt(u) + dxx(u) + 2*abs(u)^2*u = 0"]
                domain.x = { basis = "fourier", range = [-20, 20], n = 512 }
                initial.u = "1.3*sech(x)*exp(0.5*i*x)"
                time = { end = 1, step = 5e-4, scheme = "etdrk4" }
                report.probe = "u(x=0.5)"
                """);
        assertEquals(-0.973565716396387, run.report("probe/re"), 1e-7);
        assertEquals(0.707968499328649, run.report("probe/im"), 1e-7);
    }

    @Test
    void vorticityWithAStreamFunctionAgreesWithDedalus() {
        Run run = Run.solve(folder, """
                unknowns = ["w", "psi"]
                equations = ["dt(w) + dy(psi)*dx(w) - dx(psi)*dy(w) = 0.01*lap(w)", "lap(psi) = -w"]
                conditions = ["mean(psi) = 0"]
                domain.x = { basis = "fourier", range = [0, "2*pi"], n = 96 }
                domain.y = { basis = "fourier", range = [0, "2*pi"], n = 96 }
                initial.w = "sin(x)*sin(y) + 0.5*cos(2*x + y) + 0.3*sin(x - 3*y)"
                time = { end = 2, step = 5e-3, scheme = "ars443" }
                report = { probe = "w(x=1, y=2)", enstrophy = "mean(w^2)" }
                """);
        assertEquals(0.863174808348942, run.report("probe"), 5e-7);
        assertEquals(0.360886324506, run.report("enstrophy"), 1e-7);
    }

    @Test
    void aBeltramiFlowDecaysWithItsPressure() {
        Run run = Run.solve(folder, """
                unknowns = ["u", "v", "w", "p"]
                equations = [
                  "dt(u) + u*dx(u) + v*dy(u) + w*dz(u) + dx(p) = 0.1*lap(u)",
                  "dt(v) + u*dx(v) + v*dy(v) + w*dz(v) + dy(p) = 0.1*lap(v)",
                  "dt(w) + u*dx(w) + v*dy(w) + w*dz(w) + dz(p) = 0.1*lap(w)",
                  "dx(u) + dy(v) + dz(w) = 0",
                ]
                conditions = ["mean(p) = 0"]
                domain.x = { basis = "fourier", range = [0, "2*pi"], n = 8 }
                domain.y = { basis = "fourier", range = [0, "2*pi"], n = 10 }
                domain.z = { basis = "fourier", range = [0, "2*pi"], n = 9 }
                initial = { u = "sin(z) + cos(y)/2", v = "0.7*sin(x) + cos(z)", w = "sin(y)/2 + 0.7*cos(x)" }
                time = { end = 0.5, step = 1e-3 }
                report = { speed = "u(x=1, y=2, z=3)", pressure = "p(x=1, y=2, z=3)" }
                """);
        assertEquals((Math.sin(3) + Math.cos(2) / 2) * Math.exp(-0.05), run.report("speed"), 1e-8);
        assertEquals(0.398621484019688, run.report("pressure"), 1e-6);
    }

    @Test
    void aMemberThatBlowsUpLeavesItsNeighboursAlone() {
        Run run = Run.solve(folder, Problems.BLOW_UP, "time.end=1", "sweep.a=[0.1, 2, 0.5]")
                .ends(3, "1 of 3 members failed", "member 1 (a = 2)", "t = 0.5");
        assertEquals(List.of("ok", "failed", "ok"), run.at("/members").findValuesAsText("status"));
        assertEquals(1.0 / 9, run.number("/members/0/report/level"), 1e-9);
        assertEquals(1, run.number("/members/2/report/level"), 1e-9);
    }
}

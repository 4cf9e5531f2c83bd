package dev.lobatto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.basis.Basis;
import dev.lobatto.io.ProblemFile;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Checkpoints;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Summary;
import dev.lobatto.problem.Sweep;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A sweep or a continuation may vary the range of an axis. */
class MovingRangeTest {
    @TempDir
    Path folder;

    static Stream<String> problems() {
        return Stream.of("""
                unknowns = ["u"]
                equations = ["dx((1 + x^2)*dx(u)) = u^3 + sin(x)"]
                conditions = ["u(x=1-L) = x", "dn(u)(x=L) + u(x=L) = L"]
                domain.x = { basis = "chebyshev", range = ["1-L", "L"], n = 40 }
                report = { a = "u(x=0.3)", b = "mean(x*u)", c = "norm(dx(u))", d = "max(u)", e = "integ(u(x=s), s, 0, L)" }
                """, """
                unknowns = ["u"]
                equations = ["dt(u) + u*dx(u) + dxx(u) + dxxxx(u) = 0"]
                domain.x = { basis = "fourier", range = [0, "10*L"], n = 48 }
                initial.u = "cos(2*pi*x/(10*L))"
                time = { end = 0.5, step = 0.01 }
                report = { a = "u(x=1)", b = "integ(u^2)" }
                """, """
                unknowns = ["u"]
                equations = ["dt(u) = dxx(u) - u^2"]
                conditions = ["u(x=0) = 1", "dx(u)(x=L) = 0"]
                domain.x = { basis = "sincos", range = [0, "L"], n = 32 }
                initial.u = "1 + sin(pi*x/(2*L))"
                time = { end = 0.1, step = 0.01 }
                report.a = "u(x=L/2)"
                """, """
                unknowns = ["u"]
                coordinates = "cylindrical"
                equations = ["-lap(u) = k*u"]
                conditions = ["u(r=L) = 0"]
                domain.r = { basis = "chebyshev", range = [0, "L"], n = 20 }
                domain.phi = { basis = "fourier", range = [0, "2*pi"], n = 6 }
                eigen = { value = "k", count = 3 }
                report.a = "re(k)"
                """, """
                unknowns = ["u"]
                coordinates = "cylindrical"
                equations = ["lap(u) = r*z"]
                conditions = ["u(walls) = r^3*z/9"]
                domain.r = { basis = "chebyshev", range = ["L/2", 3], n = 20 }
                domain.z = { basis = "chebyshev", range = [0, "L"], n = 8 }
                report = { a = "integ(u)", b = "mean(u)", c = "dr(u)(r=2, z=0.5)" }
                """, """
                unknowns = ["u", "v", "p"]
                equations = ["lap(u) = dx(p) + y", "lap(v) = dy(p)", "dx(u) + dy(v) = 0"]
                conditions = ["u(walls) = 0", "v(walls) = 0", "mean(p) = 0"]
                domain.x = { basis = "legendre", range = [0, "L"], n = 14 }
                domain.y = { basis = "legendre", range = [-1, 1], n = 14 }
                report = { a = "u(x=0.5, y=0.5)", b = "integ(v^2)" }
                """, """
                unknowns = ["u"]
                equations = ["-dx((1 + heaviside(x - 0.5))*dx(u)) = delta(x - L/4)"]
                conditions = ["u(walls) = 0"]
                domain.x = { basis = "chebyshev", range = [0, "L"] }
                report.a = "u(x=0.7)"
                """, """
                unknowns = ["u"]
                equations = ["dxx(u) = u + exp(-2*x)"]
                conditions = ["u(x=L) = 1"]
                domain.x = { basis = "laguerre", range = ["L", inf], n = 48, scale = 0.5 }
                report.a = "u(x=3)"
                """, """
                unknowns = ["u"]
                equations = ["0.02*dxx(u) + dx(u) = 1"]
                conditions = ["u(walls) = 0"]
                domain.x = { basis = "chebyshev", range = [0, "L"], n = 64, map = { at = 0, width = 0.05 } }
                report.a = "u(x=0.03)"
                """, """
                unknowns = ["u"]
                equations = ["u - integ(exp(-abs(x - s))*u(x=s), s, -L, L)/4 = 1"]
                domain.x = { basis = "chebyshev", range = ["-L", "L"], n = 20 }
                report.a = "u(x=0.2)"
                """);
    }

    @ParameterizedTest
    @MethodSource("problems")
    void eachMemberEqualsTheRunOnItsOwnRange(String text) throws IOException {
        ProblemFile swept = read(text + "sweep.L = [1, 1.7]");
        ProblemFile fixed = read(text + "parameters.L = 1.7");
        try (var sweep = Lobatto.planSweep(
                        swept.problem(), swept.job(), swept.sweep().orElseThrow());
                var single = Lobatto.plan(fixed.problem(), fixed.job())) {
            Member member = sweep.execute().getLast();
            Summary expected = single.execute();
            assertEquals("", member.failure().orElse(""));
            for (String name : expected.reportNames()) {
                assertEquals(expected.report(name), member.summary().report(name), 1e-10, name);
            }
            assertEquals(expected.warnings().size(), member.summary().warnings().size());
        }
    }

    private ProblemFile read(String text) throws IOException {
        return ProblemFile.read(Files.writeString(folder.resolve("problem.toml"), text), List.of(), _ -> {});
    }

    private static Problem.Builder rod(String equation) {
        return Problem.builder()
                .axis("x", Basis.chebyshev(24))
                .range("x", "0", "L")
                .parameter("L", 1)
                .unknown("u")
                .equation(equation)
                .condition("u(walls) = 0");
    }

    @Test
    void aRodBucklesAtTheLengthPi() {
        try (var plan = Lobatto.planContinuation(
                rod("dt(u) = dxx(u) + sin(u)").build(),
                Continuation.of("L", 1, 4).switching(0))) {
            BranchPoint point = plan.execute().points().getFirst();
            assertEquals(BranchPoint.Kind.BRANCH, point.kind());
            assertEquals(Math.PI, point.parameter(), 1e-10);
            assertEquals(Math.PI, point.solution().field("u").basis("x").to(), 1e-10);
        }
    }

    @Test
    void anExecutionTakesAnotherLength() {
        try (var plan =
                Lobatto.planSteady(rod("dxx(u) = -2").report("area", "integ(u)").build())) {
            Solution solution = plan.execute(Inputs.none().parameter("L", 3));
            assertEquals(4.5, solution.report("area"), 1e-13);
            assertEquals(2, solution.field("u").at(2), 1e-13);
            assertEquals(3, solution.field("u").nodes("x")[23]);
            assertThrows(InvalidInputException.class, () -> solution.field("u").at(3.5));
            assertThrows(InvalidInputException.class, () -> plan.execute(Inputs.of("u", Math::sin)));
        }
    }

    @Test
    void aResumedMemberKeepsItsRange() {
        List<Double> ends = new ArrayList<>();
        Observer observer = new Observer() {
            @Override
            public void finished(Member member, List<Solution> saved) {
                ends.add(saved.getLast().field("u").basis("x").to());
            }
        };
        Checkpoints checkpoints = Checkpoints.in(folder).everySeconds(0).resume();
        try (var plan = Lobatto.planSweep(rod("dxx(u) = -2").build(), Steady.state(), Sweep.over("L", 2, 3))) {
            plan.execute(Inputs.none(), observer, checkpoints);
            plan.execute(Inputs.none(), observer, checkpoints);
        }
        assertEquals(List.of(2.0, 3.0, 2.0, 3.0), ends);
    }

    @Test
    void aMemberWhoseRangeIsEmptyOrMissesAPositionIsRefusedAlone() {
        Problem problem = rod("dxx(u) = -2").report("probe", "u(x=0.5)").build();
        try (var plan = Lobatto.planSweep(problem, Steady.state(), Sweep.over("L", -1, 0.25, 2))) {
            List<Member> members = plan.execute();
            assertTrue(members.get(0).failure().orElseThrow().contains("does not run upwards"));
            assertTrue(members.get(1).failure().orElseThrow().contains("L = 0.25, this position lies outside"));
            assertEquals(0.75, members.get(2).summary().report("probe"), 1e-14);
        }
    }
}

package dev.lobatto.eigen;

import static dev.lobatto.eigen.EigenTest.assertReal;
import static dev.lobatto.eigen.EigenTest.solve;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.SweepPlan;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The matrices that the members of a sweep share, and the modes that they decouple. */
class SharedMatricesTest {
    private static final Eigen S = Eigen.of("s");

    private static Problem.Builder on(Basis basis, String equation, String... conditions) {
        return Problem.builder()
                .axis("x", basis)
                .unknown("u")
                .parameter("a", 1)
                .equation(equation)
                .condition(conditions)
                .solver(Solver.auto().threads(1));
    }

    private static List<Member> sweep(Problem.Builder problem, double... values) {
        try (SweepPlan plan = Lobatto.planSweep(problem.build(), S.count(2), Sweep.over("a", values))) {
            return plan.execute();
        }
    }

    /** The centre a breaks the symmetry unless it is zero; it factors out of one form, and not of the other. */
    @Test
    void aMemberDoesNotDependOnThoseBeforeIt() {
        for (String well : List.of("(x - a)^2", "(x^2 - 2*a*x + a^2)")) {
            Problem.Builder problem =
                    on(Basis.chebyshev(72).on(-8, 8), "-dxx(u) + " + well + "*u + a*u = s*u", "u(walls) = 0");
            List<Member> forwards = sweep(problem, 0, 0.5, 0.25);
            List<Member> backwards = sweep(problem, 0.25, 0.5, 0);
            for (int i = 0; i < 3; i++) {
                var values = forwards.get(i).summary().eigenvalues();
                assertEquals(values, backwards.get(2 - i).summary().eigenvalues());
                double centre = forwards.get(i).parameters().get("a");
                assertEquals(1 + centre, values.get(0).re(), 1e-10);
                assertEquals(3 + centre, values.get(1).re(), 1e-10);
            }
        }
    }

    @Test
    void aWallMayMoveWithTheMember() {
        for (Member member :
                sweep(on(Basis.chebyshev(24).on(0, 1), "-dxx(u) = s*u", "u(x=0) = 0", "u(x=a) = 0"), 1, 0.95)) {
            double length = member.parameters().get("a");
            assertEquals(
                    Math.pow(Math.PI / length, 2),
                    member.summary().eigenvalues().getFirst().re(),
                    1e-9);
        }
    }

    @Test
    void aWeakCouplingOfEvenAndOddModesIsKept() {
        // A drift c multiplies the modes by exp(c x / 2).
        Problem.Builder drift = on(Basis.chebyshev(24), "-dxx(u) + 1e-10*dx(u) = s*u", "u(walls) = 0")
                .report("tilt", "log(u(x=0.5)/u(x=-0.5))");
        assertEquals(0.5e-10, solve(drift, S).report("tilt"), 1e-14);
    }

    @Test
    void aFreeBeamKeepsItsDigits() {
        Problem.Builder beam =
                on(Basis.chebyshev(100).on(0, 1), "dxxxx(u) + u = s*u", "dxx(u)(walls) = 0", "dxxx(u)(walls) = 0");
        assertReal(solve(beam, S.count(3)), 1e-11, 1, 1, 1 + Math.pow(4.730040744862704, 4));
    }

    @Test
    void aSingularMemberIsToldWhy() {
        Problem.Builder twice = on(Basis.chebyshev(16), "-dxx(u) = s*u", "u(x=1) = 0", "u(x=1) + (a - 1)*u(x=-1) = 0");
        String message =
                assertThrows(InvalidInputException.class, () -> solve(twice, S)).getMessage();
        assertTrue(message.contains("dependent"), message);
    }
}

package dev.lobatto.discrete.box;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.Residual;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Route;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.linalg.krylov.Gmres;
import dev.lobatto.linalg.krylov.KrylovResult;
import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.model.Model;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Time;
import dev.lobatto.structure.Structure;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoxCostTest {
    @ParameterizedTest
    @ValueSource(strings = {"dx((2 + sin(x*y))*dx(u)) + dy((2 + sin(x*y))*dy(u))", "lap(u) + dxy(u) - 5*dx(u)"})
    void iterationsHardlyGrowWithN(String operator) {
        int coarse = iterations(operator, 24);
        int fine = iterations(operator, 96);
        assertTrue(coarse > 3 && fine <= 1.3 * coarse && fine < 40, coarse + " and " + fine);
    }

    /** A run allocates for its start and its report, so one of many more steps must allocate no more. */
    @Test
    void aWarmStepOfAFlowAllocatesNothing() {
        Basis axis = Basis.chebyshev(8);
        Problem flow = Sketch.of(
                        "u; v; p",
                        "dt(u) + u*dx(u) + dx(p) = lap(u) + y; dt(v) + dy(p) = lap(v); dx(u) + dy(v) = 0",
                        "u(walls) = 0; v(walls) = 0; mean(p) = 0",
                        axis,
                        axis)
                .initial("u", "0")
                .initial("v", "0")
                .build();
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        int[] steps = {5000, 25_000};
        long[] bytes = new long[2];
        for (int run = 0; run < 2; run++) {
            try (ProblemPlan plan = Lobatto.planEvolution(flow, Time.until(1).step(1.0 / steps[run]))) {
                plan.execute();
                long before = threads.getCurrentThreadAllocatedBytes();
                assertEquals(steps[run], plan.execute().steps());
                bytes[run] = threads.getCurrentThreadAllocatedBytes() - before;
            }
        }
        assertTrue(bytes[1] - bytes[0] < steps[1] - steps[0], Arrays.toString(bytes));
    }

    /** Counts the steps of GMRES to 1e-10 with the solver of the Laplacian on its left. */
    private static int iterations(String operator, int n) {
        Basis axis = Basis.chebyshev(n);
        Model model = Model.of(Sketch.of("u", operator + " = exp(x + 2*y)", "u(walls) = 0", axis, axis)
                .build());
        Model laplace = Model.of(
                Sketch.of("u", "lap(u) = 0", "u(walls) = 0", axis, axis).build());
        Structure structure = Structure.of(model, true);
        Route route = Route.choose(Solver.auto(), 2, 1e6, 1);
        try (Discretization on = LinearMethods.discretize(structure, List.of(axis, axis), route, built -> built)) {
            List<Expr> none = structure.map(row -> Expr.ZERO);
            Pencil whole = LinearMethods.pencil(on, none, structure.map(Calculus::linearize), Pencil.Matrices.CONSTANT);
            Pencil fast = LinearMethods.pencil(
                    on, none, Structure.of(laplace, true).map(Calculus::linearize), Pencil.Matrices.CONSTANT);
            whole.assemble();
            fast.assemble();
            Factors factors = fast.newFactors(1e-14);
            factors.factor(new double[] {0}, new double[] {1});
            Residual residual = new Residual(on, structure.map(row -> row));
            double[] rows = on.layout().newVector();
            double[] target = on.layout().newVector();
            residual.freeze();
            residual.evaluate(on.layout().newVector(), rows);
            factors.solve(rows, target);
            LinearOperator preconditioned = (x, y) -> {
                Arrays.fill(rows, 0);
                whole.addSecond(x, rows);
                factors.solve(rows, y);
            };
            KrylovResult result = new Gmres(rows.length, 100)
                    .solve(
                            preconditioned,
                            LinearOperator.identity(),
                            target,
                            on.layout().newVector(),
                            1e-10,
                            100);
            assertTrue(result.converged());
            return result.iterations();
        }
    }
}

package dev.lobatto.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.discrete.space.Route;
import dev.lobatto.evolve.EvolutionPlanner;
import dev.lobatto.model.Model;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Time;
import dev.lobatto.simd.Lanes;
import dev.lobatto.structure.Structure;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Which code a job gets when the user says nothing about it. */
class PlanningTest {
    private static Problem.Builder burgers(Basis... bases) {
        return Sketch.of("u", "dt(u) + u*dx(u) = lap(u)", bases).initial("u", "sin(x)");
    }

    private static Route route(double evaluations, Basis... bases) {
        return new Planning(Structure.of(Model.of(burgers(bases).build()), false))
                .route(List.of(bases), evaluations, 1);
    }

    @Test
    void aCoefficientOfABoxCountsForMoreThanOneOfALine() {
        Basis side = Basis.fourier(64);
        assertTrue(route(150, side, side, side).backend().isVector());
        assertFalse(route(150, Basis.fourier(64 * 64 * 64)).backend().isVector());
    }

    @Test
    void manyShortRunsShareTheLanesUnderEveryControlOfTheStep() {
        Problem problem = burgers(Basis.fourier(64)).build();
        Time end = Time.until(1);
        for (Time job : List.of(end.step(0.002), end.cfl(0.5), end.tolerance(1e-6))) {
            EvolutionPlanner planner = new EvolutionPlanner(problem, job);
            try (BlockSolver many = planner.plan(List.of(Basis.fourier(64)), 2000);
                    BlockSolver few = planner.plan(List.of(Basis.fourier(64)), 8)) {
                assertEquals(Lanes.width(), many.lanes());
                assertEquals(1, few.lanes());
            }
        }
    }

    @Test
    void aPlanThatIsExecutedAgainAndAgainMovesToVectorsUnlessItIsTuned() {
        assertEquals(List.of(false, false, true), vectorsInExecutions(Solver.Tuning.AUTO));
        assertEquals(List.of(false, false, false), vectorsInExecutions(Solver.Tuning.LATENCY));
    }

    private static List<Boolean> vectorsInExecutions(Solver.Tuning tuning) {
        Problem heat = Sketch.of("u", "dt(u) = lap(u)", Basis.fourier(64), Basis.fourier(64))
                .initial("u", "sin(x)*cos(y)")
                .report("peak", "u(x=pi/2, y=0)")
                .solver(Solver.auto().tuning(tuning))
                .build();
        List<Boolean> vectors = new ArrayList<>();
        try (ProblemPlan plan = Lobatto.plan(heat, Time.until(1).tolerance(1e-6))) {
            while (vectors.size() < 3) {
                assertEquals(Math.exp(-2), plan.execute().report("peak"), 1e-12);
                vectors.add(plan.describe().contains("vector code"));
            }
        }
        return vectors;
    }
}

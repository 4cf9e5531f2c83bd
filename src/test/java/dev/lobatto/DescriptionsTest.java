package dev.lobatto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lobatto.basis.Basis;
import dev.lobatto.fft.FftBackend;
import dev.lobatto.problem.Batch;
import dev.lobatto.problem.Checkpoints;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Data;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.Time;
import dev.lobatto.problem.Values;
import dev.lobatto.solve.Helmholtz;
import dev.lobatto.solve.HelmholtzMethod;
import dev.lobatto.solve.Wall;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class DescriptionsTest {
    private static final DoubleUnaryOperator SINE = Math::sin;
    private static final double[] MEMORY = new double[6];

    private static Problem.Builder heat() {
        return Problem.builder().axis("x", Basis.fourier(8)).unknown("u").equation("dt(u) = dxx(u)");
    }

    /** Returns fresh descriptions, of which each differs from the others in at least one setting. */
    private static List<Object> descriptions() {
        Time time = Time.until(1);
        Eigen eigen = Eigen.of("s");
        Continuation branch = Continuation.of("a", 0, 1);
        Checkpoints checkpoints = Checkpoints.in(Path.of("here"));
        Helmholtz box = Helmholtz.on(Basis.chebyshev(9)).threads(1);
        Solver solver = Solver.auto();
        Sweep sweep = Sweep.linear("a", 0, 1, 3);
        Batch batch = Batch.of(sweep);
        return List.of(
                solver,
                solver.threads(1000),
                solver.tolerance(1e-3),
                solver.fft(FftBackend.FFTW),
                solver.method(Solver.Method.ITERATIVE),
                heat().build(),
                heat().title("heat").build(),
                heat().complex(true).build(),
                heat().parameter("a", 1).parameter("b", 2).build(),
                heat().parameter("b", 2).parameter("a", 1).build(),
                heat().initial("u", "1").build(),
                heat().report("u0", "u(x=0)").build(),
                heat().data("f", Data.of(new double[8])).build(),
                heat().solver(solver.threads(1000)).build(),
                sweep,
                Sweep.linear("b", 0, 1, 3),
                Sweep.linear("a", 0, 1, 4),
                Sweep.linear("a", 0, 2, 3),
                Inputs.none(),
                Inputs.none().parameter("a", 1),
                Inputs.of("u", new double[2]),
                Inputs.of("v", SINE),
                Inputs.none().data("f", Data.of(new double[2])),
                batch,
                Batch.of(3),
                batch.start("u", Values.of(MEMORY)),
                batch.data("u", Values.of(MEMORY)),
                batch.saveTo("u", Values.of(MEMORY)),
                Steady.state(),
                time,
                Time.until(2),
                time.start(0.5),
                time.step(1e-8),
                time.step(0.1),
                time.cfl(0.1),
                time.maxStep(0.1),
                time.saveEvery(0.1),
                time.scheme(Scheme.RK3CN),
                eigen,
                Eigen.of("c"),
                eigen.count(2),
                eigen.near(0, 1),
                eigen.smallestReal(),
                eigen.smallestImag(),
                eigen.which(Eigen.Which.LARGEST_REAL),
                eigen.which(Eigen.Which.LARGEST_IMAG),
                branch,
                Continuation.of("b", 0, 1),
                Continuation.of("a", -1, 1),
                Continuation.of("a", 0, 2),
                branch.at(0.5),
                branch.switching(1),
                branch.steps(9),
                checkpoints,
                Checkpoints.in(Path.of("there")),
                checkpoints.resume(),
                checkpoints.everySeconds(1),
                box,
                Helmholtz.on(Basis.legendre(9)).threads(1),
                box.shift(1),
                box.diffusivities(2),
                box.walls(Wall.NEUMANN),
                box.balanced(),
                box.inCoefficients(),
                box.threads(2),
                box.method(HelmholtzMethod.QIMD));
    }

    @Test
    void descriptionsAreEqualAndReadAlikeExactlyIfTheirSettingsAgree() {
        List<Object> first = descriptions();
        List<Object> second = descriptions();
        for (int i = 0; i < first.size(); i++) {
            Object one = first.get(i);
            assertEquals(one, second.get(i));
            assertEquals(one.hashCode(), second.get(i).hashCode(), one.toString());
            assertEquals(one.toString(), second.get(i).toString());
            for (Object other : second.subList(0, i)) {
                assertNotEquals(one, other);
                assertNotEquals(one.toString(), other.toString());
            }
        }
    }

    @Test
    void numbersCountThoughTheyAreNotShown() {
        assertEquals(Sweep.over("a", 0, 0.5, 1), Sweep.linear("a", 0, 1, 3));
        assertNotEquals(Sweep.over("a", 0, 0.4, 1), Sweep.linear("a", 0, 1, 3));
        assertNotEquals(Inputs.of("u", new double[] {0, 1}), Inputs.of("u", new double[2]));
        assertNotEquals(Inputs.of("u", SINE), Inputs.of("u", Math::cos));
        double[] values = {1, 2};
        assertEquals(Data.of(values, new double[] {0, 1}), Data.of(values.clone(), new double[] {0, 1}));
        assertNotEquals(Data.of(values, new double[] {0, 1}), Data.of(values, new double[] {0, 2}));
        assertNotEquals(Data.of(values), Data.of(new double[2]));
        assertNotEquals(Data.inTime(new double[] {0, 1}, values), Data.inTime(new double[] {0, 2}, values));
        assertNotEquals(Batch.of(3).start("u", Values.of(MEMORY)), Batch.of(3).start("u", Values.of(new double[6])));
    }

    @Test
    void nullIsRefusedWhereItIsGiven() {
        assertThrows(NullPointerException.class, () -> Time.until(1).scheme(null));
        assertThrows(NullPointerException.class, () -> Eigen.of("s").which(null));
        assertThrows(NullPointerException.class, () -> Checkpoints.in(null));
    }

    @Test
    void aRunReadsInTheWordsOfAProblemFile() {
        assertEquals(
                "time from 0.0 to 1.0, step = 0.001, scheme = rk3cn, save_every = 0.1",
                Time.until(1).step(1e-3).scheme(Scheme.RK3CN).saveEvery(0.1).toString());
    }
}

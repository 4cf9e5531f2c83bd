package dev.lobatto.batch;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Checkpoints;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.Time;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cancels executions again and again, and resumes each with a new plan. */
class ResumeTest {
    @TempDir
    Path folder;

    /** Writes down all that it sees, and cancels once it has been asked so often. */
    private static final class Witness implements Observer {
        final List<String> seen = new ArrayList<>();
        private int patience;

        Witness(int patience) {
            this.patience = patience;
        }

        @Override
        public void saved(Solution solution) {
            StringBuilder text = new StringBuilder(solution.time() + " " + solution.steps() + solution.stepError()
                    + solution.warnings() + solution.eigenvalues());
            solution.reportNames().forEach(name -> text.append(solution.complexReport(name)));
            solution.fieldNames()
                    .forEach(name -> text.append(
                            Arrays.toString(solution.field(name).real().values())));
            seen.add(text.toString());
            solution.modes().forEach(this::saved);
            // A run asks only every so many milliseconds, and a fast machine would finish before that.
            if (patience < Integer.MAX_VALUE / 2 && seen.size() <= 5) {
                LockSupport.parkNanos(25_000_000);
            }
        }

        @Override
        public void finished(Member member, List<Solution> saved) {
            seen.add(member.index() + " " + member.parameters() + member.failure());
            saved.forEach(this::saved);
        }

        @Override
        public boolean isCancelled() {
            return patience-- <= 0;
        }
    }

    private void assertSameAfterInterruptions(BiConsumer<Observer, Checkpoints> execution) {
        Witness unbroken = new Witness(Integer.MAX_VALUE);
        execution.accept(unbroken, Checkpoints.in(folder.resolve("unbroken")));
        Checkpoints checkpoints = Checkpoints.in(folder.resolve("broken")).resume();
        Random random = new Random(5);
        for (int interruptions = 0; ; interruptions++) {
            Witness witness =
                    new Witness(interruptions < 4 ? 2 + random.nextInt(2 + interruptions) : Integer.MAX_VALUE);
            try {
                execution.accept(witness, checkpoints);
                assertTrue(interruptions > 0, "the run was too short to interrupt");
                assertEquals(unbroken.seen, witness.seen);
                return;
            } catch (CancellationException e) {
                assertEquals(unbroken.seen.subList(0, witness.seen.size()), witness.seen);
            }
        }
    }

    private void assertResumes(Problem.Builder problem, Job job) {
        assertSameAfterInterruptions((observer, checkpoints) -> {
            try (var plan = Lobatto.plan(problem.build(), job)) {
                plan.execute(Inputs.none(), observer, checkpoints);
            }
        });
    }

    /** Chaotic, so that one wrong bit shows. */
    private static Problem.Builder flame(Basis basis) {
        return Sketch.of("u", "dt(u) + u*dx(u) + dxx(u) + a*dxxxx(u) = 0", basis.on(0, 22))
                .parameter("a", 1)
                .initial("u", "cos(2*pi*x/22)*(1 + sin(2*pi*x/22))")
                .report("energy", "mean(u^2)");
    }

    @Test
    void multistep() {
        assertResumes(
                flame(Basis.fourier(64)),
                Time.until(400).step(0.005).scheme(Scheme.SBDF4).saveEvery(7));
    }

    @Test
    void singlePrecision() {
        assertResumes(
                flame(Basis.fourier(128)).solver(Solver.auto().precision(Solver.Precision.SINGLE)),
                Time.until(60).step(0.02).saveEvery(7));
    }

    @Test
    void adaptiveMultistep() {
        assertResumes(
                flame(Basis.fourier(64)),
                Time.until(300).tolerance(1e-10).scheme(Scheme.SBDF3).saveEvery(50));
    }

    @Test
    void courantStepsAcrossJumps() {
        Problem.Builder kicked = Sketch.of(
                        "u; v", "dt(u) + u*dx(u)/1e3 = v + heaviside(sin(t))*cos(x); dt(v) = -9*u", Basis.fourier(32))
                .initial("u", "0")
                .initial("v", "0");
        assertResumes(kicked, Time.until(60).cfl(0.5).scheme(Scheme.SBDF3).saveEvery(7));
    }

    @Test
    void automaticSize() {
        assertResumes(
                flame(Basis.of(Basis.Family.FOURIER)),
                Time.until(150).tolerance(1e-10).saveEvery(25));
    }

    @Test
    void newtonInEveryStage() {
        Problem.Builder problem = Sketch.of(
                        "u", "dt(u) = dx((1 + u^2)*dx(u))/9", "u(walls) = sin(t)*x", Basis.chebyshev(24))
                .initial("u", "0");
        assertResumes(problem, Time.until(8).step(0.01).scheme(Scheme.ARS222).saveEvery(3));
    }

    private void assertSweepResumes(Problem.Builder problem, Job job, Sweep sweep) {
        Random threads = new Random(1);
        assertSameAfterInterruptions((observer, checkpoints) -> {
            problem.solver(Solver.auto().threads(1 + threads.nextInt(3)).tuning(Solver.Tuning.THROUGHPUT));
            try (var plan = Lobatto.planSweep(problem.build(), job, sweep)) {
                assertEquals(
                        sweep.size(),
                        plan.execute(Inputs.none(), observer, checkpoints).size());
            }
        });
    }

    @Test
    void sweepWithFailures() {
        assertSweepResumes(
                flame(Basis.fourier(32)), Time.until(20).step(0.1).saveEvery(8), Sweep.linear("a", -0.1, 2, 101));
    }

    /** Each block takes long enough to be stopped on its way, and in the first one member fails early. */
    @ParameterizedTest
    @ValueSource(strings = {"multistep", "adaptive", "courant"})
    void sweepOfLongMembers(String steps) {
        Time time = switch (steps) {
            case "multistep" -> Time.until(40).step(0.005).scheme(Scheme.SBDF3);
            case "adaptive" -> Time.until(20).tolerance(1e-9);
            default -> Time.until(60).cfl(0.05);
        };
        assertSweepResumes(
                flame(Basis.fourier(32)),
                time.saveEvery(7),
                Sweep.linear("a", steps.equals("multistep") ? -0.1 : 0.9, 1.5, 11));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anInterruptOfTheThreadSavesAndStops(boolean swept) {
        Problem problem = flame(Basis.fourier(16))
                .solver(Solver.auto().threads(2).tuning(Solver.Tuning.LATENCY))
                .build();
        Time time = Time.until(1e9).step(0.01);
        Checkpoints checkpoints = Checkpoints.in(folder).resume();
        Thread caller = Thread.currentThread();
        double[] reached = {0};
        for (int run = 0; run < 2; run++) {
            Observer observer = new Observer() {
                @Override
                public void progress(double fraction) {
                    if (fraction > reached[0]) {
                        reached[0] = fraction;
                        caller.interrupt();
                    }
                }
            };
            assertThrows(CancellationException.class, () -> {
                if (swept) {
                    try (var plan = Lobatto.planSweep(problem, time, Sweep.over("a", 1, 2))) {
                        plan.execute(Inputs.none(), observer, checkpoints);
                    }
                } else {
                    try (var plan = Lobatto.plan(problem, time)) {
                        plan.execute(Inputs.none(), observer, checkpoints);
                    }
                }
            });
            assertTrue(Thread.interrupted());
            String state = assertDoesNotThrow(
                    () -> Files.readString(checkpoints.files().getFirst(), StandardCharsets.ISO_8859_1));
            assertTrue(state.contains("clock.taken"), "the checkpoint holds no state");
        }
    }

    @Test
    void sweepOfEigenvalues() {
        Problem.Builder well = Sketch.of("u", "-dxx(u) + a*x^2*u = E*u", "u(walls) = 0", Basis.chebyshev(24))
                .parameter("a", 1);
        assertSweepResumes(well, Eigen.of("E").count(2), Sweep.linear("a", 0, 5, 12));
    }

    private static void execute(
            Problem.Builder problem, Time time, Inputs inputs, Observer observer, Checkpoints checkpoints) {
        try (var plan = Lobatto.plan(problem.build(), time)) {
            plan.execute(inputs, observer, checkpoints);
        }
    }

    private static void assertRefused(
            String phrase, Problem.Builder problem, Time time, Inputs inputs, Checkpoints checkpoints) {
        String message = assertThrows(
                        InvalidInputException.class, () -> execute(problem, time, inputs, Observer.NONE, checkpoints))
                .getMessage();
        assertTrue(message.contains(phrase), message);
    }

    @Test
    void anotherProblemOrADamagedFileIsRefusedByName() throws IOException {
        Time time = Time.until(1e4).step(0.01).saveEvery(1);
        Basis basis = Basis.fourier(16);
        Inputs inputs = Inputs.of("u", x -> Math.sin(Math.PI * x / 11));
        Checkpoints checkpoints = Checkpoints.in(folder).resume();
        assertThrows(
                CancellationException.class, () -> execute(flame(basis), time, inputs, new Witness(1), checkpoints));
        assertRefused("checkpoint here already", flame(basis), time, inputs, Checkpoints.in(folder));
        assertRefused("parameters.a was 1.0 and is now 2.0", flame(basis).parameter("a", 2), time, inputs, checkpoints);
        assertRefused("domain.x.n was 16", flame(Basis.fourier(18)), time, inputs, checkpoints);
        assertRefused("time.scheme", flame(basis), time.scheme(Scheme.RK4), inputs, checkpoints);
        assertRefused(
                "solver.dealias",
                flame(basis).solver(Solver.auto().dealias(Solver.Dealias.NONE)),
                time,
                inputs,
                checkpoints);
        assertRefused("given start of u", flame(basis), time, Inputs.of("u", x -> 0), checkpoints);
        assertRefused("inputs", flame(basis), time, inputs.parameter("a", 3), checkpoints);
        Random random = new Random(2);
        for (Path file : checkpoints.files().subList(0, 2)) {
            byte[] sound = Files.readAllBytes(file);
            for (int trial = 0; trial < 12; trial++) {
                byte[] damaged = Arrays.copyOf(sound, trial % 3 == 0 ? random.nextInt(sound.length) : sound.length);
                if (damaged.length == sound.length) {
                    damaged[random.nextInt(damaged.length)] ^= (byte) (1 << random.nextInt(8));
                }
                Files.write(file, damaged);
                assertRefused(
                        file.getFileName() + ": the checkpoint is damaged", flame(basis), time, inputs, checkpoints);
            }
            Files.write(file, sound);
        }
        assertThrows(
                CancellationException.class, () -> execute(flame(basis), time, inputs, new Witness(1), checkpoints));
    }
}

package dev.lobatto.jmh;

import dev.lobatto.Lobatto;
import dev.lobatto.io.ProblemFile;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.SweepPlan;
import dev.lobatto.problem.Time;
import java.nio.file.Path;
import java.util.List;

/** The time runs of jmh/problems, warm. They are cut short, since they are repeated. Run from the project's root. */
final class FileRuns {
    private static final String MEMBERS = "sweep.nu.count=16";

    private FileRuns() {}

    static Workload of(String name, int threads) {
        if (!name.equals("navier-stokes")) {
            return sweep(read(name, MEMBERS), threads);
        }
        // The peers time steps alone, so the run that is timed is long enough to dwarf its start and its report.
        Workload timed = single(read(name, "time.end=0.4"), threads);
        return new Workload(timed.units(), timed.run(), () -> {
            Workload compared = single(read(name, "time.end=0.05"), threads);
            compared.run().run();
            return compared.answer().get();
        });
    }

    private static ProblemFile read(String name, String setting) {
        return ProblemFile.read(Path.of("jmh", "problems", name + ".toml"), List.of(setting), _ -> {});
    }

    private static Problem on(ProblemFile file, int threads) {
        return file.problem().toBuilder()
                .solver(file.problem().solver().threads(threads))
                .build();
    }

    private static long steps(ProblemFile file) {
        Time time = (Time) file.job();
        return Math.round(time.end() / time.controlValue());
    }

    private static Workload single(ProblemFile file, int threads) {
        ProblemPlan plan = Lobatto.plan(on(file, threads), file.job());
        double[] answer = new double[1];
        return new Workload(steps(file), () -> answer[0] = plan.execute().report("probe"), () -> answer);
    }

    /** The answer is that of the first member and the last. */
    private static Workload sweep(ProblemFile file, int threads) {
        SweepPlan plan =
                Lobatto.planSweep(on(file, threads), file.job(), file.sweep().orElseThrow());
        double[] answer = new double[2];
        Runnable run = () -> {
            List<Member> members = plan.execute();
            answer[0] = members.getFirst().summary().report("probe");
            answer[1] = members.getLast().summary().report("probe");
        };
        return new Workload(steps(file) * file.sweep().orElseThrow().size(), run, () -> answer);
    }
}

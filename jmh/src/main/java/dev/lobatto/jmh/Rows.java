package dev.lobatto.jmh;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.runner.IterationType;

/** Every benchmark, by the name of its {@link Workload}. The result {@code units} is the time for one unit of work. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 1, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 10, time = 300, timeUnit = TimeUnit.MILLISECONDS)
public class Rows {
    /** The folder through which the scoreboard takes the answer, and turns with its peers. Empty without it. */
    private static final String EXCHANGE = System.getProperty("scoreboard.exchange", "");

    @Param({
        "warm:burgers",
        "warm:cubic",
        "warm:navier-stokes",
        "batch:burgers",
        "batch:kuramoto",
        "batch:gray-scott",
        "single:burgers",
        "single:kuramoto",
        "single:gray-scott",
        "turbulence:vorticity",
        "turbulence:front",
        "channel:convection",
        "channel:burgers",
        "poisson-2d:256",
        "poisson-2d:1024",
        "poisson-3d:128",
        "poisson-text:128",
        "steady-3d:box:128",
        "steady-3d:cylinder:128",
        "unbounded:hermite:256",
        "unbounded:laguerre:256",
        "unbounded:rational:256",
        "unbounded:rational-half:256",
        "mapped:128",
        "real:384:innermost",
        "real:384:outermost",
        "real:384:default",
        "real:384:jtransforms",
        "real:768:innermost",
        "real:768:outermost",
        "real:768:jtransforms",
        "complex:1024:innermost",
        "complex:1024:outermost",
        "complex:1024:jtransforms",
        "sweeps:vector",
        "sweeps:scalar",
        "clenshaw:vector",
        "clenshaw:scalar",
        "kernel:jacobi-sum:vector",
        "kernel:jacobi-sum:scalar",
        "kernel:derivative:vector",
        "kernel:derivative:scalar",
        "kernel:integral:vector",
        "kernel:integral:scalar",
        "kernel:banded-factor:vector",
        "kernel:banded-factor:scalar",
        "kernel:banded-solve:vector",
        "kernel:banded-solve:scalar",
        "kernel:bordered-factor:vector",
        "kernel:bordered-factor:scalar",
        "kernel:bordered-solve:vector",
        "kernel:bordered-solve:scalar"
    })
    public String workload = "";

    @Param("1")
    public int threads;

    private Workload work;

    /** Counts units of work, by which JMH divides the time. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.OPERATIONS)
    public static class Done {
        public long units;

        @Setup(Level.Iteration)
        public void reset() {
            units = 0;
        }
    }

    @Setup(Level.Trial)
    public void plan() throws IOException, InterruptedException {
        work = Workload.named(workload, threads);
        work.warmUp();
        if (!EXCHANGE.isEmpty()) {
            work.writeAnswer(Path.of(EXCHANGE, "answer"));
        }
    }

    /** Lets the peers run before each measurement, so that all contenders meet the same state of the machine. */
    @Setup(Level.Iteration)
    public void awaitTurn(IterationParams iteration) throws IOException {
        if (!EXCHANGE.isEmpty() && iteration.getType() == IterationType.MEASUREMENT) {
            try (InputStream resume = Files.newInputStream(Path.of(EXCHANGE, "resume"))) {
                Files.write(Path.of(EXCHANGE, "paused"), new byte[1], StandardOpenOption.WRITE);
                if (resume.read() < 0) {
                    throw new IOException("the scoreboard has gone");
                }
            }
        }
    }

    @Benchmark
    public void run(Done done) {
        work.run().run();
        done.units += work.units();
    }
}

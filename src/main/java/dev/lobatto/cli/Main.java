package dev.lobatto.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lobatto.batch.ComputeCluster;
import dev.lobatto.io.ProblemFile;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** The process: its streams, its signals and its exit code. */
public final class Main {
    /** Java cannot tell whether standard error is a terminal, so the launcher says it in this property. */
    private static final String TERMINAL_PROPERTY = "lobatto.terminal";

    /** Long expressions are walked by recursion. Only the part of a stack that is used takes memory. */
    private static final long STACK_BYTES = 256L << 20;

    private static final Duration TIME_TO_STOP = Duration.ofSeconds(5);

    private Main() {}

    /** Runs one command. After Ctrl-C it has a few seconds to complete its files and say how far it came. */
    public static void main(String[] args) throws InterruptedException {
        run(args, _ -> Optional.empty());
    }

    /** Runs one command and exits, with the members of a sweep on the cluster that is made for its file, if any. */
    public static void run(String[] args, Function<ProblemFile, Optional<ComputeCluster>> clusters)
            throws InterruptedException {
        System.exit(execute(List.of(args), clusters));
    }

    /** Runs one command, and returns its exit code. */
    static int execute(List<String> args, Function<ProblemFile, Optional<ComputeCluster>> clusters)
            throws InterruptedException {
        System.setProperty("java.awt.headless", "true");
        // jhdf logs through SLF4J, which would complain that nobody listens.
        System.setProperty("slf4j.internal.verbosity", "ERROR");
        AtomicBoolean interrupted = new AtomicBoolean();
        Terminal terminal = new Terminal(
                new PrintWriter(new Utf8Writer(System.out)),
                new PrintWriter(System.err, false, UTF_8),
                Boolean.getBoolean(TERMINAL_PROPERTY),
                interrupted::get);
        Thread.setDefaultUncaughtExceptionHandler(
                (_, thrown) -> terminal.complain("error: " + Fault.of(thrown).message()));

        CountDownLatch done = new CountDownLatch(1);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            interrupted.set(true);
            awaitStop(done, terminal);
        }));
        AtomicInteger exitCode = new AtomicInteger(Status.FAILED.exitCode);
        Thread.ofPlatform()
                .name("lobatto")
                .stackSize(STACK_BYTES)
                .start(() -> exitCode.set(Invocation.run(args, terminal, clusters)))
                .join();
        done.countDown();
        return exitCode.get();
    }

    private static void awaitStop(CountDownLatch done, Terminal terminal) {
        try {
            if (!done.await(TIME_TO_STOP.toMillis(), TimeUnit.MILLISECONDS)) {
                terminal.complain("error: the run was interrupted");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

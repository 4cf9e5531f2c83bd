package dev.lobatto.jmh;

import dev.lobatto.codegen.WarmUp;
import dev.lobatto.problem.Solver.Precision;
import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Work that can be repeated, and is timed per unit: a member-step, a transform, a solve.
 *
 * @param units how many one run does
 * @param run does them
 * @param answer gives the result of the last run, in the order in which the peers give theirs
 */
record Workload(long units, Runnable run, Supplier<double[]> answer) {
    private static final long WARMING_NANOSECONDS = 700_000_000;
    private static final int MOST_WARMING_ROUNDS = 12;
    private static final int QUIET_MILLISECONDS = 70;

    /**
     * Plans the workload with a name such as {@code batch:burgers}. Its plans live as long as the process. A name that
     * holds no size may end in {@code :x10}, for about ten times as many grid values.
     */
    static Workload named(String name, int threads) {
        List<String> words = List.of(name.split(":", -1));
        String variant = words.get(1);
        boolean large = words.getLast().equals("x10");
        return switch (words.getFirst()) {
            case "batch" -> Evolutions.batch(variant, large ? 2560 : 256, threads, Precision.DOUBLE);
            case "floats" -> Evolutions.batch(variant, large ? 2560 : 256, threads, Precision.SINGLE);
            case "training" -> TrainingSet.of(variant, threads);
            case "warm" -> FileRuns.of(variant, threads);
            case "poisson-text" -> Families.poisson(Integer.parseInt(variant));
            case "new-data" -> Solves.newRightHandSide(Integer.parseInt(variant));
            case "single" -> Evolutions.single(variant, large ? 2560 : 256);
            case "turbulence" -> Evolutions.turbulence(variant, large ? 800 : 256, threads);
            case "channel" -> Evolutions.channel(variant, large ? 800 : 256, large ? 200 : 64, threads);
            case "poisson-2d" -> Solves.poisson(2, Integer.parseInt(variant), threads);
            case "poisson-3d" -> Solves.poisson(3, Integer.parseInt(variant), threads);
            case "unbounded" -> Families.transform(variant, Integer.parseInt(words.get(2)));
            case "mapped" -> Families.layer(Integer.parseInt(variant));
            case "steady-3d" -> Families.poisson(variant.equals("cylinder"), Integer.parseInt(words.get(2)));
            case "sweeps" -> Solves.sweeps(variant.equals("scalar"), large ? 2560 : 256);
            case "clenshaw" -> Solves.clenshaw(variant.equals("scalar"), large ? 2560 : 256);
            case "kernel" -> Kernels.of(variant, words.get(2).equals("vector"));
            case "real", "complex" ->
                Transforms.of(
                        words.getFirst().equals("real"),
                        Arrays.stream(variant.split("x", -1))
                                .mapToInt(Integer::parseInt)
                                .toArray(),
                        words.get(2));
            default -> throw new IllegalArgumentException("no workload is named " + name);
        };
    }

    /** Returns element i of the data that every contender uses: irregular, in [-1/2, 1/2), and exact in any language. */
    static double datum(long i) {
        return (i * i * 7 + i * 3571) % 1024 / 1024.0 - 0.5;
    }

    /** Runs until the generated vector code is in use and the compiler has little left to do. */
    void warmUp() throws InterruptedException {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        // A compilation is counted when it ends, so one quiet round may have hidden a long one.
        for (int round = 0, quiet = 0; round < MOST_WARMING_ROUNDS && quiet < 2; round++) {
            long before = compiler.getTotalCompilationTime();
            repeatFor(WARMING_NANOSECONDS);
            WarmUp.await();
            quiet = compiler.getTotalCompilationTime() - before < QUIET_MILLISECONDS ? quiet + 1 : 0;
        }
    }

    /** Runs at least once, and returns the seconds per unit. */
    double repeatFor(long nanoseconds) {
        long start = System.nanoTime();
        long runs = 0;
        long elapsed;
        do {
            run.run();
            runs++;
            elapsed = System.nanoTime() - start;
        } while (elapsed < nanoseconds);
        return 1e-9 * (double) elapsed / (double) (runs * units);
    }

    void writeAnswer(Path file) throws IOException {
        double[] values = answer.get();
        ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES).order(ByteOrder.nativeOrder());
        bytes.asDoubleBuffer().put(values);
        Files.write(file, bytes.array());
    }
}

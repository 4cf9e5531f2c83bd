package dev.lobatto.spark;

import dev.lobatto.batch.ComputeCluster;
import dev.lobatto.cli.Main;
import dev.lobatto.io.ProblemFile;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/**
 * The command line as a Spark application. Stretches of members are tasks. They go out in waves of one for each core,
 * a few waves at a time, so that no core waits for the slowest task and the driver holds only those waves' results.
 */
public final class SparkSweep implements ComputeCluster {
    private static final String MEMBERS_PER_TASK = "spark.lobatto.membersPerTask";
    private static final int WAVES_UNDER_WAY = 3;
    private static final int TASKS_PER_CORE = 8;
    private static final int MOST_MEMBERS_PER_TASK = 4096;
    private static final double MOST_BYTES_PER_WAVE = 128e6;
    private static final long POLL_MILLISECONDS = 100;

    private final ProblemFile file;

    private SparkSweep(ProblemFile file) {
        this.file = file;
    }

    /** Takes the arguments of {@code lobatto}. */
    public static void main(String[] args) throws InterruptedException {
        Main.run(args, file -> Optional.of(new SparkSweep(file)));
    }

    @Override
    public void run(Work work, Consumer<byte[]> recipient, BooleanSupplier cancelled) {
        SparkConf conf = new SparkConf().setIfMissing("spark.log.level", "WARN");
        String asked = conf.get(MEMBERS_PER_TASK, "");
        if (!asked.matches("([1-9][0-9]{0,7})?")) {
            throw new InvalidInputException(MEMBERS_PER_TASK + " must be a positive whole number, but is " + asked);
        }
        try (JavaSparkContext spark = new JavaSparkContext(conf)) {
            Broadcast<Shipment> shipment = spark.broadcast(Shipment.of(file));
            Deque<Future<List<byte[]>>> underWay = new ArrayDeque<>();
            int next = work.first();
            while (next < work.end() || !underWay.isEmpty()) {
                while (next < work.end() && underWay.size() < WAVES_UNDER_WAY) {
                    List<Stretch> wave = wave(work, next, spark.defaultParallelism(), asked);
                    next = wave.getLast().end();
                    underWay.add(spark.parallelize(wave, wave.size())
                            .map(stretch -> stretch.compute(shipment.value()))
                            .collectAsync());
                }
                await(underWay.remove(), cancelled).forEach(recipient);
            }
        } catch (IllegalStateException sparkHasStopped) {
            throw failure(sparkHasStopped, cancelled);
        }
    }

    /** Executors may join or leave, so each wave is sized for the cores of its moment. */
    private static List<Stretch> wave(Work work, int first, int cores, String asked) {
        double share = (double) (work.end() - work.first()) / cores / TASKS_PER_CORE;
        double wanted = asked.isEmpty()
                ? Math.min(Math.min(share, MOST_MEMBERS_PER_TASK), MOST_BYTES_PER_WAVE / cores / work.bytesEach())
                : Integer.parseInt(asked);
        int size = work.lanes() * (int) Math.ceil(wanted / work.lanes());
        List<Stretch> wave = new ArrayList<>();
        for (int from = first; from < work.end() && wave.size() < cores; from += size) {
            wave.add(new Stretch(List.copyOf(work.sizes()), from, Math.min(from + size, work.end())));
        }
        return wave;
    }

    private static List<byte[]> await(Future<List<byte[]>> wave, BooleanSupplier cancelled) {
        while (!cancelled.getAsBoolean()) {
            try {
                return wave.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException notYet) {
                // Ask again whether to stop.
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                break;
            } catch (ExecutionException e) {
                throw failure(e.getCause(), cancelled);
            }
        }
        throw new CancellationException();
    }

    /** A failure of the cluster is not one of the problem, so it ends the run in the way that can be resumed. */
    private static RuntimeException failure(Throwable cause, BooleanSupplier cancelled) {
        String reason = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
        return cancelled.getAsBoolean() ? new CancellationException() : new Lost("Spark gave up: " + reason);
    }
}

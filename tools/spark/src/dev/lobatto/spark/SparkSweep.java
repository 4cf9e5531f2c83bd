package dev.lobatto.spark;

import dev.lobatto.batch.ComputeCluster;
import dev.lobatto.batch.Waves;
import dev.lobatto.cli.Main;
import dev.lobatto.io.ProblemFile;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayDeque;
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

    /** The waves under way, and the copies that Spark makes of the one that arrives, then fill half of the heap at most. */
    private static final double HEAP_PER_WAVE = 0.1;

    /** The size of a result is known only roughly beforehand, and Spark ends a job that passes its limit. */
    private static final double RESULT_LIMIT_PER_WAVE = 0.5;

    private static final long POLL_MILLISECONDS = 100;

    private record Wave(List<int[]> tasks, Future<List<byte[][]>> results) {}

    private final ProblemFile file;

    private SparkSweep(ProblemFile file) {
        this.file = file;
    }

    /** Takes the arguments of {@code lobatto}. */
    public static void main(String[] args) throws InterruptedException {
        Main.run(args, file -> Optional.of(new SparkSweep(file)));
    }

    @Override
    public void run(Work work, Consumer<Parcel> recipient, BooleanSupplier cancelled) {
        SparkConf conf = new SparkConf().setIfMissing("spark.log.level", "WARN");
        String asked = conf.get(MEMBERS_PER_TASK, "");
        if (!asked.matches("([1-9][0-9]{0,7})?")) {
            throw new InvalidInputException(MEMBERS_PER_TASK + " must be a positive whole number, but is " + asked);
        }
        try (JavaSparkContext spark = new JavaSparkContext(conf)) {
            Broadcast<Shipment> shipment = spark.broadcast(Shipment.of(file));
            Waves waves = new Waves(work, mostBytes(conf), asked.isEmpty() ? 0 : Integer.parseInt(asked));
            Deque<Wave> underWay = new ArrayDeque<>();
            boolean noted = false;
            while (waves.hasNext() || !underWay.isEmpty()) {
                while (waves.hasNext() && underWay.size() < WAVES_UNDER_WAY) {
                    int cores = spark.defaultParallelism();
                    List<int[]> tasks = waves.next(cores);
                    if (!noted && waves.hasNext() && WAVES_UNDER_WAY * tasks.size() < cores) {
                        noted = true;
                        System.err.println(
                                "note: the driver has room for the results of " + WAVES_UNDER_WAY * tasks.size()
                                        + " tasks, so the rest of " + cores + " cores wait; "
                                        + (work.sendsFields() ? "save fewer fields, write them with --parts, or " : "")
                                        + "raise --driver-memory and spark.driver.maxResultSize");
                    }
                    underWay.add(new Wave(
                            tasks,
                            spark.parallelize(tasks, tasks.size())
                                    .map(members -> Stretch.compute(shipment.value(), work, members))
                                    .collectAsync()));
                }
                Wave wave = underWay.remove();
                List<Parcel> parcels = await(wave.results, cancelled).stream()
                        .map(Stretch::parcel)
                        .toList();
                waves.measured(
                        wave.tasks,
                        parcels.stream()
                                .mapToDouble(parcel -> parcel.entries().length)
                                .sum());
                parcels.forEach(recipient);
            }
        } catch (IllegalStateException sparkHasStopped) {
            throw failure(sparkHasStopped, cancelled);
        }
    }

    /** Returns how much the tasks of one wave may send. */
    private static double mostBytes(SparkConf conf) {
        long limit = conf.getSizeAsBytes("spark.driver.maxResultSize", "1g");
        double ofHeap = HEAP_PER_WAVE * Runtime.getRuntime().maxMemory();
        return limit > 0 ? Math.min(ofHeap, RESULT_LIMIT_PER_WAVE * limit) : ofHeap;
    }

    private static List<byte[][]> await(Future<List<byte[][]>> wave, BooleanSupplier cancelled) {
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

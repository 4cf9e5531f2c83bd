package dev.lobatto.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lobatto.batch.ComputeCluster.Parcel;
import dev.lobatto.batch.ComputeCluster.Work;
import dev.lobatto.cli.ClusterWorker;
import java.io.IOException;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.spark.TaskContext;

/** One task: consecutive members. It takes and gives plain arrays, which any of Spark's serializers can carry. */
final class Stretch {
    /** An executor serves one application, and so one problem. It makes a plan for each core and then reuses them. */
    private static final Queue<ClusterWorker> IDLE_WORKERS = new ConcurrentLinkedQueue<>();

    private Stretch() {}

    /** Takes the first member and the one after the last. */
    static byte[][] compute(Shipment shipment, Work work, int[] members) throws IOException {
        ClusterWorker worker = IDLE_WORKERS.poll();
        if (worker == null) {
            worker = new ClusterWorker(shipment.read());
        }
        try {
            Parcel parcel = worker.compute(work, members[0], members[1], TaskContext.get()::isInterrupted);
            return new byte[][] {parcel.entries(), parcel.part().getBytes(UTF_8)};
        } finally {
            IDLE_WORKERS.add(worker);
        }
    }

    static Parcel parcel(byte[][] result) {
        return new Parcel(result[0], new String(result[1], UTF_8));
    }
}

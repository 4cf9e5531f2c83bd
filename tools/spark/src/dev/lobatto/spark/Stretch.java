package dev.lobatto.spark;

import dev.lobatto.cli.ClusterWorker;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * One task: consecutive members.
 *
 * @param sizes the number of grid values along each axis
 * @param first the index of the first member
 * @param end the index after the last
 */
record Stretch(List<Integer> sizes, int first, int end) implements Serializable {
    /** An executor serves one application, and so one problem. It makes a plan for each core and then reuses them. */
    private static final Queue<ClusterWorker> IDLE_PLANS = new ConcurrentLinkedQueue<>();

    byte[] compute(Shipment shipment) throws IOException {
        ClusterWorker plan = IDLE_PLANS.poll();
        if (plan == null) {
            plan = new ClusterWorker(shipment.read());
        }
        try {
            return plan.compute(sizes, first, end);
        } finally {
            IDLE_PLANS.add(plan);
        }
    }
}

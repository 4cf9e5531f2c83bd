package dev.lobatto.spark;

import dev.lobatto.Lobatto;
import dev.lobatto.batch.SweepRun;
import dev.lobatto.io.ProblemFile;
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
    private static final Queue<SweepRun> IDLE_PLANS = new ConcurrentLinkedQueue<>();

    byte[] compute(Shipment shipment) throws IOException {
        SweepRun plan = IDLE_PLANS.poll();
        if (plan == null) {
            ProblemFile file = shipment.read();
            plan = (SweepRun)
                    Lobatto.planSweep(file.problem(), file.job(), file.sweep().orElseThrow());
        }
        try {
            return plan.compute(sizes, first, end);
        } finally {
            IDLE_PLANS.add(plan);
        }
    }
}

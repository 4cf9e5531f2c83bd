package dev.lobatto.batch;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Other processes that compute the members of a sweep, each through {@link SweepRun#compute} on a plan of its own. */
public interface ComputeCluster {
    /**
     * The members that are still to be computed.
     *
     * @param sizes the number of grid values along each axis
     * @param first the index of the first
     * @param end the index after the last
     * @param lanes stretches that are multiples of this give the same bits as a run in one process
     * @param bytesEach about how large the result of one member is
     */
    record Work(List<Integer> sizes, int first, int end, int lanes, double bytesEach) {}

    /** The cluster could not go on. That says nothing about the problem, so the run may be resumed. */
    final class Lost extends CancellationException {
        private static final long serialVersionUID = 1;

        public Lost(String message) {
            super(message);
        }
    }

    /**
     * Computes the members in stretches, and hands the result of each to the recipient, in order and on this thread.
     *
     * @throws CancellationException soon after {@code cancelled} says so
     * @throws Lost if a stretch cannot be computed
     */
    void run(Work work, Consumer<byte[]> recipient, BooleanSupplier cancelled);
}

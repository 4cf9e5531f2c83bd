package dev.lobatto.batch;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Other processes that compute the members of a sweep, each through {@link SweepRun#compute} on a plan of its own. */
public interface ComputeCluster {
    /**
     * The members that are still to be computed, and what is wanted of them.
     *
     * @param sizes the number of grid values along each axis
     * @param first the index of the first
     * @param end the index after the last
     * @param lanes stretches that are multiples of this give the same bits as a run in one process
     * @param bytesEach about how much is sent back for one member
     * @param sendsFields whether all fields are sent back
     * @param staging the folder in which each stretch leaves its fields as a part, or the empty string
     * @param sampleStride if positive, the result of one member in so many, and that of the last, is sent back whole
     */
    record Work(
            List<Integer> sizes,
            int first,
            int end,
            int lanes,
            double bytesEach,
            boolean sendsFields,
            String staging,
            int sampleStride)
            implements Serializable {}

    /**
     * What comes back of a stretch of members.
     *
     * @param entries their results, encoded
     * @param part the name under which their fields lie in the staging folder, or the empty string
     */
    record Parcel(byte[] entries, String part) {}

    /** An observer that need not receive every field. */
    interface Client {
        /** Returns whether it must be given all fields, to save them. */
        boolean wantsAllFields();

        /** Returns whether it draws a sample of the results. From now on it must expect the others to lack their fields. */
        boolean acceptSample();

        /** Makes a folder in which other processes are to leave the fields, if they are to. */
        Optional<Path> staging();

        /** Learns of a part in that folder, which holds the fields of the members that it will receive next. */
        void admit(String part, int first, int end);
    }

    /** The cluster could not go on. That says nothing about the problem, so the run may be resumed. */
    final class Lost extends CancellationException {
        private static final long serialVersionUID = 1;

        public Lost(String message) {
            super(message);
        }
    }

    /**
     * Computes the members in stretches, and hands one result of each to the recipient, in order and on this thread. A
     * stretch may be computed any number of times.
     *
     * @throws CancellationException soon after {@code cancelled} says so
     * @throws Lost if a stretch cannot be computed
     */
    void run(Work work, Consumer<Parcel> recipient, BooleanSupplier cancelled);
}

package dev.lobatto.batch.checkpoint;

import dev.lobatto.job.Snapshot;
import java.util.List;
import java.util.Optional;

/**
 * Members of a sweep that run together, and that the observer has not received yet.
 *
 * @param first the index of the first
 * @param lanes those of their solver
 * @param members what each has saved so far
 * @param snapshot the state to go on from; none if they have finished, and wait for earlier ones
 */
public record OpenBlock(int first, int lanes, List<Journal.Entry> members, Optional<Snapshot> snapshot) {
    public boolean isFinished() {
        return snapshot.isEmpty();
    }
}

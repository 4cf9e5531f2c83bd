package dev.lobatto.batch;

import dev.lobatto.batch.checkpoint.Journal;
import dev.lobatto.job.Request;
import dev.lobatto.job.Snapshot;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Solution;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Shows a single run to its observer. With a journal, it also replays the earlier results, records the new ones, and
 * saves when a checkpoint is due.
 */
final class SingleRunWatcher implements Request.Watcher {
    private final Observer observer;
    private final boolean wantsSolutions;
    private final @Nullable Journal journal;

    private double latest = Double.NEGATIVE_INFINITY;
    private boolean resumable;
    private boolean cancelled;

    SingleRunWatcher(Observer observer, @Nullable Journal journal) {
        this.observer = observer;
        this.wantsSolutions = observer.wantsSolutions();
        this.journal = journal;

        if (journal != null) {
            journal.serve(observer);
            journal.replay(entry -> entry.solutions().forEach(this::deliver));
        }
    }

    boolean isCancelled() {
        return Thread.currentThread().isInterrupted() || observer.isCancelled();
    }

    private void deliver(Solution solution) {
        latest = solution.time().orElse(latest);
        if (wantsSolutions) {
            observer.saved(solution);
        }
    }

    @Override
    public void progress(double fraction) {
        // A run that hands over snapshots stops only after the one that the cancellation asked for.
        if (resumable ? cancelled : isCancelled()) {
            throw new CancellationException("the run was cancelled");
        }
        resumable = false;
        observer.progress(fraction);
    }

    @Override
    public boolean wantsSaved() {
        return journal != null || wantsSolutions;
    }

    @Override
    public void saved(int member, Solution solution) {
        if (journal == null) {
            deliver(solution);
        } else if (solution.time().orElse(Double.POSITIVE_INFINITY) > latest) {
            journal.append(new Journal.Entry("", List.of(solution)));
            deliver(solution);
        }
    }

    @Override
    public void interrupted(Solution best) {
        deliver(best);
    }

    @Override
    public Optional<Snapshot> resumed() {
        return Optional.ofNullable(journal).flatMap(Journal::snapshot);
    }

    @Override
    public boolean keepsSnapshots() {
        return journal != null;
    }

    @Override
    public boolean wantsSnapshot() {
        if (journal == null) {
            return false;
        }
        resumable = true;
        cancelled = isCancelled();
        return cancelled || journal.isDue();
    }

    @Override
    public void snapshot(Snapshot snapshot) {
        Objects.requireNonNull(journal).save(snapshot);
    }
}

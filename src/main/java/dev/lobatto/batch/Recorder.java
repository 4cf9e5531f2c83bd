package dev.lobatto.batch;

import dev.lobatto.batch.checkpoint.Journal;
import dev.lobatto.job.Request;
import dev.lobatto.job.Snapshot;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Solution;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/** Follows a single run that keeps checkpoints: replays the earlier results, records the new ones, and saves when due. */
final class Recorder implements Request.Watcher {
    private final Observer observer;
    private final Journal journal;
    private final Supplier<Map<String, String>> choices;
    private double latest = Double.NEGATIVE_INFINITY;
    private boolean resumable;
    private boolean cancelled;

    Recorder(Observer observer, Journal journal, Supplier<Map<String, String>> choices) {
        this.observer = observer;
        this.journal = journal;
        this.choices = choices;
        journal.replay(entry -> entry.solutions().forEach(this::deliver));
    }

    private void deliver(Solution solution) {
        latest = solution.time().orElse(latest);
        observer.saved(solution);
    }

    @Override
    public void progress(double fraction) {
        // A run that hands over snapshots stops only after the one that the cancellation asked for.
        if (resumable ? cancelled : observer.isCancelled()) {
            throw new CancellationException("the run was cancelled");
        }
        resumable = false;
        observer.progress(fraction);
    }

    @Override
    public boolean wantsSaved() {
        return true;
    }

    @Override
    public void saved(int member, Solution solution) {
        if (solution.time().orElse(Double.POSITIVE_INFINITY) > latest) {
            journal.append(new Journal.Entry("", List.of(solution)));
            deliver(solution);
        }
    }

    @Override
    public Optional<Snapshot> resumed() {
        return journal.snapshot();
    }

    @Override
    public boolean keepsSnapshots() {
        return true;
    }

    @Override
    public boolean wantsSnapshot() {
        resumable = true;
        cancelled = observer.isCancelled();
        return cancelled || journal.isDue();
    }

    @Override
    public void snapshot(Snapshot snapshot) {
        journal.save(choices.get(), snapshot);
    }
}

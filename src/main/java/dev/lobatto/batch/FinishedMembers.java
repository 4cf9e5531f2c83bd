package dev.lobatto.batch;

import dev.lobatto.batch.checkpoint.Journal;
import dev.lobatto.job.Snapshot;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The members of a sweep that have finished, in order: kept for the caller, shown to the observer and journalled. */
final class FinishedMembers {
    private final SweepMembers sweep;
    private final Observer observer;
    private final @Nullable Journal journal;

    private final List<Member> finished = new ArrayList<>();

    /** Starts with the members that the journal holds, if there is one. */
    FinishedMembers(SweepMembers sweep, Observer observer, @Nullable Journal journal) {
        this.sweep = sweep;
        this.observer = observer;
        this.journal = journal;

        if (journal != null) {
            journal.replay(entry -> {
                if (finished.size() == sweep.sweep().size()
                        || (entry.failure().isEmpty() && entry.solutions().isEmpty())) {
                    throw new InvalidInputException("the checkpoint does not fit this sweep");
                }
                deliver(entry);
            });
        }
    }

    /** Returns whether anyone looks at the solutions on the way. */
    boolean wantsSaved() {
        return journal != null || !observer.equals(Observer.NONE);
    }

    /** Takes the next block. Checkpoints fall between blocks, so that a resumed sweep has the same ones. */
    void add(List<Journal.Entry> block) {
        if (journal != null) {
            block.forEach(journal::append);
            if (journal.isDue()) {
                save();
            }
        }
        block.forEach(this::deliver);
    }

    private void deliver(Journal.Entry entry) {
        finished.add(sweep.member(finished.size(), entry));
        observer.finished(finished.getLast(), entry.solutions());
    }

    void save() {
        if (journal != null) {
            journal.save(Snapshot.toTake());
        }
    }

    List<Member> members() {
        return Collections.unmodifiableList(finished);
    }
}

package dev.lobatto.batch;

import dev.lobatto.batch.checkpoint.Archive;
import dev.lobatto.batch.checkpoint.Journal;
import dev.lobatto.batch.checkpoint.OpenBlock;
import dev.lobatto.job.Snapshot;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Sweep;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The members of a sweep that have finished, in order: kept for the caller, shown to the observer and journalled. */
final class FinishedMembers {
    private final Observer observer;
    private final boolean wantsSolutions;
    private final @Nullable Journal journal;
    private final Snapshot sizes;
    private final MemberTable finished;
    private final List<OpenBlock> resumed;

    /** Starts with the members that the journal holds, if there is one. Each checkpoint stores {@code sizes}. */
    FinishedMembers(Sweep sweep, Observer observer, @Nullable Journal journal, Snapshot sizes) {
        this.observer = observer;
        this.wantsSolutions = observer.wantsSolutions();
        this.journal = journal;
        this.sizes = sizes;
        this.finished = new MemberTable(sweep);
        this.resumed = new ArrayList<>(journal == null ? List.of() : journal.openBlocks());
        if (observer instanceof Archive archive) {
            archive.follow(finished);
        }
        if (journal != null) {
            journal.serve(observer);
            journal.replay(entry -> {
                if (finished.size() == sweep.size()
                        || (entry.failure().isEmpty() && entry.solutions().isEmpty())) {
                    throw new InvalidInputException("the checkpoint does not fit this sweep");
                }
                deliver(entry);
            });
        }
    }

    /** Returns how much of each member anyone looks at. */
    SweepMembers.Detail detail() {
        if (observer instanceof Archive archive && !archive.needsFields(true)) {
            return SweepMembers.Detail.SAVED_NUMBERS;
        }
        return journal != null || wantsSolutions ? SweepMembers.Detail.SAVED_FIELDS : SweepMembers.Detail.LAST_NUMBERS;
    }

    /** Returns, once, the blocks that were open at the checkpoint. */
    List<OpenBlock> takeResumed() {
        List<OpenBlock> blocks = List.copyOf(resumed);
        resumed.clear();
        return blocks;
    }

    /** Takes the next block. Checkpoints fall between blocks, so that a resumed sweep has the same ones. */
    void add(List<Journal.Entry> block) {
        for (int i = 0; journal != null && i < block.size(); i++) {
            journal.append(block.get(i));
        }
        for (Journal.Entry entry : block) {
            deliver(entry);
        }
    }

    private void deliver(Journal.Entry entry) {
        finished.append(entry);
        if (!observer.equals(Observer.NONE)) {
            observer.finished(finished.getLast(), wantsSolutions ? Failures.saved(entry) : List.of());
        }
    }

    boolean areJournalled() {
        return journal != null;
    }

    boolean isCheckpointDue() {
        return journal != null && journal.isDue();
    }

    boolean isCheckpointOverdue() {
        return journal != null && journal.isOverdue();
    }

    void save(List<OpenBlock> open) {
        if (journal != null) {
            journal.save(sizes, open);
        }
    }

    List<Member> members() {
        return finished;
    }
}

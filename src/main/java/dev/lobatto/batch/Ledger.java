package dev.lobatto.batch;

import dev.lobatto.batch.checkpoint.Journal;
import dev.lobatto.job.Snapshot;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The members of a sweep that have finished, in order: kept for the caller, shown to the observer and journalled. */
final class Ledger {
    private final Observer observer;
    private final @Nullable Journal journal;
    private final Supplier<Map<String, String>> choices;
    private final List<Member> finished = new ArrayList<>();

    Ledger(Observer observer) {
        this.observer = observer;
        this.journal = null;
        this.choices = Map::of;
    }

    /** Starts with the members that the journal holds. */
    Ledger(Members members, Observer observer, Journal journal, Supplier<Map<String, String>> choices) {
        this.observer = observer;
        this.journal = journal;
        this.choices = choices;
        journal.replay(entry -> {
            if (finished.size() == members.sweep().size()
                    || (entry.failure().isEmpty() && entry.solutions().isEmpty())) {
                throw new InvalidInputException("the checkpoint does not fit this sweep");
            }
            deliver(members.finished(
                    finished.size(), entry.failure().isEmpty() ? null : entry.failure(), entry.solutions()));
        });
    }

    /** Returns whether anyone looks at the solutions on the way. */
    boolean wantsSaved() {
        return journal != null || !observer.equals(Observer.NONE);
    }

    /** Takes the next block. Checkpoints fall between blocks, so that a resumed sweep has the same ones. */
    void add(List<Members.Finished> block) {
        for (Members.Finished member : block) {
            if (journal != null) {
                journal.append(new Journal.Entry(member.member().failure().orElse(""), member.saved()));
            }
        }
        if (journal != null && journal.isDue()) {
            save();
        }
        block.forEach(this::deliver);
    }

    private void deliver(Members.Finished member) {
        finished.add(member.member());
        observer.finished(member.member(), member.saved());
    }

    void save() {
        if (journal != null) {
            journal.save(choices.get(), Snapshot.toTake());
        }
    }

    List<Member> members() {
        return Collections.unmodifiableList(finished);
    }
}

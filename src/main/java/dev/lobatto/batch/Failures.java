package dev.lobatto.batch;

import dev.lobatto.batch.checkpoint.Journal.Entry;
import dev.lobatto.job.Outcome;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.LobattoException;
import dev.lobatto.plan.Place;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.problem.IncompleteRunException;
import dev.lobatto.problem.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the kind of a member's failure in its entry, and so in checkpoints and on the way from a cluster. A plain message
 * stands for a {@link SolveFailedException}. Any other text is a list of parts, each after a null character, of which the
 * first names the kind; these words are part of the checkpoint format.
 */
public final class Failures {
    private static final String SEPARATOR = "\0";

    /** Followed by the key, the text and the offset of the place, all empty if there is none, and by the reason. */
    private static final String REFUSED = SEPARATOR + "refused" + SEPARATOR;

    /** Followed by the message. The entry has the last sound result after those that were saved. */
    private static final String INCOMPLETE = SEPARATOR + "incomplete" + SEPARATOR;

    private Failures() {}

    /** Returns the entry of a member whose run has thrown. */
    static Entry entry(LobattoException thrown) {
        if (!(thrown instanceof InvalidInputException refusal)) {
            return entry(String.valueOf(thrown.getMessage()), null, List.of());
        }
        String where = refusal.place()
                .map(place -> String.join(SEPARATOR, place.key(), place.text(), Integer.toString(place.offset())))
                .orElse(SEPARATOR + SEPARATOR);
        return new Entry(REFUSED + where + SEPARATOR + refusal.reason(), List.of());
    }

    /** Returns the entry of a member that has no answer, with the last sound result if there is one. */
    static Entry entry(String message, @Nullable Outcome last, List<Solution> saved) {
        if (last == null) {
            return new Entry(message, List.copyOf(saved));
        }
        List<Solution> all = new ArrayList<>(saved);
        all.add(last.withoutFields());
        return new Entry(INCOMPLETE + message, List.copyOf(all));
    }

    /** Returns the solutions that a member has saved. */
    public static List<Solution> saved(Entry entry) {
        List<Solution> all = entry.solutions();
        return entry.failure().startsWith(INCOMPLETE) ? all.subList(0, all.size() - 1) : all;
    }

    /** A failure, which makes its exception only when that is asked for. */
    record Failure(String message, Supplier<LobattoException> exception) {}

    /** Returns the failure of an entry that has one. */
    static Failure of(Entry entry) {
        String text = entry.failure();
        if (text.startsWith(INCOMPLETE)) {
            String message = text.substring(INCOMPLETE.length());
            Solution last = entry.solutions().getLast();
            return new Failure(message, () -> new IncompleteRunException(message, last));
        } else if (!text.startsWith(REFUSED)) {
            return new Failure(text, () -> new SolveFailedException(text));
        }
        String[] parts = text.substring(REFUSED.length()).split(SEPARATOR, 4);
        Supplier<LobattoException> refusal = () -> parts[2].isEmpty()
                ? new InvalidInputException(parts[3])
                : new InvalidInputException(new Place(parts[0], parts[1], Integer.parseInt(parts[2])), parts[3]);
        return new Failure(String.valueOf(refusal.get().getMessage()), refusal);
    }
}

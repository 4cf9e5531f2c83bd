package dev.lobatto.job;

import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.IncompleteRunException;
import dev.lobatto.problem.Solution;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What became of one member.
 *
 * @param last its result, or after a failure the last sound one if there is any
 * @param failure why it failed, or null
 * @param unresolved the set of axes along which it falls short of {@link JobPlanner#resolution}
 */
public record Attempt(@Nullable Outcome last, @Nullable String failure, int unresolved) {
    /** Returns a failure that left nothing. */
    public static Attempt failed(String failure) {
        return new Attempt(null, failure, 0);
    }

    /** Returns this with more warnings on its result. */
    public Attempt withWarnings(List<Warning> more) {
        return last == null || more.isEmpty() ? this : new Attempt(last.withWarnings(more), failure, unresolved);
    }

    /** Returns the result, or throws the failure. */
    public Solution orThrow() {
        if (failure != null) {
            throw last == null ? new SolveFailedException(failure) : new IncompleteRunException(failure, last);
        }
        return Objects.requireNonNull(last);
    }
}

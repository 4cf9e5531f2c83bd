package dev.lobatto.batch.checkpoint;

import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Solution;
import java.util.List;
import java.util.Map;

/**
 * An observer that stores the fields itself, or has no use for them, so that a {@link Journal} need not hold a copy.
 * On resuming it receives the earlier solutions as their {@link #remainder}, but for those of its {@link #sample}.
 */
public interface Archive extends Observer {
    /** Receives the list to which a sweep adds its members as they finish. */
    void follow(List<Member> finished);

    /** Returns what a journal must keep of a solution that is about to be handed over. */
    Solution remainder(Solution solution);

    /** Returns whether it needs the fields of a member's result, or else those of the earlier saved times. */
    boolean needsFields(boolean ofResult);

    /** Makes durable all that it has received, and returns a receipt that is not empty. */
    Map<String, String> secure();

    /** Returns the few solutions that it holds in memory. Each is the last of the journal's entry with that index. */
    Map<Integer, Solution> sample();

    /** Receives the receipt of the checkpoint that is resumed, before any solution. It is empty if nothing was left out. */
    void reopen(Map<String, String> receipt);
}

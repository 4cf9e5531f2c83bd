package dev.lobatto.io.result;

import dev.lobatto.problem.Member;
import java.util.List;
import java.util.Optional;

/**
 * What is appended to the files at once: one frame of a single run, or one member of a sweep with all its frames.
 *
 * @param member the member, in a sweep
 * @param frames the states; a member that failed may have none
 */
record ResultRow(Optional<Member> member, List<SavedState> frames) {
    boolean isFailed() {
        return member.isPresent() && member.get().failure().isPresent();
    }
}

package dev.lobatto.io.result;

import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Summary;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What is appended to the files at once: one frame of a single run, or one member of a sweep with all its frames.
 *
 * @param member its index, in a sweep
 * @param parameters the swept ones, of which there may be none
 * @param failure why the member failed, or the empty string
 * @param result null if it failed
 * @param frames the states; a member that failed may have none
 */
record ResultRow(
        int member,
        double[] parameters,
        String failure,
        @Nullable Summary result,
        List<SavedState> frames) {
    static ResultRow of(SavedState frame) {
        return new ResultRow(0, new double[0], "", frame.solution(), List.of(frame));
    }

    static ResultRow of(
            int member, List<String> swept, Map<String, Double> values, String failure, List<Solution> saved) {
        double[] parameters = new double[swept.size()];
        for (int i = 0; i < parameters.length; i++) {
            parameters[i] = Objects.requireNonNull(values.get(swept.get(i)));
        }
        return new ResultRow(
                member,
                parameters,
                failure,
                failure.isEmpty() ? saved.get(saved.size() - 1) : null,
                SavedState.of(saved));
    }

    boolean isFailed() {
        return result == null;
    }
}

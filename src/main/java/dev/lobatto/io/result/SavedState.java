package dev.lobatto.io.result;

import dev.lobatto.field.Complex;
import dev.lobatto.problem.Solution;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One state of a job: the steady one, that at a saved time, or an eigenfunction.
 *
 * @param solution the state
 * @param mode the number of the eigenfunction, from 0
 * @param eigenvalue its eigenvalue; NaN for the other jobs
 */
record SavedState(Solution solution, int mode, Complex eigenvalue) {
    private static final Complex NO_EIGENVALUE = new Complex(Double.NaN, Double.NaN);

    /** Returns the modes of a solution, or else the solution itself. */
    static List<SavedState> of(Solution solution) {
        List<Solution> modes = solution.modes();
        if (modes.isEmpty()) {
            return List.of(new SavedState(solution, 0, NO_EIGENVALUE));
        }
        return IntStream.range(0, modes.size())
                .mapToObj(i ->
                        new SavedState(modes.get(i), i, solution.eigenvalues().get(i)))
                .toList();
    }

    double time() {
        return solution.time().orElse(Double.NaN);
    }
}

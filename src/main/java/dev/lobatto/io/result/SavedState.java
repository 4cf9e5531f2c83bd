package dev.lobatto.io.result;

import dev.lobatto.field.Complex;
import dev.lobatto.problem.Solution;
import java.util.ArrayList;
import java.util.List;

/**
 * One state of a job: the steady one, that at a saved time, or an eigenfunction.
 *
 * @param solution the state
 * @param mode the number of the eigenfunction, from 0
 * @param eigenvalue its eigenvalue; NaN for the other jobs
 */
record SavedState(Solution solution, int mode, Complex eigenvalue) {
    private static final Complex NO_EIGENVALUE = new Complex(Double.NaN, Double.NaN);

    /** Returns for each solution its modes, or else the solution itself. */
    static List<SavedState> of(List<Solution> solutions) {
        if (solutions.size() == 1 && solutions.get(0).modes().isEmpty()) {
            return List.of(new SavedState(solutions.get(0), 0, NO_EIGENVALUE));
        }
        List<SavedState> states = new ArrayList<>(solutions.size());
        for (Solution solution : solutions) {
            List<Solution> modes = solution.modes();
            if (modes.isEmpty()) {
                states.add(new SavedState(solution, 0, NO_EIGENVALUE));
            }
            for (int i = 0; i < modes.size(); i++) {
                states.add(
                        new SavedState(modes.get(i), i, solution.eigenvalues().get(i)));
            }
        }
        return states;
    }

    double time() {
        return solution.time().orElse(Double.NaN);
    }
}

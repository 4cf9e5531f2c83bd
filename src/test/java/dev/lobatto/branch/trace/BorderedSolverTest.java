package dev.lobatto.branch.trace;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lobatto.branch.trace.BorderedSolver.Bordered;
import dev.lobatto.branch.trace.BorderedSolver.Goal;
import dev.lobatto.field.Complex;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BorderedSolverTest {
    private static final int N = 50;

    /** B is bidiagonal with the diagonal 0, 1, 2, ..., so it is singular, and only the border makes it solvable. */
    @ParameterizedTest
    @CsvSource({"false, 0, 0", "true, 0, 0", "false, -3, 0", "true, -3, 0", "true, 0.5, 2"})
    void recoversAKnownSolution(boolean matrixFree, double re, double im) throws StepFailure {
        double[][] b = new double[N][N + 1];
        for (int i = 0; i < N; i++) {
            b[i][i] = i;
            b[i][i + 1] = 0.5;
        }
        int m = im == 0 ? N : 2 * N;
        SplittableRandom random = new SplittableRandom(7);
        double[] known = random.doubles(m + 1, -1, 1).toArray();
        double[] column = random.doubles(m, 1, 2).toArray();
        double[] row = random.doubles(m, 1, 2).toArray();
        double[] rhs = new double[m + 1];
        for (int k = 0; k < m; k++) {
            int i = k % N;
            rhs[k] = (i + re) * known[k] + (i + 1 < N ? 0.5 * known[k + 1] : 0) + column[k] * known[m];
            rhs[k] += (k < N ? -im : im) * known[(k + N) % m];
            rhs[m] += row[k] * known[k];
        }
        Linearization at = new Linearization(new SmallEquations(N, z -> z, _ -> b), matrixFree);
        at.moveTo(new double[N + 1], new Scales(1, 1, 1));
        assertEquals(!matrixFree, at.isDirect());
        Bordered system = new Bordered(new Complex(re, im), List.of(column), List.of(row), 1.5);
        assertArrayEquals(known, new BorderedSolver(at).solve(system, rhs, Goal.of(1e-13, 0)), 1e-10);
    }

    @Test
    void aSingularSystemIsAFailureAndNotAnAnswer() {
        Linearization at = new Linearization(SmallEquations.circle(), false);
        at.moveTo(new double[] {0, 1}, new Scales(1, 1, 1));
        Bordered bare = new Bordered(new Complex(0, 0), List.of(), List.of(), 1);
        assertThrows(StepFailure.class, () -> new BorderedSolver(at).solve(bare, new double[] {1}, Goal.of(1e-13, 0)));
    }
}

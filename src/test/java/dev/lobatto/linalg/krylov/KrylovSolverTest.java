package dev.lobatto.linalg.krylov;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class KrylovSolverTest {
    private static final int N = 200;
    private static final LinearOperator NONE = LinearOperator.identity();
    private static final LinearOperator JACOBI = (x, y) -> {
        for (int i = 0; i < N; i++) {
            y[i] = x[i] / (2.5 + i);
        }
    };

    private final double[] truth = new Random(1).doubles(N, -1, 1).toArray();

    static List<KrylovSolver> solvers() {
        return List.of(new Gmres(N, 7), new Gmres(N, N), new ConjugateGradient(N), new BiCgStab(N));
    }

    private static LinearOperator tridiagonal(double skew) {
        return (x, y) -> {
            for (int i = 0; i < N; i++) {
                y[i] = (2.5 + i) * x[i] - (i > 0 ? (1 + skew) * x[i - 1] : 0) - (i < N - 1 ? (1 - skew) * x[i + 1] : 0);
            }
        };
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void convergesAndFasterWithAPreconditioner(KrylovSolver solver) {
        LinearOperator a = tridiagonal(solver instanceof ConjugateGradient ? 0 : 0.7);
        double[] b = new double[N];
        a.apply(truth, b);
        double[] x = new double[N];
        KrylovResult plain = solver.solve(a, NONE, b, new double[N], 1e-13, 5000);
        KrylovResult preconditioned = solver.solve(a, JACOBI, b, x, 1e-13, 5000);
        assertTrue(plain.converged() && preconditioned.converged());
        assertTrue(preconditioned.iterations() < plain.iterations() / 3);
        assertArrayEquals(truth, x, 1e-10);
        assertEquals(0, solver.solve(a, JACOBI, b, x, 1e-13, 5000).iterations());
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void stopsAtRoundingLevel(KrylovSolver solver) {
        KrylovResult result = solver.solve(tridiagonal(0), JACOBI, truth, new double[N], 1e-30, 100_000);
        assertFalse(result.converged());
        assertTrue(result.relativeResidual() < 1e-15 && result.iterations() < 300, result.toString());
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void keepsTheGuessWhenTheOperatorIsNotFinite(KrylovSolver solver) {
        double[] x = new double[N];
        LinearOperator broken = (in, out) -> Vectors.scale(N, Double.NaN, in, out);
        assertFalse(solver.solve(tridiagonal(0), broken, truth, x, 1e-10, 100).converged());
        assertArrayEquals(new double[N], x);
    }

    @Test
    void gmresReportsTheResidualOfAnInconsistentSystem() {
        LinearOperator projection = (x, y) -> {
            y[0] = x[0];
            y[1] = 0;
        };
        KrylovResult result = new Gmres(2, 2).solve(projection, NONE, new double[] {4, 3}, new double[2], 1e-10, 100);
        assertFalse(result.converged());
        assertEquals(0.6, result.relativeResidual(), 1e-15);
    }
}

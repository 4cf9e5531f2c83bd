package dev.lobatto.branch.trace;

import dev.lobatto.field.Complex;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.krylov.Gmres;
import dev.lobatto.linalg.krylov.KrylovResult;
import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.linalg.krylov.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/**
 * Solves with B + lambda A and a border of a few columns C and rows R:
 *
 * <pre>
 * (B + lambda A) v + C c = f
 *               R (v, c) = g
 * </pre>
 *
 * The border is never eliminated, since the operator is singular just where it matters. Small real systems go by LU. The
 * others go by GMRES, preconditioned on the left so that residuals are measured as errors are.
 */
final class BorderedSolver {
    private static final int RESTART = 200;
    private static final int MOST_ITERATIONS = 800;

    /** A solve that stalls is still of use to Newton's method if it has gained this much. */
    static final double USEFUL_GAIN = 1e-3;

    /**
     * A system. If lambda is not real, v and f hold real parts and then imaginary parts.
     *
     * @param rows each may be short, and is then taken to end in zeros
     * @param shift where the preconditioner is taken
     */
    record Bordered(Complex lambda, List<double[]> columns, List<double[]> rows, double shift) {}

    /**
     * When an iteration may stop.
     *
     * @param relative gives the factor by which to shrink the preconditioned residual, from its length
     * @param absolute a length of that residual that is small enough
     */
    record Goal(DoubleUnaryOperator relative, double absolute) {
        static Goal of(double relative, double absolute) {
            return new Goal(_ -> relative, absolute);
        }
    }

    private final Linearization at;
    private final int n;
    private final Map<Integer, Gmres> solvers = new HashMap<>();
    private final double[] part;
    private final double[] massRows;
    private final double[] image;

    BorderedSolver(Linearization at) {
        this.at = at;
        this.n = at.size();
        this.part = new double[n];
        this.massRows = new double[2 * n];
        this.image = new double[n];
    }

    /** Returns v and then c, for a right-hand side f that may be followed by g. */
    double[] solve(Bordered system, double[] rhs, Goal goal) throws StepFailure {
        int length = (system.lambda.im() == 0 ? n : 2 * n) + system.columns.size();
        double[] padded = Arrays.copyOf(rhs, length);
        if (!Double.isFinite(Vectors.norm(padded))) {
            throw StepFailure.recoverable("the equations are not finite");
        } else if (Vectors.norm(padded) == 0) {
            return padded;
        }
        double[] solution =
                at.isDirect() && system.lambda.im() == 0 ? factor(system, padded) : iterate(system, padded, goal);
        if (!Double.isFinite(Vectors.norm(solution))) {
            throw StepFailure.recoverable("the Jacobian is singular or not finite");
        }
        return solution;
    }

    private double[] factor(Bordered system, double[] rhs) {
        int m = rhs.length;
        double[] core = at.matrix(system.lambda.re());
        double[] matrix = new double[m * m];
        for (int row = 0; row < n; row++) {
            System.arraycopy(core, row * n, matrix, row * m, n);
        }
        for (int k = 0; k < m - n; k++) {
            for (int row = 0; row < n; row++) {
                matrix[row * m + n + k] = system.columns.get(k)[row];
            }
            System.arraycopy(system.rows.get(k), 0, matrix, (n + k) * m, system.rows.get(k).length);
        }
        DenseLu.factor(matrix, m).solve(rhs, 0);
        return rhs;
    }

    private double[] iterate(Bordered system, double[] rhs, Goal goal) throws StepFailure {
        int m = rhs.length - system.columns.size();
        Gmres gmres = solvers.computeIfAbsent(rhs.length, size -> new Gmres(size, RESTART));
        do {
            LinearOperator inverse = at.inverse(system.shift);
            double[] target = preconditioned(inverse, rhs, m);
            double[] x = new double[rhs.length];
            double length = Vectors.norm(target);
            if (length <= goal.absolute) {
                return x;
            }
            List<double[]> columns = new ArrayList<>();
            system.columns.forEach(column -> columns.add(preconditioned(inverse, column, m)));
            double tolerance = Math.max(goal.relative.applyAsDouble(length), 0.1 * goal.absolute / length);
            KrylovResult result = gmres.solve(
                    (v, y) -> apply(system, inverse, columns, v, y),
                    LinearOperator.identity(),
                    target,
                    x,
                    tolerance,
                    MOST_ITERATIONS);
            if (result.relativeResidual() <= Math.max(tolerance, Math.min(USEFUL_GAIN, 100 * tolerance))
                    || result.relativeResidual() * length <= 100 * goal.absolute) {
                return x;
            }
        } while (at.improveInverse());
        throw StepFailure.recoverable("the linear solver does not converge");
    }

    private double[] preconditioned(LinearOperator inverse, double[] vector, int m) {
        double[] result = vector.clone();
        byParts(inverse, vector, result, m);
        return result;
    }

    private void apply(Bordered system, LinearOperator inverse, List<double[]> columns, double[] v, double[] y) {
        int m = v.length - columns.size();
        if (Arrays.stream(v).allMatch(entry -> entry == 0)) {
            Arrays.fill(y, 0);
            return;
        }
        product(system.lambda, v, y);
        byParts(inverse, y, y, m);
        for (int k = 0; k < columns.size(); k++) {
            Vectors.addMultiple(m, v[m + k], columns.get(k), y);
            y[m + k] = Vectors.dot(system.rows.get(k).length, system.rows.get(k), v);
        }
    }

    /** Stores (B + lambda A) v, for a v that is complex if lambda is. */
    void product(Complex lambda, double[] v, double[] result) {
        byParts((x, y) -> at.shifted(lambda.re(), x, y), v, result, lambda.im() == 0 ? n : 2 * n);
        if (lambda.im() != 0) {
            byParts(at.equations()::mass, v, massRows, 2 * n);
            Vectors.addComplexMultiple(0, lambda.im(), massRows, result);
        }
    }

    /** Applies a real operator to the first m entries: one real vector, or the two parts of a complex one. */
    void byParts(LinearOperator operator, double[] v, double[] result, int m) {
        for (int from = 0; from < m; from += n) {
            System.arraycopy(v, from, part, 0, n);
            operator.apply(part, image);
            System.arraycopy(image, 0, result, from, n);
        }
    }
}

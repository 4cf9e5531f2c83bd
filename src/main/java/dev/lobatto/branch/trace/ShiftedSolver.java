package dev.lobatto.branch.trace;

import dev.lobatto.branch.trace.BorderedSolver.Bordered;
import dev.lobatto.branch.trace.BorderedSolver.Goal;
import dev.lobatto.field.Complex;
import dev.lobatto.linalg.krylov.RecyclingGmres;
import java.util.List;

/**
 * The many rough solves with B + shift A that one search for modes takes. What the preconditioner misses lies in few
 * directions, so solves that share them take about a quarter of the products.
 */
final class ShiftedSolver {
    /** Orthogonalising against more directions than this costs more than the products that they save. */
    private static final int MOST_DIRECTIONS = 600;

    private static final int FEWEST_DIRECTIONS = 50;
    private static final double SHARE_OF_THE_HEAP = 0.1;

    /** A preconditioner that iterates is linear to eight digits, of which a solution that cancels may lose two. */
    private static final double MOST_AMPLIFICATION = 1e2;

    private final Linearization at;
    private final BorderedSolver plain;
    private final double shift;
    private final double tolerance;
    private final RecyclingGmres recycling;
    private boolean recycles = true;

    ShiftedSolver(Linearization at, BorderedSolver plain, double shift, double tolerance) {
        this.at = at;
        this.plain = plain;
        this.shift = shift;
        this.tolerance = tolerance;
        double[] rows = new double[at.size()];
        double affordable = SHARE_OF_THE_HEAP * Runtime.getRuntime().maxMemory() / (2.0 * Double.BYTES * at.size());
        this.recycling = new RecyclingGmres(
                (v, image) -> {
                    at.shifted(shift, v, rows);
                    at.inverse(shift).apply(rows, image);
                },
                Math.clamp((long) affordable, FEWEST_DIRECTIONS, MOST_DIRECTIONS));
    }

    /** Returns the solution. After one that cannot be trusted, the rest go to the solver that checks its residuals. */
    double[] solve(double[] rows) throws StepFailure {
        if (recycles) {
            double[] target = new double[rows.length];
            double[] x = new double[rows.length];
            at.inverse(shift).apply(rows, target);
            if (recycling.solve(target, x, tolerance).converged() && recycling.amplification() <= MOST_AMPLIFICATION) {
                return x;
            }
            recycles = false;
        }
        return plain.solve(
                new Bordered(new Complex(shift, 0), List.of(), List.of(), shift), rows, Goal.of(tolerance, 0));
    }
}

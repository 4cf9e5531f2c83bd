package dev.lobatto.solve.box;

import dev.lobatto.tensor.TensorMap;
import dev.lobatto.tensor.TileLoop;
import dev.lobatto.tensor.Workload;
import org.jspecify.annotations.Nullable;

/**
 * Matrix diagonalization: every axis but one goes over to its eigenfunctions, the lines along the last are solved, and
 * the others come back, all in the array of the solution. The lines are swept where that is wanted and safe. Indefinite
 * and singular problems have their last axis diagonalised too, which needs no pivoting and shows a resonance.
 *
 * <p>The dense products cost O(n^3) in two dimensions and O(n^4) in three.
 */
final class DiagonalSolver implements HomogeneousSolver {

    private final int last;
    private final boolean wantsSweeps;
    private final HelmholtzOperator operator;

    private final Workload workload;
    private final LineShifts shifts;
    private final TensorMap forward;
    private final TensorMap backward;
    private final double[] imbalance = new double[1];
    private @Nullable TileLoop sweep;
    private @Nullable TileLoop division;
    private boolean sweeping;

    DiagonalSolver(int last, boolean wantsSweeps, HelmholtzOperator operator, Workload workload) {
        this.last = last;
        this.wantsSweeps = wantsSweeps;
        this.operator = operator;
        this.workload = workload;
        shifts = new LineShifts(last, operator);
        forward = new TensorMap(
                operator.shape, last, axis -> operator.axes.get(axis).modes().forward(), workload);
        backward = new TensorMap(
                operator.shape, last, axis -> operator.axes.get(axis).modes().backward(), workload);
    }

    @Override
    public void prepare() {
        sweeping = wantsSweeps && shifts.smallest() >= 0 && !operator.isSingular();
        if (!sweeping) {
            shifts.refuseResonance();
        }
        linePass();
    }

    @Override
    public double solve(double[] f, int fAt, double[] u, int uAt) {
        imbalance[0] = 0;
        forward.apply(f, fAt, u, uAt);
        linePass().apply(u, uAt, u, uAt);
        backward.apply(u, uAt, u, uAt);
        return imbalance[0];
    }

    @Override
    public String describe() {
        return sweeping
                ? "banded sweeps along axis " + last + ", every other axis diagonalised"
                : "every axis diagonalised";
    }

    @Override
    public void close() {
        forward.close();
        backward.close();
        if (sweep != null) {
            sweep.close();
        }
        if (division != null) {
            division.close();
        }
    }

    private TileLoop linePass() {
        BoxAxis axis = operator.axes.get(last);
        if (sweeping) {
            if (sweep == null) {
                int lines = TileLoop.linesFor(axis.toSeries());
                sweep = new TileLoop(
                        operator.shape,
                        last,
                        lines,
                        workload,
                        (tile, each) -> new SweepKernel(axis, shifts, tile, each));
            }
            return sweep;
        }
        if (division == null) {
            AxisEigenfunctions modes = axis.modes();
            int lines = TileLoop.linesFor(modes.forward());
            division = new TileLoop(
                    operator.shape,
                    last,
                    lines,
                    workload,
                    (tile, each) -> new DivisionKernel(modes, shifts, imbalance, tile, each));
        }
        return division;
    }
}

package dev.lobatto.discrete.pencil;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.AxisTransform;
import dev.lobatto.basis.axis.BandedAxis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.field.series.Decay;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Coefficients that vary along one banded axis, sampled on its series grid and expanded in the series that its operators take. */
public final class CoefficientSeries {
    private final Discretization on;
    private final BandedAxis axis;
    private final int count;
    private final GridProgram program;

    /** Plans the sampling of functions of one axis. */
    public CoefficientSeries(Discretization on, int axisIndex, List<Expr> functions) {
        this.on = on;
        this.axis = (BandedAxis) on.domain().axis(axisIndex);
        this.count = functions.size();
        List<Grid> grids = new ArrayList<>(on.domain().grids(Axis::grid));
        grids.set(axisIndex, axis.seriesGrid());
        this.program = new GridProgram(on, grids, 1 << axisIndex, functions, GridProgram.FROZEN);
    }

    /** Samples the functions at the current arguments. */
    public void sample() {
        program.freeze();
    }

    /** Returns the first position at which the sample of a function is not finite in a lane, or NaN if there is none. */
    public double firstNotFinite(int function, int lane) {
        double[] nodes = axis.seriesGrid().nodes();
        for (int j = 0; j < nodes.length; j++) {
            if (!Double.isFinite(program.output(function)[GridProgram.START + j * on.lanes() + lane])) {
                return nodes[j];
            }
        }
        return Double.NaN;
    }

    /** Returns a copy of the samples of a function, as [points][lanes]. */
    public double[] samples(int function) {
        return Arrays.copyOfRange(program.output(function), GridProgram.START, GridProgram.START + program.count());
    }

    /**
     * Returns the series of the samples as [function][lane][term]. Each ends where its terms fall below a level, relative to
     * the largest, or at the longest length. One that is not finite is a single NaN.
     */
    public double[][][] series(double level, int longest) {
        int lanes = on.lanes();
        AxisTransform transform = axis.seriesTransform(lanes, on.lines());
        double[] all = new double[program.count()];
        double[] own = new double[all.length / lanes];
        double[][][] series = new double[count][lanes][];
        for (int function = 0; function < count; function++) {
            transform.analyze(program.output(function), GridProgram.START, all, 0);
            for (int lane = 0; lane < lanes; lane++) {
                for (int k = 0; k < own.length; k++) {
                    own[k] = all[k * lanes + lane];
                }
                series[function][lane] = shortened(own, level, longest);
            }
        }
        return series;
    }

    private double[] shortened(double[] full, double level, int longest) {
        double peak = Decay.largest(full, 0);
        if (!Double.isFinite(peak)) {
            return new double[] {Double.NaN};
        } else if (axis.takesSamples()) {
            return full.clone();
        }
        // Rounding in the samples leaves a plateau, which may lie above the level asked for.
        double plateau = Decay.largest(full, full.length * 3 / 4);
        double floor = Math.max(level * peak, plateau < Tolerances.ELIMINATION_NOISE * peak ? 3 * plateau : 0);
        return Arrays.copyOf(full, Math.min(longest, Decay.significant(full, floor)));
    }
}

package dev.lobatto.job;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.AxisTransform;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.field.series.Domain;
import java.util.ArrayList;
import java.util.List;

/**
 * The error g - P g on lines along one axis, where P g is the series that the solver makes of its samples of g. Errors lie as
 * [lines before the axis][points][lines after it][lanes].
 */
final class GridInterpolant {
    final int outer;
    final int points;
    final int inner;
    private final int lanes;
    private final GridProgram sampled;
    private final GridProgram exact;
    private final AxisTransform analysis;
    private final AxisTransform synthesis;
    private final double[] series;
    private final double[] errors;

    /**
     * Plans the comparison.
     *
     * @param grids the points of the comparison along the axis, and the crossings of the lines along the others
     * @param set the axes that the lines span, their own included
     * @param samples the solver's grid
     */
    GridInterpolant(
            Discretization on,
            List<Expr> functions,
            List<Grid> grids,
            int set,
            int index,
            Grid samples,
            Symmetry symmetry) {
        Axis axis = on.domain().axis(index);
        List<Grid> own = new ArrayList<>(grids);
        own.set(index, samples);
        lanes = on.lanes();
        outer = Domain.points(grids, set & Domain.before(index));
        points = grids.get(index).size();
        inner = Domain.points(grids, set & on.domain().after(index)) * lanes;
        sampled = new GridProgram(on, own, set, functions, GridProgram.FROZEN);
        exact = new GridProgram(on, grids, set, functions, GridProgram.FROZEN);
        analysis = samples.transform(symmetry, 0, outer, inner, on.lines());
        synthesis = grids.get(index).transform(symmetry, 0, outer, inner, on.lines());
        series = new double[axis.parts() * outer * axis.modes() * inner];
        errors = new double[exact.count()];
    }

    /** Evaluates the functions at the current arguments. */
    void sample() {
        sampled.freeze();
        exact.freeze();
    }

    /** Returns the errors of a function, which the next call overwrites; 0 where it overflows or has no value. */
    double[] errors(int function) {
        double[] samples = sampled.output(function);
        for (int at = GridProgram.START; at < samples.length; at++) {
            samples[at] = Double.isFinite(samples[at]) ? samples[at] : 0;
        }
        analysis.analyze(samples, GridProgram.START, series, 0);
        synthesis.synthesize(series, 0, errors, 0);
        double[] values = exact.output(function);
        for (int at = 0; at < errors.length; at++) {
            double error = values[GridProgram.START + at] - errors[at];
            errors[at] = Double.isFinite(error) ? error : 0;
        }
        return errors;
    }

    /** Returns the values of a function at the points, from {@link GridProgram#START}. */
    double[] values(int function) {
        return exact.output(function);
    }

    /** Returns for each lane the root mean square error of a function, relative to that of another. */
    double[] relativeErrors(int function, int reference) {
        errors(function);
        double[] values = values(reference);
        double[] relative = largest(values, GridProgram.START, lanes);
        for (int lane = 0; lane < lanes; lane++) {
            // In units of the peak, the squares neither overflow nor underflow.
            double unit = 1 / Math.max(relative[lane], Double.MIN_NORMAL);
            double error = 0;
            double size = 0;
            for (int at = lane; at < errors.length; at += lanes) {
                double value = values[GridProgram.START + at] * unit;
                error += errors[at] * unit * (errors[at] * unit);
                size += Double.isFinite(value) ? value * value : 0;
            }
            relative[lane] = size > 0 ? Math.sqrt(error / size) : 0;
        }
        return relative;
    }

    /** Returns the largest finite magnitude of each lane. */
    static double[] largest(double[] values, int from, int lanes) {
        double[] largest = new double[lanes];
        for (int at = from; at < values.length; at += lanes) {
            for (int lane = 0; lane < lanes; lane++) {
                double size = Math.abs(values[at + lane]);
                largest[lane] = size > largest[lane] && Double.isFinite(size) ? size : largest[lane];
            }
        }
        return largest;
    }
}

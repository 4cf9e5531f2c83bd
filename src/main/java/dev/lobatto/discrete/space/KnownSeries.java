package dev.lobatto.discrete.space;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Orders;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.KnownValues;
import dev.lobatto.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One real part of a known field, interpolated on the user's grid. On an axis of sines or cosines it has no conditions
 * to choose its functions, so it takes those in which its series falls fastest.
 *
 * @param symmetries its functions along each axis of the domain
 * @param coefficients the same in every lane
 */
public record KnownSeries(List<Symmetry> symmetries, double[] coefficients) {
    /** Returns the series of a symbol, which is computed once for a discretization. */
    public static KnownSeries of(Discretization on, Head.Known symbol) {
        return on.arguments().known.computeIfAbsent(symbol.withOrders(Orders.NONE), known -> interpolate(on, known));
    }

    private static KnownSeries interpolate(Discretization on, Head.Known known) {
        Domain domain = on.domain();
        double[][] points = new double[domain.dimension()][];
        List<Symmetry> symmetries = new ArrayList<>();
        for (int axis = 0; axis < points.length; axis++) {
            double[] nodes = domain.axis(axis).grid().nodes();
            points[axis] = Arrays.copyOf(nodes, Domain.holds(known.domain(), axis) ? nodes.length : 1);
            symmetries.add(domain.axis(axis).traits().hasParity() ? Symmetry.COSINE : Symmetry.NONE);
        }
        Problem problem = on.structure().model().problem();
        KnownValues data = (KnownValues) List.copyOf(problem.data().values()).get(known.index());
        double[] single = data.valuesOn(problem.axes(), known.imaginary(), points);
        double[] values = new double[Math.multiplyExact(single.length, on.lanes())];
        Arrays.setAll(values, i -> single[i / on.lanes()]);

        KnownSeries best = analyze(on, known.domain(), symmetries, values);
        for (int axis = 0; axis < points.length; axis++) {
            if (Domain.holds(known.domain(), axis) && symmetries.get(axis) != Symmetry.NONE) {
                for (Symmetry other : List.of(Symmetry.SINE, Symmetry.QUARTER_COSINE, Symmetry.QUARTER_SINE)) {
                    List<Symmetry> choice = new ArrayList<>(best.symmetries);
                    choice.set(axis, other);
                    KnownSeries trial = analyze(on, known.domain(), choice, values);
                    best = trial.tail(on, known.domain(), axis) < best.tail(on, known.domain(), axis) ? trial : best;
                }
            }
        }
        return best;
    }

    private static KnownSeries analyze(Discretization on, int set, List<Symmetry> symmetries, double[] values) {
        List<Grid> grids = on.domain().grids(Axis::grid);
        double[] coefficients = new double[on.domain().size(set) * on.lanes()];
        on.transform(set, symmetries, Orders.NONE, grids).analyze(values.clone(), 0, coefficients, 0);
        return new KnownSeries(symmetries, coefficients);
    }

    /** Returns the sum of the magnitudes in the upper half of the modes of an axis. */
    private double tail(Discretization on, int set, int axis) {
        int plane = on.domain().modes(set);
        double sum = 0;
        for (int i = 0; i < coefficients.length / on.lanes(); i++) {
            if (2 * on.domain().mode(set, axis, i % plane)
                    >= on.domain().axis(axis).modes()) {
                sum += Math.abs(coefficients[i * on.lanes()]);
            }
        }
        return sum;
    }
}

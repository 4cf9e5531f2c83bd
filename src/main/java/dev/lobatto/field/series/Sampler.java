package dev.lobatto.field.series;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.LineCache;
import dev.lobatto.basis.axis.PointGrid;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Orders;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns the series of results into values. Results outlive their plan, so this holds no native memory; the results of one
 * plan share a sampler, and with it the planned transforms.
 */
public final class Sampler {
    final Domain domain;
    private final List<Grid> ownGrids;
    private final int ownPoints;
    private final LineCache lines = new LineCache(LineEngine.JAVA_SCALAR);
    private final Map<List<Symmetry>, TensorTransform> onGrid = new HashMap<>();

    public Sampler(Domain domain) {
        this.domain = domain;
        ownGrids = domain.grids(Axis::grid);
        ownPoints = Domain.points(ownGrids, domain.all());
    }

    synchronized double[] onGrid(double[] coefficients, List<Symmetry> symmetries) {
        double[] values = new double[ownPoints];
        onGrid.computeIfAbsent(symmetries, key -> plan(key, ownGrids)).synthesize(coefficients, 0, values, 0);
        return values;
    }

    synchronized double[] onPoints(double[] coefficients, List<Symmetry> symmetries, double[][] points) {
        if (points.length != domain.dimension()) {
            throw new InvalidInputException(
                    "the field has " + domain.dimension() + " axes, but " + points.length + " coordinates are given");
        }
        List<Grid> grids = new ArrayList<>();
        for (int index = 0; index < points.length; index++) {
            Axis axis = domain.axis(index);
            for (double position : points[index]) {
                if (!Ranges.contains(axis.basis(), position)) {
                    throw new InvalidInputException(
                            Ranges.outside(domain.names().get(index), axis.basis(), position));
                }
            }
            boolean own = points[index].length == axis.size()
                    && Arrays.equals(points[index], axis.grid().nodes());
            grids.add(own ? axis.grid() : new PointGrid(axis, points[index]));
        }
        double[] values = new double[Domain.points(grids, domain.all())];
        if (values.length > 0) {
            plan(symmetries, grids).synthesize(coefficients, 0, values, 0);
        }
        return values;
    }

    private TensorTransform plan(List<Symmetry> symmetries, List<Grid> grids) {
        return new TensorTransform(domain, domain.all(), symmetries, Orders.NONE, grids, 1, lines);
    }
}

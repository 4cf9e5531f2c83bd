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
import java.util.concurrent.ConcurrentHashMap;

/**
 * Turns the series of results into values. Results outlive their plan, so this holds no native memory; the results of one
 * plan share a sampler, and with it the planned transforms.
 */
public final class Sampler {
    /** Up to so many entries, a product with a matrix is quicker than the scalar transform of one series. */
    private static final int MOST_MATRIX_ENTRIES = 72 * 72;

    /** A long job whose fields have at most so many values gives many of them. */
    private static final int MOST_VALUES_IF_MANY = 1 << 16;

    final Domain domain;
    private final List<Grid> ownGrids;
    private final int ownPoints;
    final int terms;
    private final LineCache lines;
    private final Map<List<Symmetry>, TensorTransform> onGrid = new HashMap<>();

    /** The values of each function of the basis. */
    private final Map<List<Symmetry>, double[][]> matrices = new ConcurrentHashMap<>();

    public Sampler(Domain domain) {
        this(domain, false);
    }

    /** Creates the sampler of a job, which is long if it was given vector code. */
    public Sampler(Domain domain, boolean longJob) {
        this.domain = domain;
        terms = domain.size(domain.all());
        ownGrids = domain.grids(Axis::grid);
        ownPoints = Domain.points(ownGrids, domain.all());
        boolean many = longJob
                && domain.dimension() > 1
                && ownPoints <= MOST_VALUES_IF_MANY
                && ownGrids.stream().anyMatch(grid -> grid.hasDenseMap());
        lines = new LineCache(many ? LineEngine.JAVA_VECTOR : LineEngine.JAVA_SCALAR);
    }

    synchronized double[] onGrid(double[] coefficients, List<Symmetry> symmetries) {
        double[] values = new double[ownPoints];
        onGrid.computeIfAbsent(symmetries, key -> plan(key, ownGrids)).synthesize(coefficients, 0, values, 0);
        return values;
    }

    /** Returns what {@link #onGrid} does, to rounding, in a way that pays if many series are to follow. */
    double[] onGridInBulk(double[] coefficients, List<Symmetry> symmetries) {
        if ((long) terms * ownPoints > MOST_MATRIX_ENTRIES) {
            return onGrid(coefficients, symmetries);
        }
        double[][] matrix = matrices.get(symmetries);
        if (matrix == null) {
            matrix = new double[terms][];
            for (int term = 0; term < terms; term++) {
                double[] unit = new double[terms];
                unit[term] = 1;
                matrix[term] = onGrid(unit, symmetries);
            }
            matrices.put(symmetries, matrix);
        }
        double[] values = new double[ownPoints];
        // The small terms come first, so that they are not lost one by one against the large ones.
        for (int term = terms - 1; term >= 0; term--) {
            addMultiple(coefficients[term], matrix[term], values);
        }
        return values;
    }

    private static void addMultiple(double factor, double[] column, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * column[i];
        }
    }

    synchronized double[] onPoints(double[] coefficients, List<Symmetry> symmetries, double[][] points) {
        List<Grid> grids = grids(points);
        double[] values = new double[Domain.points(grids, domain.all())];
        if (values.length > 0) {
            plan(symmetries, grids).synthesize(coefficients, 0, values, 0);
        }
        return values;
    }

    /** Returns a grid for the points along each axis, which must lie in its range. */
    List<Grid> grids(double[][] points) {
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
        return grids;
    }

    private TensorTransform plan(List<Symmetry> symmetries, List<Grid> grids) {
        return new TensorTransform(domain, domain.all(), symmetries, Orders.NONE, grids, 1, lines);
    }
}

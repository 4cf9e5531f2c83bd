package dev.lobatto.field.series;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.LineCache;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Orders;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.field.Field;
import dev.lobatto.plan.InvalidInputException;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A partial derivative of a series. On a mapped or unbounded axis it is not a series of the same functions, so the
 * functions themselves are differentiated wherever a value is wanted. Its coefficients are those of its interpolant.
 */
final class DerivativeField implements Field {
    private final SeriesField series;
    private final Orders orders;

    private DerivativeField(SeriesField series, Orders orders) {
        this.series = series;
        this.orders = orders;
    }

    /** Returns a further derivative of a derivative of a series. */
    static Field of(SeriesField series, Orders taken, String axis, int order) {
        int index = series.indexOf(axis);
        if (order < 0 || order > Orders.HIGHEST) {
            throw new InvalidInputException("the order must lie between 0 and " + Orders.HIGHEST + ", but is " + order);
        }
        Orders orders = taken.plus(index, order);
        return orders.total() == 0 ? series : new DerivativeField(series, orders);
    }

    @Override
    public Field derivative(String axis, int order) {
        return of(series, orders, axis, order);
    }

    @Override
    public List<String> axes() {
        return series.axes();
    }

    @Override
    public Basis basis(String axis) {
        return series.basis(axis);
    }

    @Override
    public double[] nodes(String axis) {
        return series.nodes(axis);
    }

    @Override
    public boolean isComplex() {
        return series.isComplex();
    }

    @Override
    public Field real() {
        return isComplex() ? new DerivativeField(series.real(), orders) : this;
    }

    @Override
    public Field imaginary() {
        return new DerivativeField(series.imaginary(), orders);
    }

    @Override
    public double[] values() {
        return valuesOn(series.domain().grids(Axis::grid));
    }

    @Override
    public double[] valuesOn(double[]... points) {
        return valuesOn(series.gridsOn(points));
    }

    private double[] valuesOn(List<Grid> grids) {
        double[] stored = prepared(series);
        double[][] points = grids.stream().map(Grid::nodes).toArray(double[][]::new);
        return series.plusPolynomials(stored, synthesize(stored, grids), points);
    }

    @Override
    public double[] coefficients() {
        return interpolant().coefficients();
    }

    @Override
    public double[] spectrum(String axis) {
        return interpolant().spectrum(axis);
    }

    /** Returns the numbers of a real field on the user's ranges, with its polynomials differentiated but not its series. */
    private double[] prepared(SeriesField part) {
        Domain domain = series.domain();
        double[] stored = part.stored().clone();
        int length = domain.size(domain.all());
        int terms = (stored.length - length) / domain.dimension();
        double factor = 1;
        for (int axis = 0; axis < domain.dimension(); axis++) {
            int order = orders.along(axis);
            factor *= Math.pow(Stretch.factor(domain.axis(axis).basis(), basis(axes().get(axis))), -order);
            for (int power = 0, at = length + axis * terms; power < terms; power++, at++) {
                stored[at] = order == orders.total() && power + order < terms ? stored[at + order] : 0;
                for (int k = 1; k <= order; k++) {
                    stored[at] *= power + k;
                }
            }
        }
        for (int at = 0; at < stored.length; at++) {
            stored[at] *= factor;
        }
        return stored;
    }

    private double[] synthesize(double[] stored, List<Grid> grids) {
        Domain domain = series.domain();
        double[] values = new double[Domain.points(grids, domain.all())];
        if (values.length > 0) {
            try (LineCache lines = new LineCache(LineEngine.JAVA_SCALAR)) {
                new TensorTransform(domain, domain.all(), series.symmetries(), orders, grids, 1, lines)
                        .synthesize(stored, 0, values, 0);
            }
        }
        return values;
    }

    private SeriesField interpolant() {
        Domain domain = series.domain();
        List<Grid> grids = domain.grids(Axis::grid);
        List<Symmetry> symmetries = IntStream.range(0, domain.dimension())
                .mapToObj(axis -> series.symmetries().get(axis).derivative(orders.along(axis)))
                .toList();
        List<double[]> parts = isComplex()
                ? List.of(prepared(series.real()), prepared(series.imaginary()))
                : List.of(prepared(series));
        try (LineCache lines = new LineCache(LineEngine.JAVA_SCALAR)) {
            TensorTransform transform =
                    new TensorTransform(domain, domain.all(), symmetries, Orders.NONE, grids, 1, lines);
            parts.forEach(stored -> transform.analyze(synthesize(stored, grids), 0, stored, 0));
        }
        return series.with(symmetries, parts);
    }
}

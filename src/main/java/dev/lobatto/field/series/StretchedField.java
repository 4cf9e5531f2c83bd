package dev.lobatto.field.series;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.field.Field;
import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A field that was computed on other ranges than the user's, which differ from them by a shift and a stretch.
 *
 * @param planned the field on the ranges of the plan
 * @param bases those of its axes, on the user's ranges
 */
public record StretchedField(Field planned, List<Basis> bases) implements Field {
    @Override
    public List<String> axes() {
        return planned.axes();
    }

    @Override
    public Basis basis(String axis) {
        int size = planned.basis(axis).size().orElseThrow();
        return bases.get(axes().indexOf(axis)).size(size);
    }

    @Override
    public double[] nodes(String axis) {
        return carried(planned.nodes(axis), planned.basis(axis), basis(axis));
    }

    /** Takes positions from one range to another; the ends go exactly to the ends. */
    private static double[] carried(double[] positions, Basis from, Basis to) {
        if (from.from() == to.from() && from.to() == to.to()) {
            return positions;
        }
        double stretch = Double.isFinite(to.to()) ? (to.to() - to.from()) / (from.to() - from.from()) : 1;
        return Arrays.stream(positions)
                .map(x -> x == from.to() ? to.to() : to.from() + stretch * (x - from.from()))
                .toArray();
    }

    @Override
    public boolean isComplex() {
        return planned.isComplex();
    }

    @Override
    public Field real() {
        return part(Field::real);
    }

    @Override
    public Field imaginary() {
        return part(Field::imaginary);
    }

    private Field part(UnaryOperator<Field> which) {
        return new StretchedField(which.apply(planned), bases);
    }

    @Override
    public double[] values() {
        return planned.values();
    }

    @Override
    public double[] valuesOn(double[]... points) {
        double[][] inPlan = points.clone();
        for (int axis = 0; axis < Math.min(points.length, bases.size()); axis++) {
            String name = axes().get(axis);
            for (double position : points[axis]) {
                if (!Ranges.contains(bases.get(axis), position)) {
                    throw new InvalidInputException(Ranges.outside(name, bases.get(axis), position));
                }
            }
            inPlan[axis] = carried(points[axis], bases.get(axis), planned.basis(name));
        }
        return planned.valuesOn(inPlan);
    }

    @Override
    public double at(double... point) {
        return valuesOn(Arrays.stream(point).mapToObj(x -> new double[] {x}).toArray(double[][]::new))[0];
    }

    @Override
    public double[] spectrum(String axis) {
        return planned.spectrum(axis);
    }
}

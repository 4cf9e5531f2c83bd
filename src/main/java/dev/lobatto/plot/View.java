package dev.lobatto.plot;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.field.Field;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A real quantity to draw from a field. */
enum View {
    VALUE("%s"),
    REAL("re(%s)"),
    IMAGINARY("im(%s)"),
    MODULUS("|%s|");

    private final String pattern;

    View(String pattern) {
        this.pattern = pattern;
    }

    static List<View> all(Field field) {
        return field.isComplex() ? List.of(MODULUS, REAL, IMAGINARY) : List.of(VALUE);
    }

    /** Returns where to sample an axis: on its own grid if that is fine enough, or else at equal distances. */
    static double[] points(Field field, String axis, int wanted) {
        double[] nodes = field.nodes(axis);
        Basis basis = field.basis(axis);
        if (AxisTraits.of(basis).isStretched()) {
            return VisibleRange.points(field, axis, wanted);
        } else if (nodes.length >= wanted) {
            return nodes;
        }
        return equallySpaced(basis.from(), basis.to(), wanted + 1);
    }

    static double[] equallySpaced(double from, double to, int count) {
        return IntStream.range(0, count)
                .mapToDouble(i -> i == count - 1 ? to : from + (to - from) * i / (count - 1))
                .toArray();
    }

    String label(String name) {
        return pattern.replace("%s", name);
    }

    double[] on(Field field, double[]... points) {
        if (this != MODULUS) {
            return sample(this == IMAGINARY ? field.imaginary() : field.real(), points);
        }
        double[] re = sample(field.real(), points);
        double[] im = sample(field.imaginary(), points);
        Arrays.setAll(re, i -> Math.hypot(re[i], im[i]));
        return re;
    }

    private static double[] sample(Field field, double[][] points) {
        boolean onGrid = IntStream.range(0, points.length)
                .allMatch(i -> Arrays.equals(points[i], field.nodes(field.axes().get(i))));
        return onGrid ? field.values() : field.valuesOn(points);
    }
}

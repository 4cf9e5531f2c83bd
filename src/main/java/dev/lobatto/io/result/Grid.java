package dev.lobatto.io.result;

import dev.lobatto.basis.Basis;
import dev.lobatto.field.Field;
import dev.lobatto.problem.Solution;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * The points on which a file holds its fields.
 *
 * @param axes the axes by name, in order
 */
record Grid(Map<String, Axis> axes) {
    static final Grid NONE = new Grid(Map.of());

    record Axis(Basis basis, double[] nodes) {}

    /** Returns on each axis the finer of this grid and that of a solution; this very object if none is finer. */
    Grid refinedFor(Solution solution) {
        Grid grid = this;
        for (String name : solution.fieldNames()) {
            Field field = solution.field(name);
            for (String axis : field.axes()) {
                Axis known = grid.axes.get(axis);
                if (known == null
                        || known.nodes.length < field.basis(axis).size().orElseThrow()) {
                    Map<String, Axis> finer = new LinkedHashMap<>(grid.axes);
                    finer.put(axis, new Axis(field.basis(axis), field.nodes(axis)));
                    grid = new Grid(finer);
                }
            }
        }
        return grid;
    }

    /** Returns the values of a real field here, by spectral interpolation if its own grid is another. */
    double[] sample(Field field) {
        boolean same = true;
        double[][] points = new double[field.axes().size()][];
        for (int i = 0; i < points.length; i++) {
            String name = field.axes().get(i);
            Axis axis = axis(name);
            points[i] = axis.nodes;
            same &= axis.basis.equals(field.basis(name));
        }
        return same ? field.values() : field.valuesOn(points);
    }

    Axis axis(String name) {
        return Objects.requireNonNull(axes.get(name));
    }

    long points() {
        return axes.values().stream().mapToLong(axis -> axis.nodes.length).reduce(1, Math::multiplyExact);
    }
}

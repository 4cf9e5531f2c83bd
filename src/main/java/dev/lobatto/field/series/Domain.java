package dev.lobatto.field.series;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A product of axes. The coefficients of a field on a set of them lie as [parts][modes][lanes], where parts and modes each
 * run row-major over the axes of the set. A set of axes is a mask with one bit for each.
 */
public record Domain(List<String> names, List<Axis> axes) {
    public static boolean holds(int set, int axis) {
        return (set >> axis & 1) != 0;
    }

    /** Returns the number of grid values of a field; an axis without a size counts as a small one. */
    public static double gridValues(List<Basis> bases) {
        double points = 1;
        for (Basis basis : bases) {
            points *= basis.size().orElse(16) * (basis.breaks().size() + 1.0);
        }
        return points;
    }

    public int dimension() {
        return axes.size();
    }

    /** Returns the set of all axes. */
    public int all() {
        return (1 << axes.size()) - 1;
    }

    public Axis axis(int index) {
        return axes.get(index);
    }

    /** Returns the number of planes of a field on a set of axes. */
    public int parts(int set) {
        int parts = 1;
        for (int axis = 0; axis < axes.size(); axis++) {
            parts *= holds(set, axis) ? axes.get(axis).parts() : 1;
        }
        return parts;
    }

    /** Returns the number of coefficients in a plane of a field on a set of axes. */
    public int modes(int set) {
        int modes = 1;
        for (int axis = 0; axis < axes.size(); axis++) {
            modes = Math.multiplyExact(modes, holds(set, axis) ? axes.get(axis).modes() : 1);
        }
        return modes;
    }

    /** Returns the number of coefficients of a field on a set of axes. */
    public int size(int set) {
        return Math.multiplyExact(parts(set), modes(set));
    }

    /** Returns the set of the axes before the given one. */
    public static int before(int axis) {
        return (1 << axis) - 1;
    }

    /** Returns the set of the axes after the given one. */
    public int after(int axis) {
        return all() & ~before(axis + 1);
    }

    /** Returns the index along an axis of a position in a plane of a field on a set of axes. */
    public int mode(int set, int axis, int position) {
        return position / modes(set & after(axis)) % axes.get(axis).modes();
    }

    /** Returns the index along an axis of a plane of a field on a set of axes. */
    public int part(int set, int axis, int plane) {
        return plane / parts(set & after(axis)) % axes.get(axis).parts();
    }

    public List<Grid> grids(Function<Axis, Grid> choice) {
        List<Grid> grids = new ArrayList<>();
        for (Axis axis : axes) {
            grids.add(choice.apply(axis));
        }
        return grids;
    }

    /** Returns the number of points of the product of the grids in a set. */
    public static int points(List<Grid> grids, int set) {
        int points = 1;
        for (int axis = 0; axis < grids.size(); axis++) {
            points = Math.multiplyExact(
                    points, holds(set, axis) ? grids.get(axis).size() : 1);
        }
        return points;
    }
}

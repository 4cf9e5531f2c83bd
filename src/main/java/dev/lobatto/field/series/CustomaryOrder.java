package dev.lobatto.field.series;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.field.Field;
import java.util.Arrays;
import java.util.List;

/** Takes coefficients from the layout of {@link Domain} to the order and the scaling of {@link Field#coefficients}. */
final class CustomaryOrder {
    private CustomaryOrder() {}

    static double[] of(Domain domain, List<Symmetry> symmetries, double[] series) {
        int dimension = domain.dimension();
        int[][] places = new int[dimension][];
        double[][] scales = new double[dimension][];
        for (int axis = 0; axis < dimension; axis++) {
            places[axis] = places(domain.axis(axis), symmetries.get(axis));
            scales[axis] = scales(domain.axis(axis));
        }
        int all = domain.all();
        int modes = domain.modes(all);
        double[] customary = new double[Domain.points(domain.grids(Axis::grid), all)];
        for (int at = 0; at < domain.size(all); at++) {
            int target = 0;
            double value = series[at];
            for (int axis = 0; axis < dimension && target >= 0; axis++) {
                int mode = domain.mode(all, axis, at % modes);
                int place = places[axis][
                        domain.part(all, axis, at / modes) * domain.axis(axis).modes() + mode];
                target = place < 0 ? -1 : target * domain.axis(axis).size() + place;
                value /= scales[axis][mode];
            }
            if (target >= 0) {
                customary[target] = value;
            }
        }
        return customary;
    }

    /** Returns where each coefficient of each plane goes, or -1 if it belongs to no function. */
    private static int[] places(Axis axis, Symmetry symmetry) {
        int[] places = new int[axis.parts() * axis.modes()];
        int skipped = axis.isAlive(symmetry, 0, 0) ? 0 : 1;
        Arrays.setAll(places, at -> {
            int part = at / axis.modes();
            int mode = at % axis.modes();
            if (!axis.isAlive(symmetry, part, mode)) {
                return -1;
            }
            int piece = mode % axis.pieces();
            return part * (axis.size() / 2) + piece * (axis.size() / axis.pieces()) + mode / axis.pieces() - skipped;
        });
        return places;
    }

    /** Returns each customary function over that of the axis, whose polynomials are all 1 at the upper end. */
    private static double[] scales(Axis axis) {
        if (axis.traits().hasFreeWeight()) {
            return axis.traits().polynomials().values(axis.modes(), 1);
        }
        double[] ones = new double[axis.modes()];
        Arrays.fill(ones, 1);
        return ones;
    }
}

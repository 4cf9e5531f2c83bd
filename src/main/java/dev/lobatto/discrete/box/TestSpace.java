package dev.lobatto.discrete.box;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.solve.box.LegendreParts;
import dev.lobatto.solve.box.ResidualProjection;
import dev.lobatto.solve.box.StoredPolynomials;
import java.util.List;

/**
 * How one equation is imposed along one walled axis. It depends on the form of the conditions, never on their numbers.
 *
 * @param modes the number of coefficients
 * @param low the highest normal derivative of each condition at the lower end, ascending
 * @param high the same at the upper end
 * @param symmetric whether the test functions may be split into even and odd ones
 */
record TestSpace(
        Basis basis,
        int modes,
        ResidualProjection projection,
        List<Integer> low,
        List<Integer> high,
        boolean symmetric) {

    /** Returns the number of rows that the equation gives up. */
    int dropped() {
        return projection == ResidualProjection.PRESSURE ? 2 : low.size() + high.size();
    }

    boolean isChebyshev() {
        return AxisTraits.of(basis).hasCosineTransform();
    }

    /** Returns whether the modes follow the numbers in the conditions, and not only their form. */
    boolean isSecondOrder() {
        return projection.isSecondOrder();
    }

    /** Returns whether there is one condition at each end, on no more than a first derivative. */
    static boolean isClassical(List<Integer> low, List<Integer> high) {
        return low.size() == 1 && high.size() == 1 && low.getFirst() <= 1 && high.getFirst() <= 1;
    }

    /** Returns whether each end is clamped, hinged, sliding or free, which makes the fourth derivative symmetric. */
    boolean isBeam() {
        List<List<Integer>> ends = List.of(List.of(0, 1), List.of(0, 2), List.of(1, 3), List.of(2, 3));
        return ends.contains(low) && ends.contains(high);
    }

    /** Returns whether the modes diagonalise a derivative exactly. */
    boolean diagonalizes(int order) {
        return order == 0 || (order == 2 && isClassical(low, high));
    }

    StoredPolynomials form() {
        return new StoredPolynomials(
                AxisTraits.of(basis).polynomials(), modes, StoredPolynomials.Form.UNIT_COEFFICIENTS);
    }

    LegendreParts legendre() {
        return new LegendreParts(form(), 2 / (basis.to() - basis.from()), symmetric ? 2 : 1);
    }
}

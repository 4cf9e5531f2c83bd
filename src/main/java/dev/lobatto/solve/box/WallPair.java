package dev.lobatto.solve.box;

import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.solve.walls.CompactBasis;
import dev.lobatto.solve.walls.Robin;
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.Dense;

/**
 * The conditions at the two ends of an interval, as functionals on series. Side 0 is the lower end.
 *
 * @param stretch 2 over the length of the interval
 */
record WallPair(SeriesFamily seriesFamily, double stretch, Robin low, Robin high) {
    Robin wall(int side) {
        return side == 0 ? low : high;
    }

    /** Returns the condition of one side applied to polynomial k. */
    double of(int side, int k) {
        double even = wall(side).value()
                + wall(side).derivative() * stretch * CompactBasis.endRatio(seriesFamily.polynomials(), k, 1, true);
        return side == 0 && k % 2 == 1 ? -even : even;
    }

    boolean isSymmetric() {
        return low.value() * high.derivative() == high.value() * low.derivative();
    }

    /** Returns whether no wall feeds the solution, so that the second derivative has no positive eigenvalue. */
    boolean isDissipative() {
        return low.value() * low.derivative() >= 0 && high.value() * high.derivative() >= 0;
    }

    /** Returns a lower bound on the eigenvalues of minus the second derivative, for walls that are dissipative. */
    double lowestEigenvalue() {
        double length = 2 / stretch;
        double resistance =
                Math.min(Math.abs(low.derivative() / low.value()), Math.abs(high.derivative() / high.value()));
        return 1 / (length * (length / 2 + resistance));
    }

    boolean holdConstant() {
        return low.value() == 0 && high.value() == 0;
    }

    /** Returns the two functionals as the rows of a matrix. */
    Dense rows(int size) {
        return Dense.of(2, size, this::of);
    }

    /**
     * Returns the n - 2 series {@code p_k + a_k p_(k+1) + b_k p_(k+2)} that meet the conditions, as columns. They need
     * not exist for walls that feed the solution; there the last two polynomials make the corrections.
     */
    AxisMatrix trialFunctions(int size) {
        boolean banded = isDissipative();
        double[][] corrections = new double[size - 2][];
        for (int k = 0; k < size - 2; k++) {
            int first = banded ? k + 1 : size - 2;
            double determinant = minor(first, first + 1);
            corrections[k] = new double[] {minor(first + 1, k) / determinant, minor(k, first) / determinant};
            if (!Double.isFinite(corrections[k][0] + corrections[k][1])) {
                throw new InvalidInputException("the conditions " + low + " and " + high + " cannot be imposed on "
                        + size + " polynomials; use a larger n");
            }
        }
        return AxisMatrix.banded(size, size - 2, banded ? 2 : size, 0, (i, k) -> {
            int place = i - (banded ? k + 1 : size - 2);
            if (i == k || place < 0) {
                return i == k ? 1 : 0;
            }
            return isSymmetric() && (i + k) % 2 == 1 ? 0 : corrections[k][place];
        });
    }

    private double minor(int j, int k) {
        return of(0, j) * of(1, k) - of(1, j) * of(0, k);
    }
}

package dev.lobatto.discrete.box;

import dev.lobatto.basis.Polynomials;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.solve.box.LegendreParts;
import dev.lobatto.solve.box.ResidualProjection;
import dev.lobatto.solve.box.StoredPolynomials;
import dev.lobatto.tensor.Dense;
import java.util.List;

/**
 * The m polynomials along an axis that the test functions of an equation cannot see, combined so that each has one of the
 * last m coefficients. Subtracting them from a residual clears those coefficients and changes nothing that is tested, so
 * every method of weighted residuals costs O(m n) and gives rows of the same form.
 *
 * @param functions as columns
 * @param rows the same, one after another
 */
record TauFunctions(Dense functions, double[] rows) {
    TauFunctions(Dense functions) {
        this(functions, functions.transposed().entries());
    }

    /** Returns those of an equation. */
    static TauFunctions of(TestSpace space) {
        int n = space.modes();
        if (space.projection() == ResidualProjection.COLLOCATION) {
            return normalised(vanishingAtInteriorNodes(space.form()));
        }
        boolean truncates =
                space.projection() == ResidualProjection.TAU || space.projection() == ResidualProjection.BANDED;
        if (space.dropped() == 0 || (truncates && space.isChebyshev())) {
            return new TauFunctions(last(n, space.dropped()));
        }
        Dense legendre =
                space.projection() == ResidualProjection.TAU || space.projection() == ResidualProjection.PRESSURE
                        ? last(n, 2)
                        : representers(n, space.low(), space.high());
        boolean same = space.basis().alpha() == 0 && space.basis().beta() == 0;
        return normalised(same ? legendre : space.form().fromLegendre(0, 1).times(legendre));
    }

    /**
     * Returns those of the conditions on the other axes. They are concentrated at the ends, so that where two walls
     * contradict each other only the edge suffers.
     */
    static TauFunctions ofConditions(TestSpace space) {
        return space.isSecondOrder() ? normalised(vanishingAtInteriorNodes(space.form())) : of(space);
    }

    /** Reduces the lines of an array [outer][n][inner]. */
    void reduce(double[] series, int at, int outer, int inner) {
        int n = functions.rows();
        int m = functions.columns();

        if (inner == 1 && m == 2) {
            reducePairs(series, at, outer);
            return;
        }
        for (int slab = at; slab < at + outer * n * inner; slab += n * inner) {
            for (int t = 0; t < m; t++) {
                int top = slab + (n - m + t) * inner;
                if (inner == 1) {
                    Matrices.addMultiple(-series[top], rows, t * n, series, slab, n - m);
                } else {
                    for (int k = 0; k < n - m; k++) {
                        if (rows[t * n + k] != 0) {
                            Matrices.addMultiple(-rows[t * n + k], series, top, series, slab + k * inner, inner);
                        }
                    }
                }
            }
        }
        clear(series, at, outer, inner);
    }

    /** The usual case, two functions along the last axis, in one pass over each line. */
    private void reducePairs(double[] series, int at, int lines) {
        int n = functions.rows();
        for (int line = at; line < at + lines * n; line += n) {
            double first = series[line + n - 2];
            double second = series[line + n - 1];
            for (int k = 0; k < n - 2; k++) {
                series[line + k] = series[line + k] - first * rows[k] - second * rows[n + k];
            }
            series[line + n - 2] = 0;
            series[line + n - 1] = 0;
        }
    }

    /** Sets the last m coefficients to zero. */
    void clear(double[] series, int at, int outer, int inner) {
        int n = functions.rows();
        for (int slab = 1; slab <= outer; slab++) {
            int end = at + slab * n * inner;
            for (int place = end - functions.columns() * inner; place < end; place++) {
                series[place] = 0;
            }
        }
    }

    private static Dense last(int n, int m) {
        return Dense.of(n, m, (k, t) -> k == n - m + t ? 1 : 0);
    }

    /** The functions whose inner products are the conditions are orthogonal to everything that meets them. */
    private static Dense representers(int n, List<Integer> low, List<Integer> high) {
        Dense ends = LegendreParts.endDerivatives(n, low, high);
        return Dense.of(n, ends.rows(), (k, c) -> (2 * k + 1) * ends.at(c, k));
    }

    /** The interior Gauss-Lobatto nodes are the zeros of p_N', and so of x p_N'. */
    private static Dense vanishingAtInteriorNodes(StoredPolynomials form) {
        int n = form.size();
        double[] top = new double[n];
        top[n - 1] = 1;
        Polynomials family = form.family();
        double[] slope = family.derivative(top);
        double[][] pair = {slope, StoredPolynomials.timesPosition(family, slope)};
        double[] scale = family.values(n, 1);
        return Dense.of(n, 2, (k, t) -> scale[k] * pair[t][k]);
    }

    private static TauFunctions normalised(Dense functions) {
        int n = functions.rows();
        int m = functions.columns();
        return new TauFunctions(functions.times(
                Dense.of(m, m, (i, t) -> functions.at(n - m + i, t)).inverse()));
    }
}

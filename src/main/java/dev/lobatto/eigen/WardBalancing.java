package dev.lobatto.eigen;

import dev.lobatto.linalg.krylov.ConjugateGradient;
import dev.lobatto.linalg.krylov.LinearOperator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The units in which the unknowns of an eigenvalue problem are of one size, by Ward's balancing. With t the size of
 * what T_k makes of unknown j in block i, the logarithms r, c and s minimise
 *
 * <pre>the sum of (log t + r_i + c_j + k s)^2</pre>
 *
 * Other units for an equation, an unknown, an axis or the eigenvalue only move r, c and s.
 */
final class WardBalancing {
    /** The units are rounded to powers of two, which needs few digits of their logarithms. */
    private static final double ACCURACY = 1e-8;

    /** A long chain of unknowns could otherwise leave the range of doubles. */
    private static final int LARGEST_EXPONENT = 300;

    private record Size(int block, int unknown, int power, double logarithm) {}

    private WardBalancing() {}

    /** Returns a power of two for each unknown, from the terms as they are expanded. */
    static double[] units(ComplexPacking packing, ShiftInvert operator) {
        int unknowns = packing.unknowns();
        int blocks = 0;
        double[] units = new double[unknowns];
        Arrays.fill(units, 1);
        packing.measureIn(units);
        double[] probe = packing.smoothVector();
        List<Size> sizes = new ArrayList<>();
        for (int unknown = 0; unknown < unknowns; unknown++) {
            for (int power = 0; power <= operator.degree(); power++) {
                double[] rows = operator.rowSizes(power, packing.only(unknown, probe));
                blocks = rows.length;
                for (int block = 0; block < blocks; block++) {
                    double logarithm = Math.log(rows[block]) / Math.log(2);
                    if (Double.isFinite(logarithm)) {
                        sizes.add(new Size(unknowns + block, unknown, power, logarithm));
                    }
                }
            }
        }
        double[] exponents = leastSquares(sizes, unknowns + blocks + 1);
        Arrays.setAll(
                units,
                j -> Math.scalb(
                        1.0, Math.clamp(Math.round(exponents[j] - exponents[0]), -LARGEST_EXPONENT, LARGEST_EXPONENT)));
        return units;
    }

    /** Solves the normal equations, which are singular but consistent, for c, r and s in that order. */
    private static double[] leastSquares(List<Size> sizes, int order) {
        double[] right = new double[order];
        sizes.forEach(size -> spread(size, -size.logarithm(), right));
        LinearOperator normal = (x, y) -> {
            Arrays.fill(y, 0);
            sizes.forEach(size -> spread(size, x[size.block()] + x[size.unknown()] + size.power() * x[order - 1], y));
        };
        double[] exponents = new double[order];
        new ConjugateGradient(order).solve(normal, LinearOperator.identity(), right, exponents, ACCURACY, 4 * order);
        return exponents;
    }

    private static void spread(Size size, double amount, double[] sums) {
        sums[size.block()] += amount;
        sums[size.unknown()] += amount;
        sums[sums.length - 1] += size.power() * amount;
    }
}

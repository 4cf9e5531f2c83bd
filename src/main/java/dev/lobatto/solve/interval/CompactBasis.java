package dev.lobatto.solve.interval;

import dev.lobatto.basis.Polynomials;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.solve.interval.IntervalSystem.Condition;
import dev.lobatto.solve.interval.IntervalSystem.PointValue;
import java.util.ArrayList;
import java.util.List;

/**
 * The test functions of Galerkin's method: p_k + a_1 p_{k+1} + ... + a_r p_{k+r}, with the a chosen to meet the r
 * homogeneous conditions of one unknown. For odd r the two ends are exchanged, as the adjoint problem has them.
 */
final class CompactBasis {
    /** Modes whose conditions are this near to dependent cannot be solved for, and a lower mode takes one's place. */
    private static final double DEPENDENT = 1e-11;

    private final int[][] modes;
    private final double[][] weights;

    CompactBasis(UnitSystem system, int unknown, Polynomials family) {
        double[][] rows = conditionRows(system, unknown, family);
        int order = rows.length;
        modes = new int[system.n - order][];
        weights = new double[modes.length][];
        List<Integer> candidates = new ArrayList<>();
        for (int k = 0; k < system.n; k++) {
            candidates.add(k);
            if (k >= order) {
                retireOne(rows, candidates, k - order);
            }
        }
    }

    /** Returns the values of the test functions at a point, given those of the family. */
    double[] combine(double[] values) {
        double[] combined = new double[modes.length];
        for (int k = 0; k < modes.length; k++) {
            for (int j = 0; j < modes[k].length; j++) {
                combined[k] += weights[k][j] * values[modes[k][j]];
            }
        }
        return combined;
    }

    /** Makes a test function from the lowest candidate that the others can correct, and removes that candidate. */
    private void retireOne(double[][] rows, List<Integer> candidates, int index) {
        int order = rows.length;
        for (int lead = 0; lead <= order; lead++) {
            List<Integer> others = new ArrayList<>(candidates);
            int mode = others.remove(/* index */ lead);
            double[] matrix = new double[order * order];
            double[] correction = new double[order + 1];
            for (int i = 0; i < order; i++) {
                for (int j = 0; j < order; j++) {
                    matrix[i * order + j] = rows[i][others.get(j)];
                }
                correction[i] = -rows[i][mode];
            }
            if (order == 0 || solves(matrix, order, correction) || satisfies(rows, mode)) {
                others.add(mode);
                correction[order] = 1;
                modes[index] = others.stream().mapToInt(Integer::intValue).toArray();
                weights[index] = correction;
                candidates.remove(/* index */ lead);
                return;
            }
        }
        throw UnitSystem.refusal("Galerkin's method finds no compact basis that meets these conditions; they may"
                + " depend on each other. Try \"tau\" or \"auto\"");
    }

    private static boolean solves(double[] matrix, int order, double[] rhs) {
        DenseLu lu = DenseLu.factor(matrix, order);
        if (!(lu.reciprocalCondition() > DEPENDENT)) {
            return false;
        }
        lu.solve(rhs, 0);
        return true;
    }

    private static boolean satisfies(double[][] rows, int mode) {
        for (double[] row : rows) {
            if (row[mode] != 0) {
                return false;
            }
        }
        return true;
    }

    private static double[][] conditionRows(UnitSystem system, int unknown, Polynomials family) {
        int mirror = system.order(unknown) % 2 == 0 ? 1 : -1;
        List<double[]> rows = new ArrayList<>();
        for (Condition condition : system.conditions) {
            if (!condition.integrals().isEmpty() || condition.points().stream().anyMatch(p -> Math.abs(p.x()) != 1)) {
                throw UnitSystem.refusal("Galerkin's method builds conditions into its basis, and can do so only at"
                        + " the walls, not for an inner point or an integral; use \"tau\" or \"auto\"");
            }
            long own = condition.points().stream()
                    .filter(p -> p.unknown() == unknown)
                    .count();
            if (own > 0 && own < condition.points().size()) {
                throw UnitSystem.refusal("Galerkin's method has a basis for each unknown, so a condition may not"
                        + " couple two of them; use \"tau\" or \"auto\"");
            }
            if (own > 0) {
                double[] row = new double[system.n];
                for (PointValue point : condition.points()) {
                    double[] wall = wallDerivatives(family, system.n, point.order(), mirror * point.x());
                    ChebyshevRows.add(point.weight() * Math.pow(mirror, point.order()), wall, row);
                }
                rows.add(row);
            }
        }
        if (rows.size() != system.order(unknown)) {
            throw UnitSystem.refusal("Galerkin's method needs as many conditions on each unknown as the order of its"
                    + " equation, but one has " + rows.size() + " for order " + system.order(unknown)
                    + "; use \"tau\" or \"auto\"");
        }
        return rows.toArray(double[][]::new);
    }

    /** At a wall, the differential equation of the family gives each derivative from the one before it. */
    private static double[] wallDerivatives(Polynomials family, int n, int order, double wall) {
        double[] row = family.values(n, wall);
        double sum = family.alpha() + family.beta() + 1;
        double index = wall > 0 ? family.alpha() : family.beta();
        for (int m = 0; m < order; m++) {
            for (int k = 0; k < n; k++) {
                row[k] *= wall * (k - m) * (k + m + sum) / (2 * (index + m + 1));
            }
        }
        return row;
    }
}

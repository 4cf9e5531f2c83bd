package dev.lobatto.solve.walls;

import dev.lobatto.basis.Polynomials;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.tensor.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Shen's basis for Galerkin's method: the n - r functions {@code p_k + a_1 p_(k+1) + ... + a_r p_(k+r)}, with the a
 * chosen to meet r homogeneous conditions.
 */
public final class CompactBasis {
    /** Modes whose conditions are this near to dependent cannot be solved for, and a lower mode takes one's place. */
    private static final double DEPENDENT_MODES = 1e-11;

    private final Dense conditions;
    private final int[][] modes;
    private final double[][] weights;

    /** Finds the basis for conditions that are given as rows, with a column for each p_k. */
    public CompactBasis(Dense conditions) {
        this.conditions = conditions;
        modes = new int[conditions.columns() - conditions.rows()][];
        weights = new double[modes.length][];
        List<Integer> candidates = new ArrayList<>();
        for (int k = 0; k < conditions.columns(); k++) {
            candidates.add(k);
            if (k >= conditions.rows()) {
                retireOne(candidates, k - conditions.rows());
            }
        }
    }

    /**
     * Returns a derivative of p_k at one end of [-1, 1] over the value of p_k there. The differential equation of the
     * family gives each derivative from the one before it.
     */
    public static double endRatio(Polynomials family, int k, int order, boolean upper) {
        double sum = family.alpha() + family.beta() + 1;
        double index = upper ? family.alpha() : family.beta();
        double ratio = upper || order % 2 == 0 ? 1 : -1;
        for (int m = 0; m < order; m++) {
            ratio *= (k - m) * (k + m + sum) / (2 * (index + m + 1));
        }
        return ratio;
    }

    /** Returns the values of the functions at a point, given those of the p_k. */
    public double[] combine(double[] values) {
        double[] combined = new double[modes.length];
        for (int k = 0; k < modes.length; k++) {
            for (int j = 0; j < modes[k].length; j++) {
                combined[k] += weights[k][j] * values[modes[k][j]];
            }
        }
        return combined;
    }

    /** Returns the coefficient of p_degree in one function. */
    public double coefficient(int degree, int function) {
        for (int j = 0; j < modes[function].length; j++) {
            if (modes[function][j] == degree) {
                return weights[function][j];
            }
        }
        return 0;
    }

    /** Makes a function from the lowest candidate that the others can correct, and removes that candidate. */
    private void retireOne(List<Integer> candidates, int function) {
        int order = conditions.rows();
        for (int lead = 0; lead <= order; lead++) {
            List<Integer> others = new ArrayList<>(candidates);
            int mode = others.remove(/* index */ lead);
            double[] correction = new double[order + 1];
            Arrays.setAll(correction, i -> i < order ? -conditions.at(i, mode) : 1);
            if (IntStream.range(0, order).anyMatch(i -> correction[i] != 0)) {
                Dense matrix = Dense.of(order, order, (i, j) -> conditions.at(i, others.get(j)));
                DenseLu lu = DenseLu.factor(matrix.entries(), order);
                if (!(lu.reciprocalCondition() > DEPENDENT_MODES)) {
                    continue;
                }
                lu.solve(correction, 0);
            }
            others.add(mode);
            modes[function] = others.stream().mapToInt(Integer::intValue).toArray();
            weights[function] = correction;
            candidates.remove(/* index */ lead);
            return;
        }
        throw new InvalidInputException(
                "solver.method",
                "Galerkin's method finds no compact basis that meets these conditions; they may depend on each other."
                        + " Try \"tau\" or \"auto\"");
    }
}

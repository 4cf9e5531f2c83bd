package dev.lobatto.evolve;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.field.series.Decay;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.linalg.dense.MatrixProduct;
import java.util.Arrays;

/**
 * Removes the drift from a propagator E = 1 + C along one axis that keeps the L2 norm but for rounding. The rounding of a
 * stiff rate is the same in every step, so it would add up. With the Gram matrix G and the defect D = E^T G E - G, one
 * step of Newton's method, E - E G^-1 D / 2, squares the defect.
 */
final class Isometry {
    /** A defect above this, times the stiffness, is part of the equations. */
    private static final double LARGEST_DRIFT = 2e-14;

    private final int order;
    private final double[] gram;

    /** Prepares for vectors of so many planes; along a radius the norm has the weight r. */
    Isometry(Axis axis, boolean radius, int planes) {
        int modes = axis.modes();
        Grid rule = axis.quadratureGrid(3);
        double[] values = new double[rule.size() * modes];
        double[] row = new double[modes];
        for (int j = 0; j < rule.size(); j++) {
            axis.evaluate(Symmetry.NONE, 0, rule.nodes()[j], row);
            double root = Math.sqrt(rule.weights()[j] * (radius ? rule.nodes()[j] : 1));
            for (int k = 0; k < modes; k++) {
                values[j * modes + k] = Math.abs(row[k]) < KroneckerPropagator.UNDERFLOWING ? 0 : root * row[k];
            }
        }
        double[] block = MatrixProduct.multiply(
                Matrices.transpose(values, rule.size(), modes), values, modes, rule.size(), modes);
        order = planes * modes;
        gram = new double[order * order];
        for (int i = 0; i < order; i++) {
            System.arraycopy(block, i % modes * modes, gram, i * order + i / modes * modes, modes);
        }
    }

    /** Corrects C in place, if its defect is rounding; {@code stiffness} is the norm of the rate times the step. */
    void restore(double[] change, double stiffness) {
        double[] weighted = product(gram, change);
        double[] defect = product(Matrices.transpose(change, order, order), weighted);
        Arrays.setAll(defect, at -> defect[at] + weighted[at] + weighted[at % order * order + at / order]);
        if (Decay.largest(defect, 0) <= LARGEST_DRIFT * stiffness * Decay.largest(gram, 0)) {
            double[] excess = DenseLu.factor(gram, order).solveColumns(defect, order);
            double[] carried = product(change, excess);
            Arrays.setAll(change, at -> change[at] - (excess[at] + carried[at]) / 2);
        }
    }

    private double[] product(double[] left, double[] right) {
        return MatrixProduct.multiply(left, right, order, order, order);
    }
}

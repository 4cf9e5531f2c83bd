package dev.lobatto.evolve;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.field.series.Decay;
import dev.lobatto.tensor.Dense;

/**
 * Removes the drift from a propagator E = 1 + C along one axis that keeps the L2 norm but for rounding. The rounding of a
 * stiff rate is the same in every step, so it would add up. With the Gram matrix G and the defect D = E^T G E - G, one
 * step of Newton's method, E - E G^-1 D / 2, squares the defect.
 */
final class Isometry {
    /** A defect above this, times the stiffness, is part of the equations. */
    private static final double LARGEST_DRIFT = 2e-14;

    private final Dense gram;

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
        Dense weighted = new Dense(rule.size(), modes, values);
        Dense block = weighted.transposed().times(weighted);
        gram = Dense.of(
                planes * modes, planes * modes, (i, j) -> i / modes == j / modes ? block.at(i % modes, j % modes) : 0);
    }

    /** Returns C, corrected if its defect is rounding; {@code stiffness} is the norm of the rate times the step. */
    Dense restore(Dense change, double stiffness) {
        Dense weighted = gram.times(change);
        Dense defect = change.transposed().times(weighted).plus(1, weighted).plus(1, weighted.transposed());
        if (!(Decay.largest(defect.entries(), 0) <= LARGEST_DRIFT * stiffness * Decay.largest(gram.entries(), 0))) {
            return change;
        }
        Dense excess = gram.solve(defect);
        return change.plus(-0.5, excess.plus(1, change.times(excess)));
    }
}

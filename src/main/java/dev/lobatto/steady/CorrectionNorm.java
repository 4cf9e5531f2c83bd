package dev.lobatto.steady;

import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;

/** The Euclidean norm with each variable in units of its scale, in which Newton corrections must contract. */
final class CorrectionNorm {
    private final Layout layout;
    private final UnknownScales scales;
    private final double[] units;

    CorrectionNorm(Discretization on) {
        layout = on.layout();
        scales = new UnknownScales(on);
        units = new double[on.structure().variables().size()];
    }

    /** Fixes the units from an iterate and its correction. */
    void weigh(double[] x, double[] correction) {
        scales.at(x).include(correction);
        for (int variable = 0; variable < units.length; variable++) {
            units[variable] = scales.inherited(variable, 0);
        }
    }

    /** Returns the norm. A variable that had no scale yet is left out. */
    double of(double[] correction) {
        double sum = 0;
        for (int variable = 0; variable < units.length; variable++) {
            double weight = units[variable] >= Double.MIN_NORMAL ? 1 / units[variable] : 0;
            int end = layout.offset(variable) + layout.length(variable);
            for (int at = scales.first(variable); at < end; at++) {
                sum += (weight * correction[at]) * (weight * correction[at]);
            }
        }
        return Math.sqrt(sum);
    }
}

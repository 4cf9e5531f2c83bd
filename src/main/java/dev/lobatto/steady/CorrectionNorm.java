package dev.lobatto.steady;

import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.model.Variable;
import java.util.List;

/**
 * The two measures of a Newton correction in each lane. Its norm is the Euclidean one with each variable in units of its scale,
 * in which corrections must contract. Its size is the largest ratio to the variable that it corrects.
 */
final class CorrectionNorm {
    /** A solution that tends to zero is measured against this part of the guess, or it would never converge. */
    private static final double FLOOR = 1e-6;

    private final Layout layout;
    private final List<Variable> variables;
    private final UnknownScales scales;
    private final int lanes;

    // These lie as [variable][lane].
    private final double[] units;
    private final double[] floors;

    /** The least size of a variable that others drive, since it inherits their rounding. */
    private final double[] shares;

    CorrectionNorm(Discretization on) {
        layout = on.layout();
        variables = on.structure().variables();
        scales = new UnknownScales(on);
        lanes = on.lanes();
        units = new double[variables.size() * lanes];
        floors = new double[units.length];
        shares = new double[units.length];
    }

    /** Forgets earlier iterations, and starts one at a guess. */
    void begin(double[] guess) {
        for (int at = 0; at < floors.length; at++) {
            floors[at] = FLOOR * scales.largest(at / lanes, at % lanes, guess);
        }
    }

    /** Learns that a step along a correction has led to x. */
    void moved(double[] x, double[] correction, int lane) {
        for (int variable = 0, at = lane; at < floors.length; variable++, at += lanes) {
            double reached = Math.min(scales.largest(variable, lane, correction), scales.largest(variable, lane, x));
            floors[at] = Math.max(floors[at], FLOOR * reached);
        }
    }

    /** Returns the size below which a variable of a lane is not measured against itself. */
    double floor(int variable, int lane) {
        return floors[variable * lanes + lane];
    }

    /** Fixes the units from an iterate and its correction. */
    void weigh(double[] x, double[] correction) {
        scales.at(x).include(correction);
        for (int lane = 0; lane < lanes; lane++) {
            for (int variable = 0, at = lane; at < units.length; variable++, at += lanes) {
                units[at] = scales.inherited(variable, lane);
                shares[at] = units[at] > scales.size(variable, lane) ? UnknownScales.SMALL_SHARE * units[at] : 0;
            }
        }
    }

    /** Returns the norm. A variable that had no scale yet is left out. */
    double of(double[] correction, int lane) {
        double sum = 0;
        for (int variable = 0; variable < variables.size(); variable++) {
            double unit = units[variable * lanes + lane];
            double weight = unit >= Double.MIN_NORMAL ? 1 / unit : 0;
            int end = layout.offset(variable) + layout.length(variable);
            for (int at = scales.first(variable) + lane; at < end; at += lanes) {
                sum += (weight * correction[at]) * (weight * correction[at]);
            }
        }
        return Math.sqrt(sum);
    }

    /** Returns the size, with the scales of the last weighing. The parts of a complex unknown are measured together. */
    double size(double[] correction, double[] x, int lane) {
        double worst = 0;
        for (int variable = 0; variable < variables.size(); ) {
            int end = variable + (variables.get(variable).part() == Variable.Part.REAL ? 2 : 1);
            double amount = 0;
            double size = Double.MIN_NORMAL;
            for (; variable < end; variable++) {
                int at = variable * lanes + lane;
                amount = Math.max(amount, scales.largest(variable, lane, correction));
                size = Math.max(Math.max(size, scales.largest(variable, lane, x)), Math.max(floors[at], shares[at]));
            }
            worst = Math.max(worst, amount / size);
        }
        return worst;
    }
}

package dev.lobatto.job;

import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.Warning;
import dev.lobatto.structure.Gauge;
import java.util.List;
import java.util.Optional;

/**
 * Checks the Lagrange multipliers that make a system square. If an unknown is fixed only up to a constant, a constant (the
 * defect) is added to one equation, and kept in the state in place of the free one. A surplus condition gets a slack
 * variable. Unless both come out as zero, up to the error of the discretisation, the data are incompatible.
 */
public record Balance(Discretization on) {
    /** Returns whether there is any defect or slack. */
    public boolean hasMultipliers() {
        boolean any = !on.structure().gauges().isEmpty();
        for (Variable variable : on.structure().variables()) {
            any |= variable.kind() == Variable.Kind.SLACK;
        }
        return any;
    }

    /** Sets the defects of a guess to zero. */
    public void clearDefects(double[] state) {
        for (int index = 0; index < on.structure().gauges().size(); index++) {
            Gauge gauge = on.structure().gauges().get(index);
            for (int lane = 0; lane < on.lanes(); lane++) {
                on.layout().shift(gauge, lane, state, -state[on.layout().offset(gauge.variable()) + lane]);
            }
        }
    }

    /** Returns whether every defect and every slack of a lane is within a part of the terms beside it. */
    public boolean holds(int lane, double[] state, UnknownScales scales, double part) {
        List<Gauge> gauges = on.structure().gauges();
        List<Variable> variables = on.structure().variables();
        for (int index = 0; index < gauges.size(); index++) {
            if (exceeds(gauges.get(index), lane, state, scales, part)) {
                return false;
            }
        }
        for (int index = 0; index < variables.size(); index++) {
            if (isLargeSlack(variables.get(index), lane, state, scales, part)) {
                return false;
            }
        }
        return true;
    }

    private boolean isLargeSlack(Variable variable, int lane, double[] state, UnknownScales scales, double part) {
        return variable.kind() == Variable.Kind.SLACK
                && magnitude(variable.index(), lane, state) > part * scales.scale(variable.index(), lane);
    }

    private boolean exceeds(Gauge gauge, int lane, double[] state, UnknownScales scales, double part) {
        return !scales.isNegligible(magnitude(gauge.variable(), lane, state), gauge.equation(), lane, part);
    }

    /** Returns why a state of one lane is no solution, if a defect or a slack exceeds a part of the terms beside it. */
    public Optional<String> failure(double[] state, UnknownScales scales, double defectPart, double slackPart) {
        String against = on.structure().model().problem().conditions().isEmpty() ? "over the period" : "the conditions";
        for (Gauge gauge : on.structure().gauges()) {
            double defect = magnitude(gauge.variable(), 0, state);
            if (exceeds(gauge, 0, state, scales, defectPart)) {
                return Optional.of("there is no solution: the forcing of "
                        + equation(gauge).place().key() + " does not balance " + against + "; its mean is off by "
                        + Numbers.brief(defect));
            }
        }
        return on.structure().variables().stream()
                .filter(slack -> isLargeSlack(slack, 0, state, scales, slackPart))
                .findFirst()
                .map(slack -> "too many conditions: no solution of the others also meets \"" + slack.name()
                        + "\"; drop it, or add a scalar for it to determine");
    }

    /** Returns a warning for each defect of a lane that exceeds a part of the terms of its equation. */
    public List<Warning> warnings(int lane, double[] state, UnknownScales scales, double part) {
        return on.structure().gauges().stream()
                .filter(gauge -> exceeds(gauge, lane, state, scales, part))
                .map(gauge -> new Warning(
                        Warning.CONDITION_MISMATCH,
                        "\"" + equation(gauge).place().text()
                                + "\" has no solution as it stands, since its mean does not"
                                + " balance; it was solved with a mean of "
                                + Numbers.rough(magnitude(gauge.variable(), lane, state)) + " removed"))
                .toList();
    }

    private Row equation(Gauge gauge) {
        return on.structure().blocks().get(gauge.equation()).row();
    }

    private double magnitude(int variable, int lane, double[] state) {
        return Math.abs(state[on.layout().offset(variable) + lane]);
    }
}

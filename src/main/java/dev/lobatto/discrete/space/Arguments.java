package dev.lobatto.discrete.space;

import dev.lobatto.expr.Jet;
import org.jspecify.annotations.Nullable;

/** What the symbols of expressions stand for at the moment. Whoever evaluates an expression points these at its vectors. */
public final class Arguments {
    /** The parameters, as [index][lane]. */
    public final double[] parameters;

    /** The time of each lane. */
    public double[] time;

    /** The unknowns. */
    public double[] state = {};

    /** Their first derivatives in time. */
    public double[] rates = {};

    /** The argument of a linear operator. */
    public double[] perturbation = {};

    /** The known fields, once they have been asked for. */
    @Nullable
    KnownStore known;

    Arguments(int parameterCount, int lanes) {
        parameters = new double[parameterCount * lanes];
        time = new double[lanes];
    }

    /** Returns the vector that holds the coefficients of a jet. */
    public double[] vectorOf(Jet jet) {
        return jet.perturbation() ? perturbation : jet.timeOrder() == 0 ? state : rates;
    }
}

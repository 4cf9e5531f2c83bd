package dev.lobatto.batch;

import dev.lobatto.expr.Expr;
import dev.lobatto.model.Parameters;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Sweep;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The value of every parameter for each member of a sweep. Formulas are evaluated again only if they hold a parameter. */
final class MemberParameters {
    private final Parameters parameters;
    private final Sweep sweep;
    private final Map<String, Double> shared;
    private final List<String> swept;
    private final int[] indices;

    /** What all members share, and whether that is all but the swept values. */
    private final double[] common;

    private final boolean independent;

    /** Refuses a name that is no parameter, or that is both swept and shared. */
    MemberParameters(Parameters parameters, Sweep sweep, Map<String, Double> shared) {
        this.parameters = parameters;
        this.sweep = sweep;
        this.shared = shared;
        swept = sweep.names();
        indices = swept.stream()
                .mapToInt(name -> parameters.indexOf(name, "sweep." + name))
                .toArray();
        common = parameters.ownValues();
        BitSet given = new BitSet();
        IntStream.of(indices).forEach(given::set);
        shared.forEach((name, value) -> {
            int index = parameters.indexOf(name, "parameters." + name);
            if (IntStream.of(indices).anyMatch(other -> other == index)) {
                throw new InvalidInputException(
                        "sweep." + name, "'" + name + "' is swept, so it cannot be given a value too");
            }
            common[index] = value;
            given.set(index);
        });
        independent = IntStream.range(0, common.length)
                .allMatch(index -> given.get(index)
                        || (Double.isFinite(common[index])
                                && !parameters.formula(index).has(Expr.PARAMETER)));
    }

    /** Returns the values of a member, or refuses those that break an assumption of the plan. */
    double[] of(int member) {
        Map<String, Double> own = sweep.parameters(member);
        if (!independent) {
            Map<String, Double> given = new HashMap<>(shared);
            own.forEach(given::put);
            return parameters.values(given);
        }
        double[] values = common.clone();
        for (int column = 0; column < indices.length; column++) {
            values[indices[column]] = Objects.requireNonNull(own.get(swept.get(column)));
        }
        parameters.require(values);
        return values;
    }
}

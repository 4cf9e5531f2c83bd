package dev.lobatto.job;

import dev.lobatto.basis.Basis;
import dev.lobatto.expr.Degree;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.KnownValues;
import dev.lobatto.model.KnownFields;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.numerics.Memory;
import dev.lobatto.problem.Data;
import dev.lobatto.problem.Solver;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Estimates the memory of a job from its form, so that one which cannot fit is refused before it allocates. */
public final class Footprint {
    /** No job keeps fewer vectors than this. */
    public static final int FEWEST_VECTORS = 3;

    private Footprint() {}

    /** Returns the bytes for a job that keeps so many vectors, tables included, or refuses it. */
    public static double require(Model model, List<Basis> bases, int lanes, int vectors) {
        double points = Domain.gridValues(bases) * lanes;
        Set<Jet> inputs = new HashSet<>();
        int[] degrees = new int[bases.size()];
        for (Row equation : model.equations()) {
            Expr rest = LinearSplit.of(equation.expr(), Expr.STATE).rest();
            inputs.addAll(Rewriter.jets(rest));
            for (int axis = 0; axis < degrees.length; axis++) {
                degrees[axis] = Math.max(degrees[axis], Degree.of(rest, axis));
            }
        }
        double padded = points;
        for (int degree : degrees) {
            padded *=
                    model.problem().solver().dealias() == Solver.Dealias.EXACT ? Math.max(1, (degree + 1) / 2.0) : 1.5;
        }
        double state = points * model.equations().size();
        // A known field is held as its values and as its series. A job with many vectors has that much to spare.
        double known = 0;
        for (Data data : model.problem().data().values()) {
            int set = KnownFields.domain(model.problem(), (KnownValues) data);
            List<Basis> own = IntStream.range(0, bases.size())
                    .filter(axis -> Domain.holds(set, axis))
                    .mapToObj(bases::get)
                    .toList();
            known += (data.isComplex() ? 4 : 2) * Domain.gridValues(own) * lanes;
        }
        double bytes = Double.BYTES
                * (Math.max(state * vectors, state * FEWEST_VECTORS + known) + padded * (inputs.size() + 3));
        Memory.require(bytes, "this problem");
        Memory.requireArray(Math.max(state, padded));
        return bytes;
    }
}

package dev.lobatto.evolve;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.KnownStore;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.field.series.KnownValues;
import dev.lobatto.model.KnownFields;
import dev.lobatto.model.Model;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Batch;
import dev.lobatto.problem.Data;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Values;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The parameters and the known fields of a stepper's members, as they stand. A set of these symbols has a bit for each
 * parameter, and then one for each part of a known field.
 */
final class MemberSettings {
    /** The parameters that are given outright, with one value for all or one for each; and all values of each member. */
    record Assignment(Map<String, double[]> given, List<double[]> values) {}

    private final Model model;
    private final int members;
    private final int parameters;
    private final BitSet implicit;
    private final BitSet differing = new BitSet();

    /** Copies of the known fields that replace those of the inputs, by part. */
    private final @Nullable Values[] fields;

    /** The inputs, without the times of fields that have been replaced; and the first time at which any field's times end. */
    private Inputs recorded;

    private double recordsEnd;
    private Assignment assignment;
    private long version;
    private long matrixVersion;

    MemberSettings(Splitting splitting, Batch batch, Inputs inputs) {
        model = splitting.structure().model();
        members = batch.size();
        parameters = model.parameters().names().size();
        implicit = symbols(
                Stream.of(splitting.mass(), splitting.linear(), splitting.nonlinear(), splitting.constraintForcing())
                        .flatMap(List::stream)
                        .toList());
        Map<String, double[]> given = new HashMap<>();
        inputs.parameters().forEach((name, value) -> given.put(canonical(name), new double[] {value}));
        for (String name : batch.sweep().names()) {
            double[] values = new double[members];
            Arrays.setAll(values, member -> batch.sweep().parameters(member).getOrDefault(name, Double.NaN));
            if (given.put(canonical(name), values) != null) {
                throw new InvalidInputException(
                        "parameters." + name, "each member has its own, so the inputs cannot give one too");
            }
        }
        assignment = assign(given);
        adopt(assignment);
        fields = new Values[2 * model.problem().data().size()];
        recorded = inputs;
        findRecordsEnd();
        batch.data().forEach((name, values) -> setField(KnownFields.part(model.problem(), name), values));
    }

    private String canonical(String name) {
        return model.parameters().names().get(model.parameters().indexOf(name, "parameters." + name));
    }

    /** Returns the set of the symbols in some expressions. */
    BitSet symbols(List<Expr> expressions) {
        BitSet symbols = new BitSet();
        for (Expr expression : expressions) {
            for (Expr node : Rewriter.nodes(expression, Expr.PARAMETER | Expr.DATA)) {
                if (node.head() instanceof Head.Parameter(int index)) {
                    symbols.set(index);
                } else if (node.head() instanceof Head.Known known) {
                    symbols.set(parameters + 2 * known.index() + (known.imaginary() ? 1 : 0));
                }
            }
        }
        return symbols;
    }

    /** Returns a copy of the caller's numbers, in the given array if it has their length. */
    static double[] copy(Values values, double[] spare) {
        double[] copy = spare.length == values.count() ? spare : new double[Math.toIntExact(values.count())];
        if (values.areFloats()) {
            for (int at = 0; at < copy.length; at++) {
                copy[at] = values.segment().getAtIndex(ValueLayout.JAVA_FLOAT_UNALIGNED, at);
            }
        } else {
            MemorySegment.copy(values.segment(), ValueLayout.JAVA_DOUBLE_UNALIGNED, 0, copy, 0, copy.length);
        }
        return copy;
    }

    /** Returns the parameters with one more given outright, or refuses them. Nothing changes until they are adopted. */
    Assignment with(String name, double[] values) {
        Map<String, double[]> given = new HashMap<>(assignment.given);
        given.put(canonical(name), values);
        return assign(given);
    }

    private Assignment assign(Map<String, double[]> given) {
        List<double[]> values = new ArrayList<>(members);
        Map<String, Double> last = Map.of();
        for (int member = 0; member < members; member++) {
            Map<String, Double> own = new HashMap<>();
            for (Map.Entry<String, double[]> entry : given.entrySet()) {
                own.put(entry.getKey(), entry.getValue()[member % entry.getValue().length]);
            }
            values.add(
                    member > 0 && own.equals(last)
                            ? values.getLast()
                            : model.parameters().values(own));
            last = own;
        }
        return new Assignment(given, values);
    }

    /** Returns the set of the parameters that other values would change for any member. */
    BitSet changedBy(Assignment other) {
        BitSet changed = new BitSet();
        for (int member = 0; member < members; member++) {
            compare(assignment.values.get(member), other.values.get(member), changed);
        }
        return changed;
    }

    private static void compare(double[] these, double[] those, BitSet different) {
        for (int index = 0; index < these.length; index++) {
            if (these[index] != those[index]) {
                different.set(index);
            }
        }
    }

    void adopt(Assignment other) {
        BitSet changed = changedBy(other);
        version += changed.isEmpty() ? 0 : 1;
        matrixVersion += changed.intersects(implicit) ? 1 : 0;
        assignment = other;
        differing.clear(0, parameters);
        other.values.forEach(values -> compare(other.values.getFirst(), values, differing));
    }

    private void findRecordsEnd() {
        recordsEnd = Double.POSITIVE_INFINITY;
        model.problem().data().forEach((name, declared) -> {
            double[] times = ((KnownValues) recorded.data().getOrDefault(name, declared)).times();
            recordsEnd = times.length == 0 ? recordsEnd : Math.min(recordsEnd, times[times.length - 1]);
        });
    }

    /** Refuses an advance past the last time of a known field. */
    void requireTimes(double from, double to) {
        if (to > recordsEnd) {
            KnownFields.requireTimes(model, recorded, from, to);
        }
    }

    /** Copies a part of a known field for every member. It is constant in time. */
    void setField(int part, Values values) {
        Values old = fields[part];
        double[] copy = copy(
                values,
                old == null
                        ? new double[0]
                        : (double[]) old.segment().heapBase().orElseThrow());
        fields[part] = old == null ? Values.of(copy) : old;
        int points = copy.length / members;
        Map.Entry<String, Data> named =
                List.copyOf(model.problem().data().entrySet()).get(part / 2);
        if (old == null && (fields[part ^ 1] != null || !((KnownValues) named.getValue()).isComplex())) {
            recorded = recorded.data(named.getKey(), Data.of(Arrays.copyOf(copy, points)));
            findRecordsEnd();
        }
        differing.set(parameters + part, !Arrays.equals(copy, points, copy.length, copy, 0, copy.length - points));
        version++;
        matrixVersion += implicit.get(parameters + part) ? 1 : 0;
    }

    /** Returns the values of the parameters of some members. */
    List<double[]> parameters(int first, int count) {
        return assignment.values.subList(first, first + count);
    }

    /** Gives the lanes of a discretization the settings of some members. */
    void apply(Discretization on, MemberBlock block) {
        for (int lane = 0; lane < on.lanes(); lane++) {
            double[] values = assignment.values.get(block.first + Math.min(lane, block.count - 1));
            for (int index = 0; index < values.length; index++) {
                on.arguments().parameters[index * on.lanes() + lane] = values[index];
            }
        }
        for (int part = 0; part < fields.length; part++) {
            Values values = fields[part];
            if (values != null) {
                KnownStore.of(on).setMembers(part, values, block.first, block.count);
            }
            for (int lane = 0; values == null && lane < on.lanes(); lane++) {
                KnownStore.of(on).restore(part, lane);
            }
        }
    }

    /** Returns a number that grows with every change. */
    long version() {
        return version;
    }

    /** Returns one that grows with every change of the implicit terms. */
    long matrixVersion() {
        return matrixVersion;
    }

    /** Returns whether members differ in any setting. */
    boolean differ() {
        return !differing.isEmpty();
    }

    /** Returns whether they differ in their implicit terms, so that each has its own factorization. */
    boolean differInMatrices() {
        return differing.intersects(implicit);
    }
}

package dev.lobatto.job;

import dev.lobatto.discrete.space.KnownStore;
import dev.lobatto.expr.Parser;
import dev.lobatto.field.Field;
import dev.lobatto.field.series.Domain;
import dev.lobatto.model.KnownFields;
import dev.lobatto.model.Model;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Batch;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Values;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The caller's memory of a {@link Batch}, checked and matched with the variables and the known fields of a model. */
public final class BatchArrays {
    /** Those of members that have nothing but parameters of their own. */
    public static final BatchArrays NONE = new BatchArrays(1);

    /** The values of a variable, so many for each member and time. */
    record OfVariable(String key, Variable variable, Values values, int points) {}

    private record OfData(int part, Values values) {}

    private final List<OfVariable> starts = new ArrayList<>();
    private final List<OfData> data = new ArrayList<>();
    private final List<OfVariable> targets = new ArrayList<>();
    private final int times;

    private BatchArrays(int times) {
        this.times = times;
    }

    /** Refuses a batch whose names, lengths or memory do not fit, if each target holds so many times. */
    public static BatchArrays of(Batch batch, Model model, int times) {
        BatchArrays arrays = new BatchArrays(times);
        batch.starts().forEach((name, values) -> {
            String label = model.variables().stream()
                    .filter(variable -> Parser.canonical(variable.name()).equals(Parser.canonical(name)))
                    .map(Variable::label)
                    .findFirst()
                    .orElse(name);
            model.requireStartName(Parser.canonical(name), "initial." + name);
            add(arrays.starts, model, "initial." + name, label, values, batch.size(), false);
        });
        batch.data().forEach((name, values) -> {
            int part = KnownFields.part(model.problem(), name);
            int points = KnownFields.gridValues(model.problem(), name);
            GridFields.require(values, (long) batch.size() * points, "data." + name, false);
            arrays.data.add(new OfData(part, values));
        });
        batch.targets().forEach((name, values) -> {
            String key = "saveTo." + name;
            // Members finish in any order, and one may be run again from its start.
            if (arrays.all()
                    .anyMatch(other ->
                            other.segment().asOverlappingSlice(values.segment()).isPresent())) {
                throw new InvalidInputException(key, "this memory overlaps other memory of the batch; give it its own");
            }
            add(arrays.targets, model, key, name, values, (long) batch.size() * times, true);
        });
        return arrays;
    }

    private static void add(
            List<OfVariable> list, Model model, String key, String label, Values values, long copies, boolean written) {
        Variable variable = GridFields.named(model, label, key);
        if (model.bases().stream().anyMatch(basis -> basis.size().isEmpty())) {
            throw new InvalidInputException(key, "values on the grid need a size for every axis, but one is automatic");
        } else if (list.stream().anyMatch(earlier -> earlier.variable.equals(variable))) {
            throw new InvalidInputException(key, variable.label() + " is named twice");
        }
        int points = variable.domain() == 0 ? 1 : (int) Domain.gridValues(model.bases());
        GridFields.require(values, copies * points, key, written);
        list.add(new OfVariable(key, variable, values, points));
    }

    private Stream<Values> all() {
        return Stream.concat(
                Stream.concat(starts.stream(), targets.stream()).map(OfVariable::values),
                data.stream().map(OfData::values));
    }

    /** Returns whether only the present thread may touch some of the memory. */
    public boolean areConfined() {
        return all().anyMatch(values ->
                !values.segment().isAccessibleBy(Thread.ofPlatform().unstarted(() -> {})));
    }

    /**
     * Returns the inputs that the members share, with a stand-in of zeros for each start of their own, so that the jobs
     * and their checks take those as given.
     */
    public Inputs withStandIns(Inputs shared) {
        Inputs named = shared;
        for (OfVariable start : starts) {
            Variable variable = start.variable;
            if (shared.starts().contains(variable.label())
                    || (variable.part() == Variable.Part.REAL && shared.starts().contains(variable.name()))) {
                throw new InvalidInputException(
                        start.key, "each member has its own, so the inputs cannot give one too");
            }
            named = named.start(variable.label(), new double[start.points]);
        }
        return named;
    }

    /** Returns the starts that the members have of a variable, if they have their own. */
    @Nullable
    Values start(Variable variable) {
        for (int i = 0; i < starts.size(); i++) {
            if (starts.get(i).variable.index() == variable.index()) {
                return starts.get(i).values;
            }
        }
        return null;
    }

    /** Gives each lane the known fields of a member; lanes that are left over repeat the last. */
    void loadData(KnownStore store, int first, int members) {
        for (int i = 0; i < data.size(); i++) {
            store.setMembers(data.get(i).part, data.get(i).values, first, members);
        }
    }

    List<OfVariable> targets() {
        return targets;
    }

    /** Returns the index of the time at which results are saved. */
    public int lastTime() {
        return times - 1;
    }

    /** Returns whether fields are saved before the end of a run. */
    public boolean savesOften() {
        return times > 1 && !targets.isEmpty();
    }

    /** Returns the index at which the values of a member at a time begin. */
    long index(OfVariable target, int member, long time) {
        return ((long) member * times + time) * target.points;
    }

    /** Saves the fields of a member's result, for a job that has them only as a solution. */
    public void save(int member, Solution result) {
        for (OfVariable target : targets) {
            Field field = result.field(target.variable.name());
            double[] values =
                    (target.variable.part() == Variable.Part.IMAGINARY ? field.imaginary() : field.real()).values();
            long at = index(target, member, lastTime());
            for (int point = 0; point < target.points; point++) {
                set(target.values, at + point, values[point * (values.length / target.points)]);
            }
        }
    }

    /** Marks what a member has saved, from a time on, as not reached. */
    public void blank(int member, int fromTime) {
        for (OfVariable target : targets) {
            for (long at = index(target, member, fromTime); at < index(target, member, times); at++) {
                set(target.values, at, Double.NaN);
            }
        }
    }

    private static void set(Values target, long at, double value) {
        if (target.areFloats()) {
            target.segment().setAtIndex(ValueLayout.JAVA_FLOAT_UNALIGNED, at, (float) value);
        } else {
            target.segment().setAtIndex(ValueLayout.JAVA_DOUBLE_UNALIGNED, at, value);
        }
    }
}

package dev.lobatto.job;

import dev.lobatto.expr.NearNames;
import dev.lobatto.field.Complex;
import dev.lobatto.field.Field;
import dev.lobatto.field.series.SeriesField;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Branch;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Summary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;

/**
 * A solution as plain data. Nothing in it may be changed.
 *
 * @param fields by name, in order
 * @param names the reports, shared by all results of a plan
 * @param values the real and the imaginary part of each report
 * @param stepError see {@link Summary#stepError}
 */
public record Outcome(
        Map<String, Field> fields,
        ReportNames names,
        double[] values,
        List<Warning> warnings,
        OptionalDouble time,
        long steps,
        List<Complex> eigenvalues,
        List<Solution> modes,
        List<Branch> branches,
        OptionalDouble stepError)
        implements Solution {
    /** The names of the reports, and those of them whose expression is complex. */
    public record ReportNames(List<String> all, List<String> complex) {}

    /** Creates a solution that has no branches. */
    public Outcome(
            Map<String, Field> fields,
            ReportNames names,
            double[] values,
            List<Warning> warnings,
            OptionalDouble time,
            long steps,
            List<Complex> eigenvalues,
            List<Solution> modes) {
        this(fields, names, values, warnings, time, steps, eigenvalues, modes, List.of(), OptionalDouble.empty());
    }

    /** Returns this as the start of a continuation. */
    public Outcome withBranches(List<Branch> found) {
        return new Outcome(fields, names, values, warnings, time, steps, eigenvalues, modes, found, stepError);
    }

    /** Returns this as the end of a run with a given step. */
    public Outcome withStepError(double error) {
        return new Outcome(
                fields, names, values, warnings, time, steps, eigenvalues, modes, branches, OptionalDouble.of(error));
    }

    /** Returns this with no fields in it, its modes or its branches. */
    public Outcome withoutFields() {
        return withFields(Map.of(), Outcome::withoutFields);
    }

    /** Returns this with the {@link SeriesField#outline} of each field, which tells how a file is to be laid out. */
    public Outcome outline() {
        Map<String, Field> outlines = new LinkedHashMap<>();
        fields.forEach((name, field) -> outlines.put(name, ((SeriesField) field).outline()));
        return withFields(outlines, Outcome::outline);
    }

    /** Returns whether this has the values of its fields. */
    public boolean isWhole() {
        return !fields.isEmpty() && !((SeriesField) fields.values().iterator().next()).isOutline();
    }

    /** Returns whether the reports, the time, the steps and their error are all that this holds beside its fields. */
    public boolean isPlain() {
        return warnings.isEmpty() && eigenvalues.isEmpty() && modes.isEmpty() && branches.isEmpty();
    }

    private Outcome withFields(Map<String, Field> others, UnaryOperator<Outcome> ofMode) {
        List<Solution> otherModes = modes.isEmpty()
                ? modes
                : modes.stream()
                        .<Solution>map(mode -> ofMode.apply((Outcome) mode))
                        .toList();
        return new Outcome(
                others, names, values, warnings, time, steps, eigenvalues, otherModes, bareBranches(), stepError);
    }

    private List<Branch> bareBranches() {
        return branches.isEmpty()
                ? branches
                : branches.stream().map(TracedBranch::withoutFields).toList();
    }

    public Outcome withWarnings(List<Warning> more) {
        if (more.isEmpty()) {
            return this;
        }
        List<Warning> joined = new ArrayList<>(warnings);
        joined.addAll(more);
        return new Outcome(
                fields, names, values, List.copyOf(joined), time, steps, eigenvalues, modes, branches, stepError);
    }

    @Override
    public List<String> fieldNames() {
        return List.copyOf(fields.keySet());
    }

    @Override
    public Field field(String name) {
        Field field = fields.get(name);
        if (field == null) {
            throw new InvalidInputException("there is no field '" + name + "'" + NearNames.hint(name, fields.keySet()));
        }
        return field;
    }

    @Override
    public Summary summary() {
        return new Outcome(
                Map.of(), names, values, warnings, time, steps, eigenvalues, List.of(), bareBranches(), stepError);
    }

    @Override
    public List<String> reportNames() {
        return names.all;
    }

    @Override
    public double report(String name) {
        if (isComplexReport(name)) {
            throw new IllegalStateException("the report '" + name + "' is complex; ask complexReport");
        }
        return complexReport(name).re();
    }

    @Override
    public Complex complexReport(String name) {
        int index = indexOf(name);
        return new Complex(values[2 * index], values[2 * index + 1]);
    }

    @Override
    public boolean isComplexReport(String name) {
        return names.complex.contains(names.all.get(indexOf(name)));
    }

    private int indexOf(String name) {
        int index = names.all.indexOf(name);
        if (index < 0) {
            throw new InvalidInputException("there is no report '" + name + "'" + NearNames.hint(name, names.all));
        }
        return index;
    }
}

package dev.lobatto.job;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Padding;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Parser;
import dev.lobatto.field.series.AxisPoints;
import dev.lobatto.field.series.Domain;
import dev.lobatto.model.KnownFields;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Interpolates starts and guesses on the user's grid. What the inputs give replaces what the problem says. */
public final class Starts {
    private static final AxisPoints NO_AXES = new AxisPoints(Map.of(), List.of(), true);

    private final Discretization on;
    private final Model model;
    private final List<Grid> grids;
    private final GridFields fields;

    /** By variable: the start that the problem gives it, once that has been needed. */
    private final @Nullable Formula[] formulas;

    private final List<List<Warning>> warnings;
    private @Nullable DroppedWaves dropped;

    /** A start less its lift; it has no program if it is zero. */
    private record Formula(
            Expr start, Place place, @Nullable GridProgram program) {}

    public Starts(Discretization on) {
        this.on = on;
        this.model = on.structure().model();
        this.grids = on.domain().grids(Axis::grid);
        this.fields = new GridFields(on);
        this.formulas = new Formula[model.variables().size()];
        this.warnings = new ArrayList<>(Collections.nCopies(on.lanes(), List.of()));
    }

    /** Refuses starts in the problem that belong to no unknown, or do not fit theirs. */
    public static void check(Model model) {
        model.problem()
                .initials()
                .keySet()
                .forEach(name -> model.requireStartName(Parser.canonical(name.replace(" ", "")), "initial." + name));
        for (Variable variable : model.variables()) {
            written(model, variable).ifPresent(start -> {
                if ((start.expr().axes() & ~variable.domain()) != 0) {
                    throw new InvalidInputException(
                            start.place(),
                            "'" + variable.name() + "' is one number, so its initial value cannot vary in space");
                }
            });
        }
    }

    /** Refuses starts in the inputs that belong to no unknown, and known fields that do not fit. */
    public static void check(Model model, Inputs inputs) {
        KnownFields.check(model.problem(), inputs);
        inputs.starts().forEach(name -> model.requireStartName(Parser.canonical(name), "initial." + name));
        for (String name : model.problem().ranges().isEmpty() ? Set.<String>of() : inputs.starts()) {
            List<double[]> corner = model.bases().stream()
                    .map(basis -> new double[] {Ranges.inside(basis)})
                    .toList();
            boolean number = model.problem().scalars().stream()
                    .anyMatch(scalar -> name.equals(scalar) || name.endsWith("(" + scalar + ")"));
            if (!number
                    && inputs.valuesOn(name, new AxisPoints(model.problem().axes(), corner, false))
                            .isPresent()) {
                throw new InvalidInputException(
                        "initial." + name,
                        "a range moves with the parameters, so give this start as a formula of the problem, or as values on the grid");
            }
        }
    }

    /** Refuses starts in the inputs that do not fit the grid of axes which all have a size. */
    public static void checkFit(Model model, List<Basis> bases, Inputs inputs) {
        for (Variable variable : inputs.starts().isEmpty() ? List.<Variable>of() : model.variables()) {
            List<Axis> axes =
                    bases.stream().map(basis -> Axis.of(basis, Padding.EXACT)).toList();
            Domain domain = new Domain(List.copyOf(model.problem().axes().keySet()), axes);
            given(inputs, variable, variable.domain() == 0 ? NO_AXES : gridOf(domain));
        }
    }

    /** Returns the start that the problem gives a variable. */
    public static Optional<Row> written(Model model, Variable variable) {
        return Optional.ofNullable(model.starts().get(Parser.canonical(variable.label())));
    }

    /** Returns whether the inputs give a start for any part of the unknown that a variable belongs to. */
    public static boolean isGiven(Inputs inputs, Variable variable) {
        if (inputs.starts().isEmpty()) {
            return false;
        }
        String name = variable.name();
        return inputs.starts().contains(name)
                || inputs.starts().contains("re(" + name + ")")
                || inputs.starts().contains("im(" + name + ")");
    }

    /** Stores the starts of every lane, at the current parameters and time. A variable without one is zero. */
    public void load(Inputs inputs, double[] state) {
        Arrays.fill(state, 0);
        model.variables().forEach(variable -> load(inputs, variable, state));
    }

    /** Does the same for a run whose members may have starts of their own. */
    public void load(Request request, double[] state) {
        Arrays.fill(state, 0);
        for (int index = 0; index < formulas.length; index++) {
            Variable variable = model.variables().get(index);
            Values own = request.arrays().start(variable);
            if (own == null) {
                load(request.inputs(), variable, state);
            } else {
                refuse(variable, fields.write(variable, own, request.first(), request.members(), state));
            }
        }
    }

    private void load(Inputs inputs, Variable variable, double[] state) {
        if (isGiven(inputs, variable)) {
            given(inputs, variable, variable.domain() == 0 ? NO_AXES : gridOf(on))
                    .ifPresent(values -> refuse(variable, fields.write(variable, values, state)));
            return;
        }
        Formula formula = formulas[variable.index()];
        if (formula == null) {
            formula = written(model, variable)
                    .map(row -> formula(variable, row.expr().minus(model.lift(variable)), row.place()))
                    .orElseGet(() -> formula(variable, Expr.ZERO, Place.of("initial")));
            formulas[variable.index()] = formula;
        }
        load(formula, variable, state);
    }

    private void refuse(Variable variable, int unsoundLanes) {
        if (unsoundLanes != 0) {
            throw fields.fault(variable, Integer.numberOfTrailingZeros(unsoundLanes));
        }
    }

    /** Stores the constant 1 as the start of a variable. */
    public void loadOne(Variable variable, double[] state) {
        double[] ones = new double[GridProgram.START + fields.points(variable) * on.lanes()];
        Arrays.fill(ones, 1);
        fields.analyze(variable, ones, state);
    }

    private Formula formula(Variable variable, Expr start, Place place) {
        return new Formula(
                start,
                place,
                start.isZero()
                        ? null
                        : new GridProgram(on, grids, variable.domain(), List.of(start), GridProgram.FROZEN));
    }

    private void load(Formula formula, Variable variable, double[] state) {
        if (formula.program == null) {
            return;
        }
        formula.program.freeze();
        double[] values = formula.program.output(0);
        RemovableGaps.fill(on, grids, variable.domain(), formula.start, values);
        int unsound = fields.analyze(variable, values, state);
        if (unsound != 0) {
            throw fields.fault(variable, values, Integer.numberOfTrailingZeros(unsound), formula.place);
        }
    }

    /**
     * Looks for waves that the series in a state, as it was just loaded, have dropped from the members' own starts. Only a
     * member whose values the series do not plainly keep is copied for {@link DroppedWaves}.
     */
    public void inspect(Request request, double[] state) {
        int lossy = 0;
        for (int index = 0; index < formulas.length; index++) {
            Variable variable = model.variables().get(index);
            Values own = request.arrays().start(variable);
            if (own != null && variable.domain() != 0) {
                lossy |= fields.lossyLanes(variable, own, request.first(), request.members(), state);
            }
        }
        for (int lane = 0; lane < request.members(); lane++) {
            warnings.set(lane, Domain.holds(lossy, lane) ? droppedWaves(request, lane) : List.of());
        }
    }

    private List<Warning> droppedWaves(Request request, int lane) {
        Inputs inputs = request.inputs();
        for (Variable variable : model.variables()) {
            Values own = request.arrays().start(variable);
            inputs = own == null
                    ? inputs
                    : inputs.start(variable.label(), fields.copy(variable, own, request.first() + lane));
        }
        dropped = dropped == null ? new DroppedWaves(on, true) : dropped;
        dropped.inspect(inputs);
        return dropped.warnings(lane);
    }

    /** Adds to the warnings of a lane those of the last {@link #inspect} that it lacks. */
    public void addWarnings(int lane, List<Warning> found) {
        List<Warning> own = warnings.get(lane);
        for (int i = 0; i < own.size(); i++) {
            if (!found.contains(own.get(i))) {
                found.add(own.get(i));
            }
        }
    }

    /** Returns a copy of the user's grid. */
    static AxisPoints gridOf(Discretization on) {
        return gridOf(on.domain());
    }

    private static AxisPoints gridOf(Domain domain) {
        Map<String, Basis> axes = new LinkedHashMap<>();
        List<double[]> nodes = new ArrayList<>();
        for (Axis axis : domain.axes()) {
            axes.put(domain.names().get(nodes.size()), axis.basis());
            nodes.add(axis.grid().nodes().clone());
        }
        return new AxisPoints(axes, nodes, true);
    }

    /** Returns the values that the inputs give a variable at some points, if they give any there. */
    static Optional<double[]> given(Inputs inputs, Variable variable, AxisPoints points) {
        boolean whole =
                variable.part() == Variable.Part.REAL && !inputs.starts().contains(variable.label());
        return inputs.valuesOn(whole ? variable.name() : variable.label(), points);
    }
}

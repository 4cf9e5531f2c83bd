package dev.lobatto.job;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Parser;
import dev.lobatto.field.series.AxisPoints;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.TensorTransform;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import dev.lobatto.problem.Inputs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;

/** Interpolates starts and guesses on the user's grid. What the inputs give replaces what the problem says. */
public final class Starts {
    private static final AxisPoints NO_AXES = new AxisPoints(Map.of(), List.of(), true);

    private final Discretization on;
    private final Model model;
    private final List<Grid> grids;
    private final Map<List<Object>, GridProgram> programs = new HashMap<>();
    private final Map<Variable, TensorTransform> transforms = new HashMap<>();

    public Starts(Discretization on) {
        this.on = on;
        this.model = on.structure().model();
        this.grids = on.domain().grids(Axis::grid);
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

    /** Refuses starts in the inputs that belong to no unknown. */
    public static void check(Model model, Inputs inputs) {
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

    /** Returns the start that the problem gives a variable. */
    public static Optional<Row> written(Model model, Variable variable) {
        return Optional.ofNullable(model.starts().get(Parser.canonical(variable.label())));
    }

    /** Returns whether the inputs give a start for any part of the unknown that a variable belongs to. */
    public static boolean isGiven(Inputs inputs, Variable variable) {
        String name = variable.name();
        return inputs.starts().contains(name)
                || inputs.starts().contains("re(" + name + ")")
                || inputs.starts().contains("im(" + name + ")");
    }

    /** Stores the starts of every lane, at the current parameters and time. A variable without one is zero. */
    public void load(Inputs inputs, double[] state) {
        Arrays.fill(state, 0);
        for (Variable variable : model.variables()) {
            Optional<Row> written = written(model, variable);
            if (isGiven(inputs, variable)) {
                given(inputs, variable, variable.domain() == 0 ? NO_AXES : gridOf(on))
                        .map(this::inLanes)
                        .ifPresent(values -> project(
                                variable, lessLift(variable, values), Place.of("initial." + variable.name()), state));
            } else if (written.isPresent()) {
                Expr start = written.get().expr().minus(model.lift(variable));
                if (!start.isZero()) {
                    double[] values = sample(start, variable);
                    RemovableGaps.fill(on, grids, variable.domain(), start, values);
                    project(variable, values, written.get().place(), state);
                }
            }
        }
    }

    /** Stores the constant 1 as the start of a variable. */
    public void loadOne(Variable variable, double[] state) {
        project(variable, sample(Expr.ONE, variable), Place.of("initial"), state);
    }

    private double[] sample(Expr function, Variable variable) {
        GridProgram program = programs.computeIfAbsent(
                List.of(variable, function),
                key -> new GridProgram(on, grids, variable.domain(), List.of(function), GridProgram.FROZEN));
        program.freeze();
        return program.output(0);
    }

    private double[] lessLift(Variable variable, double[] values) {
        if (!model.lift(variable).isZero()) {
            double[] lift = sample(model.lift(variable), variable);
            for (int at = GridProgram.START; at < values.length; at++) {
                values[at] -= lift[at];
            }
        }
        return values;
    }

    /** Returns a copy of the user's grid. */
    static AxisPoints gridOf(Discretization on) {
        Map<String, Basis> axes = new LinkedHashMap<>();
        List<double[]> nodes = new ArrayList<>();
        for (Axis axis : on.domain().axes()) {
            axes.put(on.domain().names().get(nodes.size()), axis.basis());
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

    private double[] inLanes(double[] values) {
        double[] inLanes = new double[GridProgram.START + values.length * on.lanes()];
        for (int i = 0; i < values.length * on.lanes(); i++) {
            inLanes[GridProgram.START + i] = values[i / on.lanes()];
        }
        return inLanes;
    }

    private void project(Variable variable, double[] values, Place place, double[] state) {
        for (int at = GridProgram.START; at < values.length; at++) {
            if (!Double.isFinite(values[at])) {
                throw new InvalidInputException(
                        place,
                        "the initial value of " + variable.name() + " is " + values[at]
                                + where(variable, (at - GridProgram.START) / on.lanes())
                                + "; it must be finite on the whole grid");
            }
        }
        transforms
                .computeIfAbsent(
                        variable,
                        key -> on.transform(
                                variable.domain(),
                                on.structure().symmetries().get(variable.index()),
                                Orders.NONE,
                                grids))
                .analyze(values, GridProgram.START, state, on.layout().offset(variable.index()));
    }

    private String where(Variable variable, int point) {
        StringJoiner text = new StringJoiner(", ", " at ", "").setEmptyValue("");
        for (int axis = 0; axis < grids.size() && variable.domain() != 0; axis++) {
            int index = point
                    / Domain.points(grids, on.domain().after(axis))
                    % grids.get(axis).size();
            text.add(String.format(
                    Locale.ROOT,
                    "%s = %.6g",
                    on.domain().names().get(axis),
                    grids.get(axis).nodes()[index]));
        }
        return text.toString();
    }
}

package dev.lobatto.job;

import dev.lobatto.discrete.grid.ConvergedNumbers;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Numeric;
import dev.lobatto.field.Field;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.Sampler;
import dev.lobatto.field.series.SeriesField;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Values;
import dev.lobatto.structure.Gauge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** Turns a state into solutions: sets the free constants, computes the reports and copies the fields out. */
public final class Reporter {
    private static final int LIVE = Expr.STATE | Expr.TIME;
    private static final int MOST_SECANT_STEPS = 60;
    private static final double[] NO_REPORTS = {};

    /** An integral is worth a warning if its error may exceed this share of the integral of its magnitude. */
    private static final double UNCERTAIN = 1e-8;

    private final Discretization on;
    private final Presentation presentation;
    private final Model model;
    private final Outcome.ReportNames names;
    /** The parts of each report, and then the integrals of the equations and conditions, under these keys. */
    private final ConvergedNumbers reports;

    private final List<String> keys = new ArrayList<>();
    /** The first part of each unknown that is shown. */
    private final List<Variable> unknowns;

    private final IntegralTails tails;
    private final LiftSeries lifts;
    private final List<GridProgram> gauges = new ArrayList<>();
    private final List<Warning> standing;
    private final Sampler ofFields;
    private final Sampler ofNumbers = new Sampler(new Domain(List.of(), List.of()));
    private final GridFields onGrid;

    /** How many points of a shown field there are for each of the solver's grid. */
    private final int thinning;

    /** The last constant that the secant method has tried in each lane, and by how much it missed. */
    private final double[] earlier;

    private final double[] earlierMiss;
    private double[] shown = {};

    public Reporter(Discretization solved) {
        this.presentation = new Presentation(solved);
        this.on = presentation.on();
        this.model = on.structure().model();
        List<Expr> parts = new ArrayList<>();
        List<String> complex = new ArrayList<>();
        model.reports().forEach((name, report) -> {
            parts.add(report.re());
            parts.add(report.im());
            keys.addAll(List.of("report." + name, "report." + name));
            if (!report.isReal()) {
                complex.add(name);
            }
        });
        this.names = new Outcome.ReportNames(List.copyOf(model.reports().keySet()), List.copyOf(complex));
        for (Row row : model.rows()) {
            for (Expr integral : ConvergedNumbers.inexactIntegrals(on, row.expr())) {
                parts.add(Expr.of(new Head.Maximum(), integral));
                keys.add(row.place().key());
            }
        }
        this.reports = new ConvergedNumbers(on, parts);
        this.unknowns = unknowns(model);
        this.onGrid = new GridFields(on);
        this.thinning = on.domain().dimension() == 0
                ? 1
                : on.domain().axis(0).size() / solved.domain().axis(0).size();
        this.earlier = new double[on.lanes()];
        this.earlierMiss = new double[on.lanes()];
        this.tails = new IntegralTails(on);
        this.lifts = new LiftSeries(on);
        this.ofFields = new Sampler(on.domain(), on.route().backend().isVector());
        List<Warning> free = new ArrayList<>();
        for (Gauge gauge : on.structure().gauges()) {
            gauges.add(GridProgram.ofNumbers(on, List.of(gauge.condition().expr()), LIVE));
            Variable variable = model.variables().get(gauge.variable());
            if (!gauge.given() && variable.part() != Variable.Part.IMAGINARY) {
                free.add(new Warning(
                        Warning.FREE_CONSTANT,
                        "nothing fixes the constant in " + variable.name() + ", so its mean was set to zero; add a"
                                + " condition such as \"mean(" + variable.name() + ") = 0\" to choose it"));
            }
        }
        this.standing = List.copyOf(free);
    }

    /** Returns the first part of each unknown that a solution has as a field. */
    public static List<Variable> unknowns(Model model) {
        return model.variables().stream()
                .filter(variable ->
                        variable.kind() != Variable.Kind.SLACK && variable.part() != Variable.Part.IMAGINARY)
                .toList();
    }

    /** Returns the largest magnitude of an expression on the grid, which is enough for a check. */
    public static Expr largest(Expr e) {
        return Expr.of(new Head.Maximum(), Expr.of(Function.ABS, e));
    }

    /** Returns what is done to a state before it is shown. */
    public Presentation presentation() {
        return presentation;
    }

    /** Evaluates the reports of every lane at a state, which is left intact and must stay so until it has been read. */
    public void load(double[] solved) {
        show(solved);
        reports.compute();
        tails.measure();
        lifts.evaluate();
    }

    /** Does only as much of {@link #load} as {@link #store} needs. */
    public void show(double[] solved) {
        double[] state = presentation.show(solved);
        if (gauges.isEmpty()) {
            shown = state;
        } else {
            shown = shown.length == state.length ? shown : new double[state.length];
            System.arraycopy(state, 0, shown, 0, state.length);
        }
        on.arguments().state = shown;
        for (int index = 0; index < gauges.size(); index++) {
            setConstant(on.structure().gauges().get(index), gauges.get(index));
        }
    }

    /** Stores a variable of the state that was shown, as {@link GridFields#read} does, on the grid of the solver. */
    public void store(Variable variable, Values target, long at, long stride, int members, int failed) {
        onGrid.read(variable, shown, variable.domain() == 0 ? 1 : thinning, target, at, stride, members, failed);
    }

    /** Stores the state that was shown in the targets of a batch, at the index of a time. The failed lanes are NaN. */
    public void store(Request request, long time, int failed) {
        BatchArrays arrays = request.arrays();
        for (int i = 0; i < arrays.targets().size(); i++) {
            BatchArrays.OfVariable target = arrays.targets().get(i);
            store(
                    target.variable(),
                    target.values(),
                    arrays.index(target, request.first(), time),
                    arrays.index(target, 1, 0),
                    request.members(),
                    failed);
        }
    }

    /** The constant is the first coefficient on every axis, and the secant method finds it in each lane. */
    private void setConstant(Gauge gauge, GridProgram condition) {
        int lanes = on.lanes();
        int at = on.layout().offset(gauge.variable());
        int settled = 0;
        for (int lane = 0; lane < lanes; lane++) {
            shift(gauge, lane, -shown[at + lane]);
        }
        condition.freeze();
        for (int step = 0; Integer.bitCount(settled) < lanes; step++) {
            condition.run();
            for (int lane = 0; lane < lanes; lane++) {
                double miss = condition.number(0, lane);
                double constant = shown[at + lane];
                double size = on.layout().largest(gauge.variable(), lane, shown);
                double change = step == 0
                        ? (size == 0 ? 1 : size)
                        : miss * (constant - earlier[lane]) / (earlierMiss[lane] - miss);
                if (Domain.holds(settled, lane)) {
                    continue;
                } else if (miss == 0
                        || !Double.isFinite(size)
                        || (step > 0 && Math.abs(change) <= Tolerances.FULL_ACCURACY * size)) {
                    settled |= 1 << lane;
                    shift(gauge, lane, miss == 0 ? 0 : change);
                    continue;
                } else if (step == MOST_SECANT_STEPS || !Double.isFinite(change)) {
                    throw new InvalidInputException(
                            gauge.condition().place(),
                            "no constant added to "
                                    + model.variables().get(gauge.variable()).name() + " meets this condition");
                }
                earlier[lane] = constant;
                earlierMiss[lane] = miss;
                shift(gauge, lane, change);
            }
        }
    }

    private void shift(Gauge gauge, int lane, double change) {
        on.layout().shift(gauge, lane, shown, change);
    }

    /** Returns the solution in one lane of the state that was loaded. */
    public Outcome read(int lane, OptionalDouble time, long steps, List<Warning> warnings) {
        return read(fields(lane), lane, time, steps, warnings);
    }

    /** Does the same, but copies the fields only if the watcher of a run wants them. */
    public Outcome read(Request request, int lane, OptionalDouble time, long steps, List<Warning> warnings) {
        return read(request.watcher().wantsFields() ? fields(lane) : Map.of(), lane, time, steps, warnings);
    }

    private Outcome read(Map<String, Field> fields, int lane, OptionalDouble time, long steps, List<Warning> warnings) {
        double[] values =
                names.all().isEmpty() ? NO_REPORTS : new double[2 * names.all().size()];
        boolean finite = true;
        for (int index = 0; index < values.length; index += 2) {
            values[index] = reports.number(index, lane);
            values[index + 1] = reports.number(index + 1, lane);
            finite &= Double.isFinite(values[index] + values[index + 1]);
        }
        boolean quiet = finite
                && warnings.isEmpty()
                && reports.areExact()
                && tails.warnings(lane).isEmpty();
        return new Outcome(
                fields,
                names,
                values,
                quiet ? standing : allWarnings(lane, warnings, values),
                time,
                steps,
                List.of(),
                List.of());
    }

    private List<Warning> allWarnings(int lane, List<Warning> given, double[] values) {
        List<Warning> all = new ArrayList<>(given);
        if (presentation.foundFront(lane)) {
            all.removeIf(warning -> warning.code().equals(Warning.UNDER_RESOLVED));
        }
        all.addAll(standing);
        all.addAll(tails.warnings(lane));
        all.addAll(reports.areExact() ? List.of() : uncertainties(lane));
        for (int index = 0; index < names.all().size(); index++) {
            if (!Double.isFinite(values[2 * index] + values[2 * index + 1])) {
                all.add(new Warning(
                        Warning.NOT_FINITE, "the report '" + names.all().get(index) + "' is not a finite number"));
            }
        }
        return List.copyOf(all);
    }

    private List<Warning> uncertainties(int lane) {
        Map<String, Warning> warnings = new LinkedHashMap<>();
        for (int index = 0; index < keys.size(); index++) {
            boolean report = index < 2 * names.all().size();
            double error = report ? reports.uncertainty(index, lane) : reports.errorOfFixedRule(index, lane);
            if (error > UNCERTAIN) {
                String message = "an integral in " + keys.get(index) + " is uncertain by " + Numbers.rough(error)
                        + " of its size, since its integrand has a jump, a kink or a singularity that the rule cannot follow;"
                        + (report ? " smooth the integrand" : " smooth the integrand or raise n");
                warnings.putIfAbsent(keys.get(index), new Warning(Warning.UNDER_RESOLVED, message));
            }
        }
        return List.copyOf(warnings.values());
    }

    private Map<String, Field> fields(int lane) {
        if (unknowns.size() == 1) {
            return Map.of(unknowns.getFirst().name(), field(unknowns.getFirst(), lane));
        }
        Map<String, Field> fields = new LinkedHashMap<>();
        for (Variable unknown : unknowns) {
            fields.put(unknown.name(), field(unknown, lane));
        }
        return fields;
    }

    private Field field(Variable unknown, int lane) {
        double[] first = lifts.extract(unknown.index(), lane, shown);
        SeriesField field = new SeriesField(
                unknown.domain() == 0 ? ofNumbers : ofFields,
                on.structure().symmetries().get(unknown.index()),
                unknown.part() == Variable.Part.REAL
                        ? List.of(first, lifts.extract(unknown.index() + 1, lane, shown))
                        : List.of(first));
        return unknown.domain() == 0 || model.problem().ranges().isEmpty() ? field : field.between(ends(lane));
    }

    private double[] ends(int lane) {
        double[] parameters = new double[model.parameterCount()];
        Arrays.setAll(parameters, index -> on.arguments().parameters[index * on.lanes() + lane]);
        return model.coordinates().axes().extents().stream()
                .flatMap(extent -> Stream.of(extent.from(), extent.to()))
                .mapToDouble(end -> Numeric.value(end, parameters))
                .toArray();
    }
}

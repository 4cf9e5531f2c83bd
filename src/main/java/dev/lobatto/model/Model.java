package dev.lobatto.model;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.expr.ComplexExpr;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.NearNames;
import dev.lobatto.expr.Parser;
import dev.lobatto.model.geometry.Boundary;
import dev.lobatto.model.geometry.CoordinateSystem;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import dev.lobatto.problem.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A problem in real terms, whatever the resolution.
 *
 * @param problem what it came from
 * @param coordinates the axes and what they mean
 * @param parameters the user's parameters
 * @param parameterCount their number, plus two if there is an eigenvalue: its real and imaginary parts come last
 * @param variables the real unknowns
 * @param equations one for each variable that is a field
 * @param conditions with {@code walls} written out, and each restricted to its wall
 * @param joins the conditions between the pieces of an axis, one break after another
 * @param starts by the label of a variable
 * @param reports by name
 * @param lifts by the index of a variable, the known polynomial that is added to it to give the user's unknown
 */
public record Model(
        Problem problem,
        CoordinateSystem coordinates,
        Parameters parameters,
        int parameterCount,
        List<Variable> variables,
        List<Row> equations,
        List<Row> conditions,
        List<Row> joins,
        Map<String, Row> starts,
        Map<String, ComplexExpr> reports,
        Map<Integer, Expr> lifts) {

    public static Model of(Problem problem) {
        return Lifts.apply(resolve(problem, problem.isComplex(), null));
    }

    /** Resolves a problem with complex unknowns, and with one more name that stands for a complex eigenvalue. */
    public static Model withEigenvalue(Problem problem, String eigenvalue) {
        KnownFields.refuseRecords(problem);
        if (!problem.functions().isEmpty()) {
            throw new InvalidInputException(
                    "functions." + problem.functions().getFirst(),
                    "an eigenvalue problem cannot call code; write it as a formula, or as a known field");
        }
        return resolve(problem, true, eigenvalue);
    }

    private static Model resolve(Problem problem, boolean complex, @Nullable String eigenvalue) {
        Resolver resolver = new Resolver(problem);
        List<Variable> variables = declareUnknowns(problem, complex, resolver);
        Parameters parameters = new Parameters(problem, resolver);
        KnownFields.declare(problem, resolver);
        int count = parameters.names().size();
        if (eigenvalue != null) {
            if (resolver.isDeclared(Parser.canonical(eigenvalue))) {
                throw new InvalidInputException(
                        "eigen.value",
                        "'" + eigenvalue + "' already names something else; the eigenvalue needs its own name");
            }
            resolver.declare(
                    eigenvalue,
                    new ComplexExpr(Expr.of(new Head.Parameter(count)), Expr.of(new Head.Parameter(count + 1))));
            count += 2;
        }
        RowReader reader =
                new RowReader(problem, resolver, complex, eigenvalue == null ? null : new Head.Parameter(count - 2));
        List<Row> written = reader.equations();
        List<Row> equations = map(written, KnownJumps::released);
        List<Row> joins = resolver.coordinates().axes().with(AxisTraits::isBroken) == 0
                ? List.of()
                : Joins.of(resolver.jumps(), resolver.coordinates().axes(), variables, written);
        List<Row> conditions = reader.conditions();
        Map<String, ComplexExpr> reports = new LinkedHashMap<>();
        problem.reports()
                .forEach((name, text) -> reports.put(name, reader.report(new Place("report." + name, text, -1))));
        reader.checkDefinitions();
        Map<String, Row> starts = reader.starts();
        return CommonWeights.divide(new Model(
                problem,
                resolver.coordinates(),
                parameters.assuming(resolver.assumptions()),
                count,
                variables,
                equations,
                conditions,
                joins,
                starts,
                reports,
                Map.of()));
    }

    static List<Variable> declareUnknowns(Problem problem, boolean complex, Resolver resolver) {
        List<Variable> variables = new ArrayList<>();
        List<String> names = new ArrayList<>(problem.unknowns());
        names.addAll(problem.scalars());
        for (int i = 0; i < names.size(); i++) {
            boolean field = i < problem.unknowns().size();
            int domain = field ? (1 << problem.axes().size()) - 1 : 0;
            Variable.Kind kind = field ? Variable.Kind.FIELD : Variable.Kind.SCALAR;
            Variable.Part part = complex ? Variable.Part.REAL : Variable.Part.WHOLE;
            Variable re = new Variable(variables.size(), names.get(i), part, domain, kind);
            variables.add(re);
            if (complex) {
                variables.add(new Variable(variables.size(), names.get(i), Variable.Part.IMAGINARY, domain, kind));
            }
            resolver.declare(
                    names.get(i),
                    new ComplexExpr(re.toExpr(), complex ? variables.getLast().toExpr() : Expr.ZERO));
        }
        return List.copyOf(variables);
    }

    /** Returns the model with other unknowns, equations and conditions. */
    public Model with(List<Variable> variables, List<Row> equations, List<Row> conditions) {
        return with(List.copyOf(variables), List.copyOf(equations), List.copyOf(conditions), reports, lifts);
    }

    private Model with(
            List<Variable> unknowns,
            List<Row> rows,
            List<Row> given,
            Map<String, ComplexExpr> asked,
            Map<Integer, Expr> added) {
        return new Model(
                problem, coordinates, parameters, parameterCount, unknowns, rows, given, joins, starts, asked, added);
    }

    private Model withJoins(List<Row> others) {
        return new Model(
                problem,
                coordinates,
                parameters,
                parameterCount,
                variables,
                equations,
                conditions,
                others,
                starts,
                reports,
                lifts);
    }

    /** Returns the model whose parameters are refused at values that break some assumptions. */
    public Model assuming(List<Assumption> assumptions) {
        return new Model(
                problem,
                coordinates,
                parameters.assuming(assumptions),
                parameterCount,
                variables,
                equations,
                conditions,
                joins,
                starts,
                reports,
                lifts);
    }

    /** Returns what is added to a variable to give the user's unknown; zero but for wall values on a sincos axis. */
    public Expr lift(Variable variable) {
        return lifts.getOrDefault(variable.index(), Expr.ZERO);
    }

    Model withLift(Variable variable, Expr lift) {
        Map<Integer, Expr> all = new HashMap<>(lifts);
        all.put(variable.index(), lift);
        return with(variables, equations, conditions, reports, all);
    }

    /** Returns the model with a rule applied to every equation, condition, join and report. */
    public Model map(UnaryOperator<Expr> rule) {
        Map<String, ComplexExpr> mapped = new LinkedHashMap<>();
        reports.forEach((name, report) -> mapped.put(name, report.map(rule)));
        return with(variables, map(equations, rule), map(conditions, rule), mapped, lifts)
                .withJoins(map(joins, rule));
    }

    private static List<Row> map(List<Row> rows, UnaryOperator<Expr> rule) {
        List<Row> mapped = new ArrayList<>();
        for (Row row : rows) {
            try {
                mapped.add(row.with(rule.apply(row.expr())));
            } catch (InvalidInputException e) {
                throw e.place().isPresent() ? e : new InvalidInputException(row.place(), e.reason());
            }
        }
        return mapped;
    }

    /** Returns the equations, then the conditions, then the joins. */
    public List<Row> rows() {
        List<Row> rows = new ArrayList<>(equations);
        rows.addAll(conditions);
        rows.addAll(joins);
        return rows;
    }

    public List<Basis> bases() {
        return coordinates.axes().bases();
    }

    public AxisTraits traits(int axis) {
        return coordinates.axes().traits().get(axis);
    }

    /** Returns the set of all axes, one bit each. */
    public int allAxes() {
        return coordinates.axes().all();
    }

    /** Returns the set of the axes that have a trait. */
    public int axesWith(Predicate<AxisTraits> trait) {
        return coordinates.axes().with(trait);
    }

    /** Returns the wall of an axis on which a node takes an unknown, at the problem's own parameters. */
    public Optional<Boundary> wall(Expr node, int axis) {
        return node.head() instanceof Jet jet && jet.isPinned(axis)
                ? Boundary.at(
                        coordinates.axes(), axis, node.arguments().get(jet.pinIndex(axis)), parameters.ownValues())
                : Optional.empty();
    }

    /** Returns the end of an axis at which a node takes an unknown: -1, 1, or 0 if it takes none at either. */
    public int side(Expr node, int axis) {
        return wall(node, axis).map(Boundary::outward).orElse(0);
    }

    /** Returns whether derivatives have constant coefficients: the metric is flat, and no axis is unbounded, mapped or broken. */
    public boolean isPlain() {
        return coordinates.isFlat() && axesWith(AxisTraits::isStretched) == 0;
    }

    /** Returns the name of an axis as the user spelt it. */
    public String axisName(int axis) {
        return List.copyOf(problem.axes().keySet()).get(axis);
    }

    /** Refuses a start, by its name or label, that belongs to no unknown. */
    public void requireStartName(String name, String key) {
        List<String> known = new ArrayList<>();
        for (Variable variable : variables) {
            if (Parser.canonical(variable.name()).equals(name)
                    || Parser.canonical(variable.label()).equals(name)) {
                return;
            }
            known.add(variable.name());
        }
        String hint = name.contains("dt(")
                ? "; a rate takes a start only where the equations hold a higher time derivative"
                : NearNames.hint(name, known);
        throw new InvalidInputException(
                key, "there is an initial value for '" + name + "', which is not an unknown" + hint);
    }
}

package dev.lobatto.model;

import dev.lobatto.expr.ComplexExpr;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.NearNames;
import dev.lobatto.expr.Numeric;
import dev.lobatto.expr.Parser;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import dev.lobatto.problem.Problem;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The parameters of a problem. One that is written in terms of others follows them, unless it is given a value itself. */
public final class Parameters {
    private static final int MOST_DEPTH = 200;

    /** A relative change that is far above rounding, and small enough to keep most formulas inside their domains. */
    private static final double GENERIC_STEP = 0.01;

    private final List<String> names = new ArrayList<>();
    private final Set<String> complex = new HashSet<>();
    private final List<Place> places = new ArrayList<>();
    private final List<Expr> formulas = new ArrayList<>();
    private final Set<Integer> order = new LinkedHashSet<>();
    private final List<Watched> assumptions = new ArrayList<>();
    private final double[] own;

    /** An assumption with the indices of the parameters that decide it. */
    private record Watched(Assumption assumption, List<Integer> indices) {}

    private Parameters(Parameters other) {
        names.addAll(other.names);
        complex.addAll(other.complex);
        places.addAll(other.places);
        formulas.addAll(other.formulas);
        order.addAll(other.order);
        assumptions.addAll(other.assumptions);
        own = other.own;
    }

    /** Declares the parameters to the resolver and reads their formulas. */
    Parameters(Problem problem, Resolver resolver) {
        problem.parameters().forEach((name, text) -> {
            names.add(Parser.canonical(name));
            places.add(new Place("parameters." + name, text, -1));
        });
        for (int index = readUntilComplex(resolver); index >= 0; index = readUntilComplex(resolver)) {
            complex.add(names.get(index));
            resolver.redefine(names.remove(index), places.remove(index));
        }
        for (int index = 0; index < names.size(); index++) {
            sort(index, new ArrayList<>());
        }
        own = new double[names.size()];
        for (int index : order) {
            own[index] = Numeric.value(formulas.get(index), own);
        }
        resolver.takeValues(own);
    }

    /** Returns the same parameters, whose values must also meet some assumptions. */
    Parameters assuming(List<Assumption> more) {
        Parameters checked = new Parameters(this);
        for (Assumption assumption : more) {
            List<Integer> indices = assumption.subjects().stream()
                    .flatMap(subject -> usedBy(subject).stream())
                    .filter(index -> index < own.length)
                    .distinct()
                    .toList();
            if (!indices.isEmpty()) {
                checked.assumptions.add(new Watched(assumption, indices));
            }
        }
        return checked;
    }

    /** Refuses values that break an assumption. One whose parameters have their own values holds without a test. */
    public void require(double[] values) {
        for (Watched watched : assumptions) {
            boolean changed = false;
            for (int index : watched.indices) {
                changed |= values[index] != own[index];
            }
            if (changed && !watched.assumption.holds().test(values)) {
                String given = watched.indices.stream()
                        .filter(index -> values[index] != own[index])
                        .map(index -> names.get(index) + " = " + values[index])
                        .collect(Collectors.joining(" and "));
                throw new InvalidInputException(
                        watched.assumption.place(), "with " + given + ", " + watched.assumption.otherwise());
            }
        }
    }

    /** Returns whether every parameter that is written in terms of others has the value of its formula. */
    public boolean followFormulas(double[] values) {
        return order.stream()
                .allMatch(index -> !formulas.get(index).has(Expr.PARAMETER)
                        || Numeric.value(formulas.get(index), values) == values[index]);
    }

    /** Returns the values that the problem itself gives its parameters, at which a plan is made. */
    public double[] ownValues() {
        return own.clone();
    }

    /** Reads the formulas; returns the index of the first complex one, which must become a definition, or -1. */
    private int readUntilComplex(Resolver resolver) {
        for (int index = 0; index < names.size(); index++) {
            resolver.declare(names.get(index), ComplexExpr.of(Expr.of(new Head.Parameter(index))));
        }
        formulas.clear();
        for (Place place : places) {
            ComplexExpr formula = resolver.expression(place);
            if (!Numeric.isConstant(formula.re()) || !Numeric.isConstant(formula.im())) {
                throw new InvalidInputException(
                        place,
                        "a parameter is a number; put what depends on the axes, the time or the unknowns under [define]");
            } else if (!formula.isReal()) {
                return formulas.size();
            }
            formulas.add(formula.re());
        }
        return -1;
    }

    private void sort(int index, List<String> path) {
        if (order.contains(index)) {
            return;
        }
        boolean circular = path.contains(names.get(index));
        path.add(names.get(index));
        if (circular || path.size() > MOST_DEPTH) {
            String fault =
                    circular ? "is given in terms of itself: " + String.join(" -> ", path) : "is nested too deeply";
            throw new InvalidInputException(places.get(index), "'" + names.get(index) + "' " + fault);
        }
        for (int used : usedBy(formulas.get(index))) {
            sort(used, path);
        }
        path.removeLast();
        order.add(index);
    }

    private static Set<Integer> usedBy(Expr e) {
        Set<Integer> used = new LinkedHashSet<>();
        for (Expr node : Rewriter.nodes(e, Expr.PARAMETER)) {
            if (node.head() instanceof Head.Parameter parameter) {
                used.add(parameter.index());
            }
        }
        return used;
    }

    /** Returns the names, in the order of their indices. */
    public List<String> names() {
        return List.copyOf(names);
    }

    /** Returns the index of a parameter; an error about it is placed at {@code key}. */
    public int indexOf(String name, String key) {
        int index = names.indexOf(Parser.canonical(name));
        if (complex.contains(Parser.canonical(name))) {
            throw new InvalidInputException(
                    key, "'" + name + "' is complex, so it cannot be varied; write it as a + b*i, and vary a or b");
        } else if (index < 0) {
            String hint = NearNames.hint(name, names);
            throw new InvalidInputException(
                    key, "'" + name + "' is not a parameter" + (hint.isEmpty() ? "; add it under [parameters]" : hint));
        }
        return index;
    }

    /** Returns the formula of a parameter, which may hold others. */
    public Expr formula(int index) {
        return formulas.get(index);
    }

    /** Returns the value of each parameter, with some given outright, or refuses values that break an assumption. */
    public double[] values(Map<String, Double> given) {
        double[] values = new double[names.size()];
        boolean[] fixed = new boolean[values.length];
        given.forEach((name, value) -> {
            int index = indexOf(name, "parameters." + name);
            values[index] = value;
            fixed[index] = true;
        });
        for (int index : order) {
            if (!fixed[index]) {
                values[index] = Numeric.value(formulas.get(index), values);
            }
            if (!Double.isFinite(values[index])) {
                throw new InvalidInputException(places.get(index), "must be a finite number, but is " + values[index]);
            }
        }
        require(values);
        return values;
    }

    /**
     * Returns values beside the problem's own at which no coincidence holds. A plan serves every value of its parameters,
     * so it may rely only on what is true at these.
     */
    public double[] genericValues() {
        double[] values = new double[names.size()];
        for (int index : order) {
            double value = Numeric.value(formulas.get(index), values);
            double step = GENERIC_STEP * Math.log(index + 2) * (value == 0 ? 1 : value);
            values[index] = formulas.get(index).has(Expr.PARAMETER) ? value : value + step;
        }
        return values;
    }

    /** Returns an expression with values in place of as many parameters as there are values. */
    public static Expr substitute(Expr e, double[] values) {
        return Rewriter.replace(
                e,
                Expr.PARAMETER,
                node -> node.head() instanceof Head.Parameter(int index) && index < values.length
                        ? Expr.of(values[index])
                        : node);
    }

    /** Returns the names of the parameters that an expression depends on, directly or through others. */
    Set<String> reachedFrom(Expr e) {
        Set<Integer> reached = usedBy(e);
        for (int index : new ArrayList<>(order).reversed()) {
            if (reached.contains(index)) {
                reached.addAll(usedBy(formulas.get(index)));
            }
        }
        Set<String> found = new LinkedHashSet<>();
        reached.forEach(index -> found.add(names.get(index)));
        return found;
    }
}

package dev.lobatto.solve.interval;

import dev.lobatto.basis.Polynomials;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.solve.interval.IntervalSystem.Condition;
import dev.lobatto.solve.interval.IntervalSystem.Equation;
import dev.lobatto.solve.interval.IntervalSystem.PointValue;
import dev.lobatto.solve.interval.IntervalSystem.Term;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * A system moved to [-1, 1], with each equation paired to the unknown that it governs. The pairing makes the sum of the
 * orders greatest, and that sum is the number of conditions.
 */
final class UnitSystem {
    private static final int MOST_UNKNOWNS = 20;

    final int n;
    final int unknowns;

    /** Equation i governs unknown i. */
    final List<Equation> equations;

    final List<Condition> conditions;

    private final int[] orders;

    UnitSystem(IntervalSystem system, int n) {
        this(
                paired(system.equations()).stream().map(e -> moved(e, system)).toList(),
                system.conditions().stream().map(c -> moved(c, system)).toList(),
                n);
    }

    UnitSystem(List<Equation> equations, List<Condition> conditions, int n) {
        this.n = n;
        this.equations = equations;
        this.conditions = conditions;
        unknowns = equations.size();
        orders = new int[unknowns];
        int needed = 0;
        for (int i = 0; i < unknowns; i++) {
            orders[i] = highestOrder(equations.get(i), i);
            needed += order(i);
            if (n < order(i) + 2) {
                throw refusal("an equation of order " + order(i) + " needs n of at least " + (order(i) + 2));
            }
        }
        if (conditions.size() != needed) {
            throw new InvalidInputException(
                    "conditions",
                    "too " + (conditions.size() < needed ? "few" : "many") + " conditions: the equations need " + needed
                            + ", but there are " + conditions.size());
        }
    }

    /** Returns the error of a method that does not apply. */
    static InvalidInputException refusal(String reason) {
        return new InvalidInputException("solver.method", reason);
    }

    /** Returns the order of equation i in its own unknown, which is the number of rows that it gives up. */
    int order(int i) {
        return orders[i];
    }

    /** Returns the row at which equation i starts, after the conditions and the rows of the earlier equations. */
    int firstRow(int i) {
        return i == 0 ? conditions.size() : firstRow(i - 1) + n - order(i - 1);
    }

    /** Returns the conditions as rows that act on the Chebyshev series of all unknowns. */
    double[][] conditionRows() {
        return conditions.stream()
                .map(each -> new TrialBasis.Modal(n).row(each, unknowns))
                .toArray(double[][]::new);
    }

    /** Returns the n numbers of each unknown in a vector, changed by a rule. */
    double[][] split(double[] vector, UnaryOperator<double[]> rule) {
        double[][] parts = new double[unknowns][];
        Arrays.setAll(parts, i -> rule.apply(Arrays.copyOfRange(vector, i * n, (i + 1) * n)));
        return parts;
    }

    /** Returns the highest coefficient of equation i at some points, or refuses one that vanishes or changes sign. */
    double[] leadingCoefficient(int i, double[] points, String refusal) {
        double[] leading =
                Arrays.stream(points).map(x -> coefficient(i, order(i), x)).toArray();
        if (Arrays.stream(leading).anyMatch(value -> Math.signum(value) * leading[0] <= 0)) {
            throw refusal(refusal);
        }
        return leading;
    }

    /** Returns the sum of the coefficients of one derivative of equation i's own unknown. */
    double coefficient(int i, int order, double x) {
        double sum = 0;
        for (Term term : equations.get(i).terms()) {
            sum += term.unknown() == i && term.order() == order
                    ? term.coefficient().applyAsDouble(x)
                    : 0;
        }
        return sum;
    }

    /** Returns the system whose coefficients and forcing are their interpolants at n Chebyshev nodes. */
    UnitSystem interpolated() {
        UnaryOperator<DoubleUnaryOperator> interpolant = f -> {
            double[] series = SeriesWindow.resolved(f, n);
            return x -> Polynomials.chebyshev().evaluate(series, x);
        };
        UnaryOperator<Term> smoothed =
                term -> new Term(term.unknown(), term.order(), interpolant.apply(term.coefficient()));
        UnaryOperator<Equation> whole = equation ->
                new Equation(equation.terms().stream().map(smoothed).toList(), interpolant.apply(equation.forcing()));
        return new UnitSystem(equations.stream().map(whole).toList(), conditions, n);
    }

    private static int highestOrder(Equation equation, int unknown) {
        return equation.terms().stream()
                .filter(term -> term.unknown() == unknown)
                .mapToInt(Term::order)
                .max()
                .orElse(-1);
    }

    /** Finds the best pairing by dynamic programming over the sets of unknowns that the first equations take. */
    private static List<Equation> paired(List<Equation> equations) {
        int count = equations.size();
        if (count > MOST_UNKNOWNS) {
            throw refusal("the named methods take at most " + MOST_UNKNOWNS + " unknowns; use \"auto\"");
        }
        int[][] orders = new int[count][count];
        for (int i = 0; i < count; i++) {
            Equation equation = equations.get(i);
            Arrays.setAll(orders[i], unknown -> highestOrder(equation, unknown));
        }
        int[] best = new int[1 << count];
        int[] last = new int[1 << count];
        for (int set = 1; set < best.length; set++) {
            best[set] = -1;
            for (int unknown = 0; unknown < count; unknown++) {
                int rest = set & ~(1 << unknown);
                int order = orders[Integer.bitCount(set) - 1][unknown];
                if (rest != set && order >= 0 && best[rest] >= 0 && best[rest] + order >= best[set]) {
                    best[set] = best[rest] + order;
                    last[set] = unknown;
                }
            }
        }
        if (best[best.length - 1] < 0) {
            throw new InvalidInputException("equations", "the equations do not determine every unknown");
        }
        Equation[] paired = new Equation[count];
        for (int set = best.length - 1; set > 0; set &= ~(1 << last[set])) {
            paired[last[set]] = equations.get(Integer.bitCount(set) - 1);
        }
        return List.of(paired);
    }

    private static Equation moved(Equation equation, IntervalSystem system) {
        List<Term> terms =
                equation.terms().stream().map(term -> moved(term, 0, system)).toList();
        return new Equation(terms, moved(equation.forcing(), 1, system));
    }

    private static Condition moved(Condition condition, IntervalSystem system) {
        double length = system.to() - system.from();
        List<PointValue> points = condition.points().stream()
                .map(point -> new PointValue(
                        point.unknown(),
                        point.order(),
                        ((point.x() - system.from()) - (system.to() - point.x())) / length,
                        point.weight() * Math.pow(2 / length, point.order())))
                .toList();
        List<Term> integrals = condition.integrals().stream()
                .map(term -> moved(term, 1, system))
                .toList();
        return new Condition(points, integrals, condition.value());
    }

    private static Term moved(Term term, int integrations, IntervalSystem system) {
        double scale = Math.pow(2 / (system.to() - system.from()), term.order() - integrations);
        return new Term(term.unknown(), term.order(), moved(term.coefficient(), scale, system));
    }

    private static DoubleUnaryOperator moved(DoubleUnaryOperator f, double scale, IntervalSystem system) {
        return unit -> {
            double x = (system.from() * (1 - unit) + system.to() * (1 + unit)) / 2;
            double value = f.applyAsDouble(x);
            if (!Double.isFinite(value)) {
                throw new SolveFailedException(
                        "a coefficient or the forcing is not finite at " + x + ", where this method needs its value");
            }
            return scale * value;
        };
    }
}

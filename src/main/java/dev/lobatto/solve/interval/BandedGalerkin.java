package dev.lobatto.solve.interval;

import dev.lobatto.basis.Polynomials;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.solve.interval.IntervalSystem.Condition;
import dev.lobatto.solve.interval.IntervalSystem.Term;
import dev.lobatto.tensor.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Galerkin's method by banded solves in O(n), for coefficients with short series. The residual of an equation of order r is
 * a polynomial of n + m terms, and is orthogonal to the test functions just when it is a combination of
 *
 * <pre>rho_c = sum over k &lt; n of c(p_k) p_k / |p_k|^2,   and   p_n, ..., p_(n+m-1)</pre>
 *
 * <p>where c runs over the r conditions on the test functions. One {@link QuasiInverseMatrix} gives the tau solution for the
 * forcing and for each of these r + m polynomials. Their multiples follow from the r + m last terms of the residual.
 */
final class BandedGalerkin {
    /** There must be this many modes for each polynomial that the tests cannot see, or a dense matrix is cheaper. */
    private static final int MODES_FOR_EACH = 8;

    /** A polynomial in the residual of an equation, as a Chebyshev series. */
    private record Unseen(int equation, double[] series) {}

    private final UnitSystem system;
    private final Polynomials family;

    /** The series of the coefficient of each term of each equation. */
    private final double[][][] coefficients;

    /** The number of terms of each residual. */
    private final int[] lengths;

    private BandedGalerkin(UnitSystem system, Polynomials family) {
        this.system = system;
        this.family = family;
        coefficients = new double[system.unknowns][][];
        lengths = new int[system.unknowns];
        for (int i = 0; i < system.unknowns; i++) {
            List<Term> terms = system.equations.get(i).terms();
            coefficients[i] = new double[terms.size()][];
            lengths[i] = system.n;
            for (int t = 0; t < terms.size(); t++) {
                coefficients[i][t] = SeriesWindow.resolved(terms.get(t).coefficient(), 2 * system.n);
                lengths[i] = Math.max(lengths[i], system.n - terms.get(t).order() + coefficients[i][t].length - 1);
            }
        }
    }

    /** Returns the solution, unless the coefficients are too rough or integration cannot make the matrix banded. */
    static Optional<IntervalSolution> solve(UnitSystem system, Polynomials family) {
        BandedGalerkin method = new BandedGalerkin(system, family);
        boolean suits = IntStream.range(0, system.unknowns)
                .allMatch(i -> MODES_FOR_EACH * (method.lengths[i] - system.n + system.order(i)) <= system.n
                        && system.equations.get(i).terms().stream().allMatch(term -> term.order() <= system.order(i)));
        return suits ? Optional.of(method.solve()) : Optional.empty();
    }

    private IntervalSolution solve() {
        List<Unseen> unseen = unseen();
        QuasiInverseMatrix matrix = new QuasiInverseMatrix(system);
        double[][] forcing = system.equations.stream()
                .map(equation -> projected(Polynomials.chebyshev().interpolate(equation.forcing(), 2 * system.n)))
                .toArray(double[][]::new);
        double[] values =
                system.conditions.stream().mapToDouble(Condition::value).toArray();
        double[][] u = matrix.solve(values, forcing);
        double[] multiples = lastTerms(u, forcing);
        int count = unseen.size();
        double[][][] responses = new double[count][][];
        double[] columns = new double[count * count];
        for (int c = 0; c < count; c++) {
            double[][] own = new double[system.unknowns][system.n];
            own[unseen.get(c).equation] = unseen.get(c).series;
            responses[c] = matrix.solve(new double[values.length], own);
            System.arraycopy(lastTerms(responses[c], own), 0, columns, c * count, count);
        }
        int[] equations = unseen.stream().mapToInt(Unseen::equation).toArray();
        DenseLu factors = DenseLu.factor(Matrices.transpose(columns, count, count), equations, equations);
        double distance = Math.min(matrix.reciprocalCondition(), factors.reciprocalCondition());
        if (!(distance > Tolerances.SINGULAR_DENSE)) {
            throw new SolveFailedException("the problem is singular: its conditions do not fix one solution");
        }
        factors.solve(multiples, 0);
        for (int c = 0; c < count; c++) {
            for (int i = 0; i < system.unknowns; i++) {
                Matrices.addMultiple(-multiples[c], responses[c][i], 0, u[i], 0, system.n);
            }
        }
        return new IntervalSolution(u, 0, Tolerances.EPSILON / matrix.reciprocalCondition());
    }

    private List<Unseen> unseen() {
        List<Unseen> unseen = new ArrayList<>();
        double[] norms = family.squaredNorms(system.n);
        for (int i = 0; i < system.unknowns; i++) {
            Dense conditions = WeightedResiduals.adjointConditions(system, i, family);
            List<double[]> series = new ArrayList<>();
            for (int c = 0; c < conditions.rows(); c++) {
                int row = c;
                series.add(Matrices.tabulate(system.n, k -> conditions.at(row, k) / norms[k]));
            }
            for (int degree = system.n; degree < lengths[i]; degree++) {
                series.add(new double[degree + 1]);
                series.getLast()[degree] = 1;
            }
            for (double[] each : series) {
                double[] converted = family.convert(each, Polynomials.chebyshev());
                double size = Matrices.largestMagnitude(converted);
                unseen.add(new Unseen(i, Matrices.tabulate(converted.length, k -> converted[k] / size)));
            }
        }
        return unseen;
    }

    /** Keeps the first n terms of a Chebyshev series in the family, which are all that the tests see. */
    private double[] projected(double[] series) {
        return family.convert(
                Arrays.copyOf(Polynomials.chebyshev().convert(series, family), system.n), Polynomials.chebyshev());
    }

    /** Returns the terms of each residual from degree n - r on, which the tau equations leave. */
    private double[] lastTerms(double[][] u, double[][] forcing) {
        double[][] last = new double[system.unknowns][];
        for (int i = 0; i < system.unknowns; i++) {
            int first = system.n - system.order(i);
            SeriesWindow right = new SeriesWindow(0, forcing[i]);
            last[i] = Matrices.tabulate(lengths[i] - first, k -> -right.get(first + k));
            for (int t = 0; t < coefficients[i].length; t++) {
                Term term = system.equations.get(i).terms().get(t);
                SeriesWindow derivative = new SeriesWindow(0, u[term.unknown()])
                        .derivativeFrom(Math.max(0, first - coefficients[i][t].length), term.order());
                for (int k = derivative.first(); k < derivative.end(); k++) {
                    SeriesWindow product = SeriesWindow.product(coefficients[i][t], k);
                    for (int row = 0; row < last[i].length; row++) {
                        last[i][row] += derivative.get(k) * product.get(first + row);
                    }
                }
            }
        }
        return Arrays.stream(last).flatMapToDouble(Arrays::stream).toArray();
    }
}

package dev.lobatto.solve.interval;

import dev.lobatto.basis.Polynomials;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.solve.interval.IntervalSystem.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The Chebyshev tau equations in banded form. With B the integration matrix, B^r D^j = B^(r-j) from row r on, and
 * Leibniz's rule writes a u^(m) as the sum of (-1)^(m-j) binomial(m, j) (a^(m-j) u)^(j). The residual is cut off at
 * degree n - r before it is integrated, so the solution is that of the tau method.
 */
final class QuasiInverseMatrix {

    /** The derivative of the given order of (series times an unknown). */
    private record Flux(int unknown, int order, double[] series) {}

    private final UnitSystem system;
    private final BorderedAssembly assembly;

    QuasiInverseMatrix(UnitSystem system) {
        this.system = system;
        List<List<Flux>> fluxes = new ArrayList<>();
        for (int i = 0; i < system.unknowns; i++) {
            fluxes.add(fluxes(i));
        }
        double[][] conditions = system.conditionRows();
        assembly = new BorderedAssembly(system, sink -> {
            for (int row = 0; row < conditions.length; row++) {
                for (int column = 0; column < system.unknowns * system.n; column++) {
                    sink.add(row, column, conditions[row][column]);
                }
            }
            for (int i = 0; i < system.unknowns; i++) {
                for (Flux flux : fluxes.get(i)) {
                    addColumns(i, flux, sink);
                }
            }
        });
    }

    static IntervalSolution solve(UnitSystem system) {
        QuasiInverseMatrix matrix = new QuasiInverseMatrix(system);
        double distance = matrix.reciprocalCondition();
        if (!(distance > Tolerances.SINGULAR_DENSE)) {
            throw new SolveFailedException("the problem is singular: its conditions do not fix one solution");
        }
        double[] values = system.conditions.stream()
                .mapToDouble(IntervalSystem.Condition::value)
                .toArray();
        double[][] forcing = system.equations.stream()
                .map(equation -> Polynomials.chebyshev().interpolate(equation.forcing(), 2 * system.n))
                .toArray(double[][]::new);
        return new IntervalSolution(matrix.solve(values, forcing), 0, Tolerances.EPSILON / distance);
    }

    double reciprocalCondition() {
        return assembly.reciprocalCondition();
    }

    /** Returns the series of the unknowns, given the conditions' values and the series of each forcing. */
    double[][] solve(double[] values, double[][] forcing) {
        int n = system.n;
        double[] x = new double[system.unknowns * n];
        System.arraycopy(values, 0, x, 0, system.conditions.size());
        for (int i = 0; i < system.unknowns; i++) {
            int order = system.order(i);
            SeriesWindow integral = new SeriesWindow(0, Arrays.copyOf(forcing[i], n - order)).integral(order);
            for (int k = order; k < n; k++) {
                x[system.firstRow(i) + k - order] = integral.get(k);
            }
        }
        assembly.solve(x, x);
        return system.split(x, UnaryOperator.identity());
    }

    private List<Flux> fluxes(int i) {
        List<Flux> fluxes = new ArrayList<>();
        for (Term term : system.equations.get(i).terms()) {
            if (term.order() > system.order(i)) {
                throw UnitSystem.refusal("an equation of order " + system.order(i) + " in its own unknown holds a"
                        + " derivative of order " + term.order() + " of another, which integration cannot remove;"
                        + " use \"tau\" or \"auto\"");
            }
            double[] series = SeriesWindow.resolved(term.coefficient(), 2 * system.n);
            for (int j = term.order(); j >= 0 && series.length > 0; j--) {
                fluxes.add(new Flux(term.unknown(), j, series));
                double factor = -j / (term.order() - j + 1.0);
                series = Arrays.stream(Polynomials.chebyshev().derivative(series), 0, series.length - 1)
                        .map(coefficient -> factor * coefficient)
                        .toArray();
            }
        }
        return fluxes;
    }

    private void addColumns(int i, Flux flux, BorderedAssembly.Sink sink) {
        int n = system.n;
        int order = system.order(i);
        for (int k = 0; k < n; k++) {
            SeriesWindow product = SeriesWindow.product(flux.series(), k);
            SeriesWindow whole = product.integral(order - flux.order());
            SeriesWindow cut = product.derivativeFrom(n - order, flux.order()).integral(order);
            int first = Math.max(order, Math.min(whole.first(), cut.terms().length > 0 ? cut.first() : n));
            for (int row = first; row < Math.min(n, Math.max(whole.end(), cut.terms().length > 0 ? n : 0)); row++) {
                sink.add(system.firstRow(i) + row - order, flux.unknown() * n + k, whole.get(row) - cut.get(row));
            }
        }
    }
}

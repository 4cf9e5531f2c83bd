package dev.lobatto.solve.interval;

import dev.lobatto.basis.Interpolation;
import dev.lobatto.basis.Nodes;
import dev.lobatto.basis.PolynomialTransform;
import dev.lobatto.basis.Polynomials;
import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.solve.interval.IntervalMethod.Preconditioner;
import dev.lobatto.solve.interval.IntervalSystem.Condition;
import dev.lobatto.solve.interval.IntervalSystem.Equation;
import dev.lobatto.solve.interval.IntervalSystem.PointValue;
import dev.lobatto.solve.interval.IntervalSystem.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;

/** Chebyshev collocation on the values at the Lobatto nodes, with derivatives taken through cosine transforms. */
final class StrongForm implements MatrixFreeForm {
    private static final Polynomials CHEBYSHEV = Polynomials.chebyshev();

    /** With a smaller reciprocal condition the averaged problem would drown the residual in its null vector. */
    private static final double SINGULAR_AVERAGE = 1e-12;

    private final UnitSystem system;
    private final int n;
    private final PolynomialTransform transform;
    private final List<PolynomialTransform> residualTransforms = new ArrayList<>();
    private final double[] nodes;
    private final double[][] points;

    /** The coefficients at the points, as [equation][term][point]. */
    private final double[][][] coefficients;

    private final double[][] conditions;

    StrongForm(UnitSystem system) {
        this.system = system;
        n = system.n;
        points = new double[system.unknowns][];
        Arrays.setAll(points, i -> WeightedResiduals.collocationPoints(CHEBYSHEV, system.order(i), n));
        coefficients = new double[system.unknowns][][];
        Arrays.setAll(
                coefficients,
                i -> system.equations.get(i).terms().stream()
                        .map(term ->
                                Arrays.stream(points[i]).map(term.coefficient()).toArray())
                        .toArray(double[][]::new));
        conditions = system.conditionRows();
        transform = CHEBYSHEV.planTransform(Nodes.LOBATTO, n);
        nodes = transform.nodes();
    }

    @Override
    public void apply(double[] values, double[] y) {
        double[][] series = series(values);
        Arrays.fill(y, 0);
        for (int row = 0; row < conditions.length; row++) {
            for (int at = values.length - 1; at >= 0; at--) {
                y[row] += conditions[row][at] * series[at / n][at % n];
            }
        }
        for (int i = 0; i < system.unknowns; i++) {
            List<Term> terms = system.equations.get(i).terms();
            for (int t = 0; t < terms.size(); t++) {
                double[] derivative = series[terms.get(t).unknown()];
                for (int m = 0; m < terms.get(t).order(); m++) {
                    derivative = CHEBYSHEV.derivative(derivative);
                }
                double[] samples = system.order(i) == 2
                        ? Arrays.copyOfRange(transform.toValues(derivative), 1, n - 1)
                        : CHEBYSHEV.evaluate(derivative, points[i]);
                for (int q = 0; q < samples.length; q++) {
                    y[system.firstRow(i) + q] += coefficients[i][t][q] * samples[q];
                }
            }
        }
    }

    @Override
    public double[] rhs() {
        double[] rhs = new double[system.unknowns * n];
        for (int row = 0; row < conditions.length; row++) {
            rhs[row] = system.conditions.get(row).value();
        }
        for (int i = 0; i < system.unknowns; i++) {
            for (int q = 0; q < points[i].length; q++) {
                rhs[system.firstRow(i) + q] = system.equations.get(i).forcing().applyAsDouble(points[i][q]);
            }
        }
        return rhs;
    }

    @Override
    public double[][] series(double[] values) {
        return system.split(values, transform::toCoefficients);
    }

    @Override
    public LinearOperator preconditioner(Preconditioner kind) {
        return switch (kind) {
            case FINITE_DIFFERENCE -> new BorderedAssembly(system, this::addDifferences)::solve;
            case CONSTANT_COEFFICIENT -> constantCoefficients();
            case FINITE_ELEMENT -> throw UnitSystem.refusal("a finite-element preconditioner needs the weak form");
        };
    }

    @Override
    public void close() {
        transform.close();
        residualTransforms.forEach(PolynomialTransform::close);
    }

    /** Point q of an equation of order r lies amid the nodes q to q + r, which are its stencil. */
    private void addDifferences(BorderedAssembly.Sink sink) {
        for (int row = 0; row < conditions.length; row++) {
            Condition condition = system.conditions.get(row);
            for (PointValue point : condition.points()) {
                addNear(sink, row, point);
            }
            for (Term term : condition.integrals()) {
                for (int j = 0; j < n; j++) {
                    double width = (nodes[Math.min(n - 1, j + 1)] - nodes[Math.max(0, j - 1)]) / 2;
                    double weight = width * term.coefficient().applyAsDouble(nodes[j]);
                    addNear(sink, row, new PointValue(term.unknown(), term.order(), nodes[j], weight));
                }
            }
        }
        for (int i = 0; i < system.unknowns; i++) {
            List<Term> terms = system.equations.get(i).terms();
            for (int t = 0; t < terms.size(); t++) {
                Term term = terms.get(t);
                int span = Math.max(system.order(i), term.order());
                for (int q = 0; q < points[i].length; q++) {
                    PointValue value =
                            new PointValue(term.unknown(), term.order(), points[i][q], coefficients[i][t][q]);
                    addStencil(sink, system.firstRow(i) + q, value, q - (span - system.order(i)) / 2, span);
                }
            }
        }
    }

    private void addNear(BorderedAssembly.Sink sink, int row, PointValue point) {
        int nearest = (int) Math.round(Math.acos(Math.clamp(-point.x(), -1, 1)) / Math.PI * (n - 1));
        addStencil(sink, row, point, nearest - (point.order() + 1) / 2, point.order() + 1);
    }

    private void addStencil(BorderedAssembly.Sink sink, int row, PointValue point, int start, int span) {
        int count = Math.min(n, span + 1);
        int first = Math.clamp(start, 0, n - count);
        Interpolation local = Interpolation.through(Arrays.copyOfRange(nodes, first, first + count));
        double[] weights = new TrialBasis.Nodal(count, local, new HashMap<>()).derivativeAt(point.order(), point.x());
        for (int j = 0; j < count; j++) {
            sink.add(row, point.unknown() * n + first + j, point.weight() * weights[j]);
        }
    }

    /** Divides each equation by its leading coefficient, averages the others, and solves by the quasi-inverse. */
    private LinearOperator constantCoefficients() {
        double[][] leading = new double[system.unknowns][];
        List<Equation> averaged = new ArrayList<>();
        for (int i = 0; i < system.unknowns; i++) {
            leading[i] = system.leadingCoefficient(
                    i,
                    points[i],
                    "a leading coefficient vanishes, so no constant can stand in for it; take a"
                            + " finite-difference preconditioner");
            averaged.add(averaged(i, leading[i]));
            double index = (system.order(i) - 1) / 2.0;
            residualTransforms.add(Polynomials.jacobi(index, index).planTransform(Nodes.GAUSS, points[i].length));
        }
        QuasiInverseMatrix matrix = new QuasiInverseMatrix(new UnitSystem(averaged, system.conditions, n));
        if (!(matrix.reciprocalCondition() > SINGULAR_AVERAGE)) {
            throw new SolveFailedException("the problem is singular once its coefficients are averaged; take a"
                    + " finite-difference preconditioner");
        }
        return (residual, values) -> {
            double[][] forcing = new double[system.unknowns][];
            for (int i = 0; i < system.unknowns; i++) {
                double[] scaled = new double[points[i].length];
                for (int q = 0; q < scaled.length; q++) {
                    scaled[q] = residual[system.firstRow(i) + q] / leading[i][q];
                }
                double index = (system.order(i) - 1) / 2.0;
                double[] series = residualTransforms.get(i).toCoefficients(scaled);
                forcing[i] = Polynomials.jacobi(index, index).convert(series, CHEBYSHEV);
            }
            double[][] series = matrix.solve(residual, forcing);
            for (int unknown = 0; unknown < series.length; unknown++) {
                System.arraycopy(transform.toValues(series[unknown]), 0, values, unknown * n, n);
            }
        };
    }

    private Equation averaged(int i, double[] leading) {
        List<Term> terms = new ArrayList<>();
        for (int t = 0; t < coefficients[i].length; t++) {
            double sum = 0;
            for (int q = 0; q < leading.length; q++) {
                sum += coefficients[i][t][q] / leading[q];
            }
            double mean = sum / leading.length;
            Term term = system.equations.get(i).terms().get(t);
            terms.add(new Term(term.unknown(), term.order(), x -> mean));
        }
        return new Equation(terms, x -> 0);
    }
}

package dev.lobatto.solve.interval;

import dev.lobatto.basis.DifferentiationMatrix;
import dev.lobatto.basis.Nodes;
import dev.lobatto.basis.PolynomialTransform;
import dev.lobatto.basis.Polynomials;
import dev.lobatto.basis.Quadrature;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.solve.interval.IntervalMethod.Preconditioner;
import dev.lobatto.solve.interval.IntervalSystem.Condition;
import dev.lobatto.solve.interval.IntervalSystem.PointValue;
import dev.lobatto.solve.walls.Robin;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/**
 * Legendre collocation in weak form for -(p u')' + b u' + q u = f with p positive:
 *
 * <pre>(p u', v') + (b u' + q u, v) - [p u' v] = (f, v)</pre>
 *
 * with the Lobatto rule for each product and the Lagrange polynomials as v. Neumann and Robin conditions enter through
 * the bracket. The row and column of a Dirichlet wall are those of the identity, and its value moves to the right side.
 */
final class WeakForm implements MatrixFreeForm {
    private static final Polynomials LEGENDRE = Polynomials.legendre();

    /** The logarithm of the widest range of an integrating factor under which conjugate gradients keep ten digits. */
    private static final double WIDEST_FACTOR = 14;

    final int n;
    final double[] nodes;
    final double[] weights;
    final double[] diffusion;
    final double[] drift;
    final double[] reaction;

    final PolynomialTransform transform;

    private final WallData left;
    private final WallData right;
    private final double[] forcing;
    private final double[] lift;

    private record WallData(Robin wall, double data) {}

    /** Sets the form up; if {@code symmetric}, the equation is first multiplied by the factor that removes b. */
    WeakForm(UnitSystem system, boolean symmetric) {
        if (system.unknowns != 1 || system.order(0) != 2) {
            throw UnitSystem.refusal("the weak form is for one real equation of second order; use the strong form");
        }
        n = system.n;
        left = conditionAt(system, -1);
        right = conditionAt(system, 1);
        Quadrature rule = Quadrature.lobatto(n, 0, 0);
        nodes = rule.nodes();
        weights = rule.weights();
        transform = LEGENDRE.planTransform(Nodes.LOBATTO, n);
        double[] factor = factor(system, symmetric);
        diffusion = new double[n];
        reaction = new double[n];
        forcing = new double[n];
        for (int i = 0; i < n; i++) {
            diffusion[i] = -factor[i] * system.coefficient(0, 2, nodes[i]);
            reaction[i] = factor[i] * system.coefficient(0, 0, nodes[i]);
            forcing[i] = factor[i] * system.equations.getFirst().forcing().applyAsDouble(nodes[i]);
        }
        drift = symmetric ? new double[n] : derivative(diffusion);
        for (int i = 0; i < n && !symmetric; i++) {
            drift[i] += factor[i] * system.coefficient(0, 1, nodes[i]);
        }
        lift = new double[n];
        lift[0] = left.wall.isDirichlet() ? left.data() / left.wall.value() : 0;
        lift[n - 1] = right.wall.isDirichlet() ? right.data() / right.wall.value() : 0;
    }

    static IntervalSolution solveDirectly(UnitSystem system) {
        int n = system.n;
        DenseSystem dense = new DenseSystem(system);
        try (WeakForm form = new WeakForm(system, false)) {
            double[] matrix = form.matrix();
            double[] rhs = form.rhs();
            for (int i = 0; i < n; i++) {
                dense.addRow(matrix, i * n, rhs[i]);
            }
            return dense.solve(values -> form.series(values)[0]);
        }
    }

    /** Returns whether the value at a node is given. */
    boolean isFixed(int node) {
        return (node == 0 && left.wall.isDirichlet()) || (node == n - 1 && right.wall.isDirichlet());
    }

    /** Returns the term that the bracket adds to the diagonal at a node. */
    double wallTerm(int node) {
        return diffusion[node] * (node == 0 ? left.wall.conductance() : node == n - 1 ? right.wall.conductance() : 0);
    }

    @Override
    public void apply(double[] values, double[] y) {
        double[] free = Matrices.tabulate(n, i -> isFixed(i) ? 0 : values[i]);
        double[] moments = moments(free);
        Arrays.setAll(y, i -> isFixed(i) ? values[i] : moments[i]);
    }

    @Override
    public double[] rhs() {
        double[] rhs = moments(lift);
        Arrays.setAll(rhs, i -> weights[i] * forcing[i] - rhs[i]);
        rhs[0] = left.wall.isDirichlet() ? 0 : rhs[0] + diffusion[0] * left.data() / left.wall.derivative();
        rhs[n - 1] =
                right.wall.isDirichlet() ? 0 : rhs[n - 1] + diffusion[n - 1] * right.data() / right.wall.derivative();
        return rhs;
    }

    @Override
    public double[][] series(double[] values) {
        double[] whole = Matrices.tabulate(n, i -> isFixed(i) ? lift[i] : values[i]);
        return new double[][] {LEGENDRE.convert(transform.toCoefficients(whole), Polynomials.chebyshev())};
    }

    @Override
    public LinearOperator preconditioner(Preconditioner kind) {
        return switch (kind) {
            case FINITE_DIFFERENCE -> WeakPreconditioners.linearElements(this, true);
            case FINITE_ELEMENT -> WeakPreconditioners.linearElements(this, false);
            case CONSTANT_COEFFICIENT -> WeakPreconditioners.constantCoefficients(this);
        };
    }

    @Override
    public void close() {
        transform.close();
    }

    /** The rule is exact for the product of a polynomial and a derivative, so D^T W = -W D apart from the corners. */
    private double[] moments(double[] values) {
        double[] slope = derivative(values);
        double[] flux = Matrices.tabulate(n, i -> diffusion[i] * slope[i]);
        double[] moments = derivative(flux);
        for (int i = 0; i < n; i++) {
            double residual = drift[i] * slope[i] + reaction[i] * values[i] - moments[i];
            moments[i] = weights[i] * residual + wallTerm(i) * values[i];
        }
        moments[0] -= flux[0];
        moments[n - 1] += flux[n - 1];
        return moments;
    }

    private double[] matrix() {
        double[] d = DifferentiationMatrix.polynomial(nodes, 1).entries();
        double[] flux = Matrices.tabulate(n * n, at -> weights[at / n] * diffusion[at / n] * d[at]);
        double[] matrix = MatrixProduct.multiply(Matrices.transpose(d, n, n), flux, n, n, n);
        for (int i = 0; i < n; i++) {
            matrix[i * n + i] += weights[i] * reaction[i] + wallTerm(i);
            for (int j = 0; j < n; j++) {
                double entry = matrix[i * n + j] + weights[i] * drift[i] * d[i * n + j];
                matrix[i * n + j] = !isFixed(i) && !isFixed(j) ? entry : i == j ? 1 : 0;
            }
        }
        return matrix;
    }

    private double[] derivative(double[] values) {
        return transform.toValues(LEGENDRE.derivative(transform.toCoefficients(values)));
    }

    /** Returns what a u'' + b u' + c u = f is multiplied by: -sign(a), or -exp(integral of b/a)/a for symmetry. */
    private double[] factor(UnitSystem system, boolean symmetric) {
        double[] leading = system.leadingCoefficient(
                0, nodes, "the weak form needs a leading coefficient that is nowhere zero; use the strong form");
        double[] factor = new double[n];
        if (!symmetric) {
            Arrays.fill(factor, -Math.signum(leading[0]));
            return factor;
        }
        Arrays.setAll(factor, i -> system.coefficient(0, 1, nodes[i]) / leading[i]);
        double[] exponent = LEGENDRE.evaluate(LEGENDRE.integral(transform.toCoefficients(factor)), nodes);
        DoubleSummaryStatistics range = Arrays.stream(exponent).summaryStatistics();
        if (range.getMax() - range.getMin() > WIDEST_FACTOR) {
            throw UnitSystem.refusal("the first derivative is too strong for the equation to be made symmetric, as"
                    + " conjugate gradients need; use GMRES or BiCGStab");
        }
        Arrays.setAll(factor, i -> -Math.exp(exponent[i]) / leading[i]);
        return factor;
    }

    /** Returns the condition at the wall x = -1 or x = 1, or refuses the weak form. */
    private static WallData conditionAt(UnitSystem system, int wall) {
        for (Condition condition : system.conditions) {
            double[] weights = new double[2];
            boolean fits = condition.integrals().isEmpty();
            for (PointValue point : condition.points()) {
                fits &= point.x() == wall && point.order() < 2;
                weights[Math.min(1, point.order())] += point.weight();
            }
            if (fits && (weights[0] != 0 || weights[1] != 0)) {
                return new WallData(new Robin(weights[0], wall * weights[1]), condition.value());
            }
        }
        throw UnitSystem.refusal(
                "the weak form needs one Dirichlet, Neumann or Robin condition at each wall; use the strong form");
    }
}

package dev.lobatto.branch;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.expr.Term;
import dev.lobatto.field.series.Domain;
import dev.lobatto.linalg.dense.ComplexMatrix;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.dense.Eigensystem;
import dev.lobatto.linalg.dense.LazyEigensystem;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.model.Variable;
import dev.lobatto.structure.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds growing modes that are too short for the grid, of which no eigenvalue of the discrete equations gives a hint. A short
 * wave exp(i k x + lambda t) feels only the coefficients where it is, so det(B(i k) + lambda A(i k)) = 0 with those frozen.
 * They are frozen in the middle of the domain and where each is largest and smallest.
 */
final class ShortWaves {
    /** Wavenumbers are tried at these steps, up to a thousand times the last of the grid. */
    private static final double RUNG = 1.25;

    private static final int RUNGS = 32;

    /** A band of growth may be far narrower than a step, so each hump is narrowed down this often. */
    private static final int NARROWINGS = 30;

    /** Polynomials hold waves well only up to this part of the wavenumber that their points could show. */
    private static final double POLYNOMIAL_SHARE = 0.7;

    /** A rate below this part of its eigenvalue may be the rounding of a double one on the imaginary axis. */
    private static final double LEAST_GROWTH = 1e-6;

    /** Constraints make infinite eigenvalues, which rounding brings down to about this many times the smallest. */
    private static final double INFINITE = 1e4;

    private record Entry(int row, int column, boolean mass, Orders orders) {}

    private final Discretization on;
    private final Domain domain;
    private final List<Entry> entries = new ArrayList<>();
    private final List<Integer> columns;
    private final int fields;
    private final boolean constrained;
    private final GridProgram coefficients;

    ShortWaves(Discretization on) {
        this.on = on;
        this.domain = on.domain();
        this.columns = on.structure().variables().stream()
                .filter(variable -> variable.domain() != 0)
                .map(Variable::index)
                .toList();
        List<Block> equations = on.structure().blocks().stream()
                .filter(block -> !block.condition() && block.axes() == domain.all())
                .toList();
        this.fields = columns.size();
        this.constrained = !equations.stream().allMatch(block -> block.row().hasRate());
        List<Expr> values = new ArrayList<>();
        boolean known = equations.size() == fields
                && equations.stream().anyMatch(block -> block.row().hasRate());
        for (int part = 0; known && part < 2 * fields; part++) {
            Expr row = equations.get(part / 2).expr();
            boolean mass = part % 2 == 0;
            Expr operator = mass ? DiscreteEquations.massOf(row) : Calculus.linearize(Calculus.withoutRates(row));
            LinearSplit split = LinearSplit.of(operator, Expr.PERTURBATION);
            // Integrals, and values at single points, do not feel a short wave.
            known = split.rest().terms().stream()
                    .allMatch(term -> !term.has(Expr.PERTURBATION)
                            || Rewriter.nodes(term, Expr.PERTURBATION).stream()
                                    .anyMatch(node -> node.head() instanceof Head.Integral));
            for (Term term : split.terms()) {
                if (term.integrated() == 0 && term.jet().freeAxes() == domain.all()) {
                    entries.add(new Entry(
                            part / 2,
                            columns.indexOf(term.jet().variable()),
                            mass,
                            term.jet().orders()));
                    values.add(term.coefficient());
                }
            }
        }
        if (!known) {
            entries.clear();
            values.clear();
        }
        this.coefficients = new GridProgram(on, domain.grids(Axis::grid), domain.all(), values, GridProgram.FROZEN);
    }

    /**
     * Returns for each axis a wavenumber beyond the grid that grows at a state and the current parameters, or else 0.
     *
     * @param units the unit of each variable, without which elimination would lose the small ones
     */
    double[] growing(double[] state, IntToDoubleFunction units) {
        double[] found = new double[domain.dimension()];
        if (entries.isEmpty()) {
            return found;
        }
        on.arguments().state = state;
        coefficients.freeze();
        for (int point : points()) {
            double[] frozen = new double[entries.size()];
            Arrays.setAll(frozen, e -> value(e, point) * units.applyAsDouble(columns.get(entries.get(e).column)));
            for (int axis = 0; axis < found.length; axis++) {
                int along = axis;
                double first = lastWavenumber(axis, point);
                // Where no wave is short enough to decay, the longer ones show what grows, and no grid would hold them
                // all.
                boolean endless = growth(frozen, axis, first, LEAST_GROWTH) > 0
                        && growth(frozen, axis, first * Math.pow(RUNG, RUNGS), -LEAST_GROWTH) > 0;
                if (!endless) {
                    found[axis] = Math.max(found[axis], search(first, k -> growth(frozen, along, k, LEAST_GROWTH)));
                }
            }
        }
        return found;
    }

    private double value(int entry, int point) {
        return coefficients.output(entry)[GridProgram.START + point];
    }

    /** Near a pole the metric varies as fast as any wave does, so only the middle is looked at. */
    private Set<Integer> points() {
        int middle = 0;
        for (Axis axis : domain.axes()) {
            middle = middle * axis.grid().size() + axis.grid().size() / 2;
        }
        Set<Integer> points = new LinkedHashSet<>(List.of(middle));
        for (int e = 0;
                e < entries.size() && on.structure().model().coordinates().isFlat();
                e++) {
            int least = middle;
            int most = middle;
            for (int point = 0; point < coefficients.count(); point++) {
                least = value(e, point) < value(e, least) ? point : least;
                most = value(e, point) > value(e, most) ? point : most;
            }
            points.addAll(List.of(least, most));
        }
        return points;
    }

    /** Returns the wavenumber from which the grid fails near a point. Far out on an unbounded axis no wave is expected. */
    private double lastWavenumber(int index, int point) {
        Axis axis = domain.axis(index);
        double[] nodes = axis.grid().nodes();
        int node = point / Domain.points(domain.grids(Axis::grid), domain.after(index)) % nodes.length;
        double spacing = IntStream.range(1, nodes.length)
                .filter(i -> axis.traits().isUnbounded() || i == Math.max(1, node))
                .mapToDouble(i -> Math.abs(nodes[i] - nodes[i - 1]))
                .min()
                .orElse(Double.NaN);
        return (axis.traits().couplesModes() ? POLYNOMIAL_SHARE : 1) * Math.PI / spacing;
    }

    private static double search(double first, DoubleUnaryOperator growth) {
        double[] rates = new double[RUNGS + 1];
        Arrays.setAll(rates, rung -> growth.applyAsDouble(first * Math.pow(RUNG, rung - 1)));

        for (int rung = 1; rung < RUNGS; rung++) {
            double k = first * Math.pow(RUNG, rung - 1);
            if (rates[rung] > 0) {
                return k;
            } else if (rates[rung] > rates[rung - 1] && rates[rung] > rates[rung + 1]) {
                double peak = peak(Math.max(first, k / RUNG), k * RUNG, growth);
                if (growth.applyAsDouble(peak) > 0) {
                    return peak;
                }
            }
        }
        return 0;
    }

    private static double peak(double from, double to, DoubleUnaryOperator growth) {
        double left = from;
        double right = to;
        for (int count = 0; count < NARROWINGS; count++) {
            double third = (right - left) / 3;
            if (growth.applyAsDouble(left + third) < growth.applyAsDouble(right - third)) {
                left += third;
            } else {
                right -= third;
            }
        }
        return (left + right) / 2;
    }

    /** Returns the largest rate, less a part of its eigenvalue, of a wave that is as long as can be along the other axes. */
    private double growth(double[] frozen, int along, double wavenumber, double part) {
        int n = 2 * fields;
        double[] stiffness = new double[n * n];
        double[] mass = new double[n * n];
        for (int e = 0; e < frozen.length; e++) {
            Entry entry = entries.get(e);
            double value = entry.orders.total() % 4 < 2 ? frozen[e] : -frozen[e];
            for (int axis = 0; axis < domain.dimension(); axis++) {
                Axis other = domain.axis(axis);
                double longest = other.traits().isPeriodic()
                        ? 0
                        : Math.PI / (other.basis().to() - other.basis().from());
                value *= Math.pow(axis == along ? wavenumber : longest, entry.orders.along(axis));
            }
            // The complex number a + i b is the block (a, -b; b, a).
            int odd = entry.orders.total() % 2;
            double[] matrix = entry.mass ? mass : stiffness;
            matrix[(2 * entry.row + odd) * n + 2 * entry.column] += value;
            matrix[(2 * entry.row + 1 - odd) * n + 2 * entry.column + 1] += odd == 0 ? value : -value;
        }
        double[] inverse = DenseLu.factor(stiffness, n).solveColumns(mass, n);
        if (!Double.isFinite(Vectors.norm(inverse))) {
            return Double.NEGATIVE_INFINITY;
        }
        ComplexMatrix quotient = ComplexMatrix.zero(fields, false);
        for (int i = 0; i < fields; i++) {
            for (int j = 0; j < fields; j++) {
                quotient.add(i, j, inverse[2 * i * n + 2 * j], inverse[(2 * i + 1) * n + 2 * j]);
            }
        }
        Eigensystem thetas = new LazyEigensystem(quotient).values();
        double[] sizes = new double[thetas.order()];
        Arrays.setAll(sizes, i -> Math.hypot(thetas.real()[i], thetas.imaginary()[i]));
        double least = Vectors.norm(sizes) / (constrained ? INFINITE : INFINITE * INFINITE);
        return IntStream.range(0, sizes.length)
                .filter(i -> sizes[i] > least)
                .mapToDouble(i -> (-thetas.real()[i] / sizes[i] - part) / sizes[i])
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
    }
}

package dev.lobatto.steady;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.grid.GridRows;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Term;
import dev.lobatto.field.series.TensorTransform;
import dev.lobatto.linalg.lanes.LaneLu;
import dev.lobatto.linalg.lanes.SparseMatrix;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.structure.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The Jacobian of one member in each lane, with its factors, as
 *
 * <pre>J = sum of a_i A_i + sum of c_k B_k + R.</pre>
 *
 * <p>The sparse matrices A and B are found once, and serve all members. An A_i is an operator that only a number a_i multiplies.
 * A B_k is a term c(x) D u with the k-th function of the basis in place of c, and c_k is the series of c. Each lane cuts its
 * series short, which keeps the band narrow and seldom costs Newton's method a step. The rest R, such as the column of
 * an unknown number, is applied to unit vectors each time.
 */
final class LaneJacobian {
    /** Modes of a coefficient below this part of the largest are cut. Each step can still gain as many digits. */
    private static final double NEGLIGIBLE_MODE = 1e-6;

    /** Entries below this part of the largest in their column are dropped, with the rounding noise of a high derivative. */
    private static final double NEGLIGIBLE_ENTRY = 1e-8;

    /** The matrices of the modes of a coefficient hold at most so many entries, some tens of megabytes. */
    private static final int MOST_ENTRIES = 1 << 21;

    /** A matrix, and where the number of each lane that multiplies it lies. */
    private record Summand(SparseMatrix matrix, double[] multiples, int from) {}

    private final Discretization on;
    private final int lanes;
    private final SharedMatrices shared;
    private final LaneLu factors;
    private final GridProgram numbers;
    private final List<Summand> scaled = new ArrayList<>();
    private final GridProgram samples;
    private final List<Expansion> expansions = new ArrayList<>();
    private final GridRows rest;
    private final int[] columnsOfRest;
    private final List<Summand> summands = new ArrayList<>();
    private final boolean[] whole;
    private final double[] unit;
    private final double[] image;

    LaneJacobian(SharedMatrices shared) {
        this.shared = shared;
        on = shared.on();
        lanes = on.lanes();
        factors = shared.storage();
        whole = new boolean[lanes];
        unit = on.layout().newVector();
        image = on.layout().newVector();
        List<Block> blocks = on.structure().blocks();
        ScaledOperators operators = new ScaledOperators(blocks.size());
        List<Expr> others = new ArrayList<>();
        List<Grid> grids = on.domain().grids(Axis::grid);
        List<Expr> coefficients = new ArrayList<>();
        for (int block = 0; block < blocks.size(); block++) {
            LinearSplit split = LinearSplit.of(
                    Calculus.linearize(Calculus.expand(blocks.get(block).expr())), Expr.PERTURBATION);
            others.add(split.rest());
            for (Term term : split.terms()) {
                Expr left = term.jet().domain() == 0 ? term.coefficient() : operators.take(block, term);
                if (!left.isZero() && hasSeries(blocks.get(block), term)) {
                    expansions.add(new Expansion(block, term, grids));
                    coefficients.add(left);
                } else if (!left.isZero()) {
                    ScaledOperators.add(
                            others, block, term.withCoefficient(left).toExpr());
                }
            }
        }
        numbers = GridProgram.ofNumbers(on, operators.numbers(), Expr.STATE);
        for (SparseMatrix matrix : operators.matrices(shared, true, NEGLIGIBLE_ENTRY)) {
            scaled.add(new Summand(matrix, numbers.output(scaled.size()), GridProgram.START));
        }
        samples = new GridProgram(on, grids, on.domain().all(), coefficients, Expr.STATE);
        rest = new GridRows(on, others, Expr.PERTURBATION);
        columnsOfRest = shared.columnsOf(others);
    }

    /** The functions of a field hold any smooth coefficient, unless they have a parity or must vanish somewhere. */
    private boolean hasSeries(Block block, Term term) {
        int domain = term.jet().domain();
        return domain != 0
                && domain == (block.axes() | term.integrated())
                && !ScaledOperators.moves(term)
                && on.structure().model().coordinates().isFlat()
                && on.domain().axes().stream()
                        .map(Axis::traits)
                        .noneMatch(traits -> traits.hasParity() || traits.vanishesAtInfinity());
    }

    /** Takes in the current parameters. */
    void freeze() {
        numbers.freeze();
        samples.freeze();
    }

    /** Assembles and factors the Jacobians at a state. */
    void factorAt(double[] x) {
        on.arguments().state = x;
        numbers.run();
        samples.run();
        Arrays.fill(whole, true);
        summands.clear();
        summands.addAll(scaled);
        for (int index = 0; index < expansions.size(); index++) {
            expansions.get(index).expand(samples.output(index));
        }
        factors.clear();
        for (Summand summand : summands) {
            factors.add(summand.matrix, summand.multiples, summand.from);
        }
        on.arguments().state = x;
        rest.freeze();
        for (int column : columnsOfRest) {
            int place = shared.order().columns()[column];
            Arrays.fill(unit, place, place + lanes, 1);
            applyRest(unit);
            Arrays.fill(unit, place, place + lanes, 0);
            factors.addColumn(column, image);
        }
        factors.factor();
    }

    private void applyRest(double[] x) {
        on.arguments().perturbation = x;
        Arrays.fill(image, 0);
        rest.run(image);
    }

    /** Returns whether the matrix of a lane holds all of its Jacobian, and shows no sign of being singular. */
    boolean isRegular(int lane) {
        return whole[lane] && factors.smallestPivot(lane) > Tolerances.SINGULAR_DENSE;
    }

    /** Solves J x = rows. */
    void solve(double[] rows, double[] x) {
        factors.solve(rows, x);
    }

    /** Adds J x to y. */
    void addProduct(double[] x, double[] y) {
        applyRest(x);
        on.layout().addMultiple(1, image, y);
        for (Summand summand : summands) {
            summand.matrix.addProduct(summand.multiples, summand.from, x, y);
        }
    }

    /** One term c(x) D u, with the matrices of the lowest modes of c. The unknown u stands in for each mode. */
    private final class Expansion {

        private final TensorTransform transform;
        private final GridRows product;
        private final int offset;
        private final int[] columns;

        /** The places of the modes in the series, from the lowest up. */
        private final int[] modes;

        private final double[] series;
        private final double[] floors = new double[lanes];
        private final List<Summand> found = new ArrayList<>();
        private int entries;

        Expansion(int block, Term term, List<Grid> grids) {
            Layout layout = on.layout();
            Variable unknown = on.structure().variables().get(term.jet().variable());
            transform = on.transform(
                    unknown.domain(), on.structure().symmetries().get(unknown.index()), Orders.NONE, grids);
            List<Expr> operator = ScaledOperators.zero(on.structure().blocks().size());
            operator.set(block, term.withCoefficient(unknown.toExpr()).toExpr());
            product = new GridRows(on, operator, Expr.PERTURBATION);
            offset = layout.offset(unknown.index()) - Layout.START;
            columns = shared.columnsOf(operator);
            series = new double[Layout.START + layout.length(unknown.index())];
            modes = IntStream.iterate(Layout.START, at -> at < series.length, at -> at + lanes)
                    .boxed()
                    .sorted(Comparator.comparingInt(at -> layout.degree(offset + at)))
                    .mapToInt(Integer::intValue)
                    .toArray();
        }

        /** Adds a summand for each mode that some lane needs. In the other lanes its multiple is zero. */
        void expand(double[] values) {
            transform.analyze(values, GridProgram.START, series, Layout.START);
            for (int lane = 0; lane < lanes; lane++) {
                floors[lane] = NEGLIGIBLE_MODE * on.layout().largestBetween(Layout.START + lane, series.length, series);
                whole[lane] &= Double.isFinite(floors[lane]);
            }
            for (int mode = 0; mode < modes.length; mode++) {
                int at = modes[mode];
                boolean needed = false;
                for (int lane = 0; lane < lanes; lane++) {
                    boolean kept = Math.abs(series[at + lane]) > floors[lane];
                    series[at + lane] = kept ? series[at + lane] : 0;
                    needed |= kept;
                }
                if (needed && reaches(mode)) {
                    summands.add(found.get(mode));
                } else if (needed) {
                    for (int lane = 0; lane < lanes; lane++) {
                        whole[lane] &= series[at + lane] == 0;
                    }
                }
            }
        }

        /** Finds the matrices up to a mode, in order, so that which ones fit does not depend on who asks. */
        private boolean reaches(int mode) {
            while (found.size() <= mode && entries < MOST_ENTRIES) {
                int at = modes[found.size()];
                double[] function = on.layout().newVector();
                Arrays.fill(function, offset + at, offset + at + lanes, 1);
                on.arguments().state = function;
                product.freeze();
                SparseMatrix matrix = shared.probe(
                        (x, y) -> {
                            on.arguments().perturbation = x;
                            product.run(y);
                        },
                        columns,
                        NEGLIGIBLE_ENTRY);
                entries += matrix.size();
                found.add(new Summand(matrix, series, at));
            }
            return mode < found.size();
        }
    }
}

package dev.lobatto.steady;

import dev.lobatto.discrete.Residual;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.linalg.lanes.LaneLu;
import dev.lobatto.linalg.lanes.SparseMatrix;
import dev.lobatto.structure.Gauge;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the sparse matrices of operators that are the same for all members, by applying them to unit vectors, one in each lane.
 * That asks nothing of the axes or the terms. An operator is an expression for each block.
 */
record SharedMatrices(Discretization on, MatrixOrder order, LaneLu storage) {
    SharedMatrices(Discretization on, MatrixOrder order) {
        this(
                on,
                order,
                new LaneLu(
                        order.rows(),
                        order.columns(),
                        order.weights(),
                        order.numbers(),
                        on.lanes(),
                        on.route().backend().isVector()));
    }

    /** Returns the columns of the unknowns whose perturbation an operator holds. */
    int[] columnsOf(List<Expr> operator) {
        BitSet variables = new BitSet();
        for (Expr row : operator) {
            for (Expr node : Rewriter.nodes(row, Expr.PERTURBATION)) {
                if (node.head() instanceof Jet jet && jet.perturbation()) {
                    variables.set(jet.variable());
                }
            }
        }
        return IntStream.range(0, order.columns().length)
                .filter(column -> variables.get(
                        on.layout().variableAt(order.columns()[column]).index()))
                .toArray();
    }

    /** Returns the matrix of a linear operator, if asked with the defects of the free constants. See {@link #probe}. */
    SparseMatrix of(List<Expr> operator, boolean withDefects, double negligible) {
        Residual residual = new Residual(
                on, operator.stream().map(row -> Calculus.inRole(row, false)).toList());
        residual.freeze();
        List<Gauge> unwanted = withDefects ? List.of() : on.structure().gauges();
        LinearOperator product = (x, y) -> {
            residual.evaluate(x, y);
            for (Gauge gauge : unwanted) {
                int row = on.layout().places(on.structure().blocks().get(gauge.equation()))[0];
                for (int lane = 0; lane < on.lanes(); lane++) {
                    y[row + lane] -= x[on.layout().offset(gauge.variable()) + lane];
                }
            }
        };
        return probe(product, IntStream.range(0, order.columns().length).toArray(), negligible);
    }

    /** Returns some columns of an operator, without the entries below a part of the largest in their column and block. */
    SparseMatrix probe(LinearOperator operator, int[] columns, double negligible) {
        IntStream.Builder rowsFound = IntStream.builder();
        IntStream.Builder columnsFound = IntStream.builder();
        DoubleStream.Builder valuesFound = DoubleStream.builder();
        double[] unit = on.layout().newVector();
        double[] image = on.layout().newVector();
        int[] rows = order.rows();
        for (int first = 0; first < columns.length; first += on.lanes()) {
            int count = Math.min(on.lanes(), columns.length - first);
            Arrays.fill(unit, 0);
            for (int lane = 0; lane < count; lane++) {
                unit[order.columns()[columns[first + lane]] + lane] = 1;
            }
            Arrays.fill(image, 0);
            operator.apply(unit, image);
            for (int lane = 0; lane < count; lane++) {
                for (int row : significantRows(image, lane, negligible)) {
                    rowsFound.add(row);
                    columnsFound.add(columns[first + lane]);
                    valuesFound.add(image[rows[row] + lane]);
                }
            }
        }
        return storage.share(
                rowsFound.build().toArray(),
                columnsFound.build().toArray(),
                valuesFound.build().toArray());
    }

    private int[] significantRows(double[] image, int lane, double negligible) {
        int[] rows = order.rows();
        int[] blocks = order.blocks();
        double[] largest = new double[on.structure().blocks().size()];
        for (int row = 0; row < rows.length; row++) {
            largest[blocks[row]] = Math.max(largest[blocks[row]], Math.abs(image[rows[row] + lane]));
        }
        int[] significant = new int[rows.length];
        int count = 0;
        for (int row = 0; row < rows.length; row++) {
            double size = Math.abs(image[rows[row] + lane]);
            if (!Double.isFinite(size) || size > negligible * largest[blocks[row]]) {
                significant[count++] = row;
            }
        }
        return Arrays.copyOf(significant, count);
    }
}

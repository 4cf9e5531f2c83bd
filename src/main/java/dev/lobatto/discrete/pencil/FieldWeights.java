package dev.lobatto.discrete.pencil;

import dev.lobatto.linalg.band.ColumnWeights;
import dev.lobatto.linalg.dense.BlockScales;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.tensor.AxisMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The {@link BlockScales} of the components of an {@link Interleaving}, in each lane. They are taken from the lowest modes,
 * where the solution lives, and serve for all.
 *
 * <p>In a short time step, a A outweighs B so far that the matrix says little about the sizes of the fields, and what its
 * conditions say holds for the last modes alone. So the weights are first those of a step so long that A has no say in the
 * pairing. Then they change as far as the equations of the true step demand, as they do for a pressure.
 */
public final class FieldWeights implements ColumnWeights {
    /** So many rows of an equation, and twice as many entries of a condition, show the size of a term. */
    private static final int LEADING = 3;

    /** The binary exponents of a/b among which the longest step is sought. */
    private static final int FARTHEST = 512;

    /** An entry by its group of rows, which is one condition or one equation, and its size. */
    record Size(int rows, int column, int lane, boolean second, double magnitude) {}

    /** The sizes of the entries of two matrices, with what has been found out about them. */
    public static final class Sizes {
        private final Size[] entries;

        /** For each lane the largest a/b at which A has no say; NaN until it is needed. */
        private final double[] slowRates;

        /** Measures the entries. */
        public Sizes(Interleaving order, List<Interleaving.Entry> all, int lanes) {
            entries = (order.width() > 1 ? all : List.<Interleaving.Entry>of())
                    .stream()
                            .filter(entry -> !order.isJoin(entry))
                            .map(entry -> new Size(
                                    order.groupOf(entry),
                                    entry.column(),
                                    entry.lane(),
                                    entry.second(),
                                    lowest(entry.symbols()) * leading(entry.matrix())))
                            .toArray(Size[]::new);
            slowRates = new double[lanes];
            Arrays.fill(slowRates, Double.NaN);
        }
    }

    private final Interleaving order;
    private final BlockScales whole;
    private final BlockScales equations;
    private final double[][] weights;
    private final BitSet defects = new BitSet();
    private boolean scaled;

    /** Starts with equal weights. */
    public FieldWeights(Interleaving order, int lanes) {
        this.order = order;
        int[] columns = new int[order.width()];
        Arrays.fill(columns, order.length());
        int[] rows = order.groupSizes();
        whole = new BlockScales(rows, columns);
        equations = new BlockScales(
                IntStream.range(0, rows.length)
                        .map(group -> group < order.conditions() ? 0 : Math.min(rows[group], 1))
                        .toArray(),
                Arrays.stream(columns).map(_ -> 1).toArray());
        weights = new double[lanes][columns.length];
        Arrays.stream(weights).forEach(lane -> Arrays.fill(lane, 1));
    }

    private static double lowest(double[] symbols) {
        double lowest = 0;
        for (double symbol : symbols) {
            lowest = Math.max(lowest, Math.abs(symbol));
        }
        double zero = Tolerances.RESONANCE * lowest;
        for (double symbol : symbols) {
            lowest = Math.abs(symbol) > zero ? Math.min(lowest, Math.abs(symbol)) : lowest;
        }
        return lowest;
    }

    private static double leading(AxisMatrix matrix) {
        double largest = 0;
        for (int row = 0; row < Math.min(LEADING, matrix.rows()); row++) {
            for (int degree = matrix.first(row); degree <= matrix.last(row); degree++) {
                if (matrix.rows() > 1 || degree < 2 * LEADING || largest == 0) {
                    largest = Math.max(largest, Math.abs(matrix.at(row, degree)));
                }
            }
        }
        return largest;
    }

    /** Notes that the first coefficient of a component holds a defect in the first mode. That has no say in any row. */
    public void holdsDefect(int component) {
        defects.set(order.column(component, 0));
    }

    /** Finds the weights for a[lane] A + b[lane] B. Allocates nothing. */
    public void weigh(Sizes sizes, double[] a, double[] b) {
        scaled = false;
        for (int lane = 0; lane < weights.length && order.width() > 1; lane++) {
            double rate = Math.abs(a[lane] / b[lane]);
            double slow = rate == 0 ? 0 : Math.min(rate, slowRate(sizes, lane));
            Arrays.fill(weights[lane], 1);
            scaled |= include(whole, sizes, slow, lane).weigh(weights[lane]);
            scaled |= slow < rate && include(equations, sizes, rate, lane).weigh(weights[lane]);
        }
    }

    /** Bisects the exponent. If B alone cannot be paired, there is no such rate. */
    private double slowRate(Sizes sizes, int lane) {
        if (Double.isNaN(sizes.slowRates[lane])) {
            Arrays.fill(weights[lane], 1);
            long without = include(whole, sizes, 0, lane).pair();
            int exponent = -FARTHEST;
            for (int step = FARTHEST; step > 0; step /= 2) {
                boolean same = include(whole, sizes, Math.scalb(1.0, exponent + step), lane)
                                .pair()
                        == without;
                exponent += same ? step : 0;
            }
            sizes.slowRates[lane] = exponent == -FARTHEST ? Double.POSITIVE_INFINITY : Math.scalb(1.0, exponent);
        }
        return sizes.slowRates[lane];
    }

    private BlockScales include(BlockScales scales, Sizes sizes, double rate, int lane) {
        for (Size size : sizes.entries) {
            if (size.lane == lane) {
                scales.include(
                        size.rows, size.column, (size.second ? 1 : rate) * size.magnitude * weights[lane][size.column]);
            }
        }
        return scales;
    }

    @Override
    public boolean areEqual() {
        return !scaled && defects.isEmpty();
    }

    @Override
    public double of(int system, int column) {
        return system < weights.length && defects.get(column)
                ? 0
                : weights[system % weights.length][order.componentOf(column)];
    }
}

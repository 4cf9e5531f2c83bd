package dev.lobatto.discrete.grid;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.AxisTransform;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.LineCache;
import dev.lobatto.basis.axis.Symmetry;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Points along an axis that differ between lanes, and may move between transforms. A series is summed at them directly. A
 * long one that has a fast transform is taken to a finer grid of equal angles instead, and interpolated from the nearest
 * of those by the barycentric formula, with a stencil so wide that its error is rounding.
 */
final class MovableGrid implements Grid {
    private static final int OVERSAMPLING = 4;
    private static final int STENCIL = 36;

    /** The finer grid repays its transform from this many coefficients, and this many points, on. */
    private static final int LONG = 3 * STENCIL;

    private static final int MANY = 8;

    /** With more entries than this, the weights of the sums are worked out anew in each transform. */
    private static final long MOST_KEPT = 1 << 23;

    /** Stands for a distance of zero: the weight of that node then swamps the others, and stays finite. */
    private static final double ON_NODE = 1e-100;

    /** The points, as [point][lane]. */
    final double[] positions;

    private final Axis axis;
    private final int lanes;

    MovableGrid(Axis axis, int points, int lanes) {
        this.axis = axis;
        this.lanes = lanes;
        positions = new double[points * lanes];
    }

    /** Returns the grid of some points for each lane; a lane that has fewer than another repeats its last. */
    static MovableGrid of(Axis axis, List<double[]> nodes) {
        int lanes = nodes.size();
        MovableGrid grid = new MovableGrid(
                axis, nodes.stream().mapToInt(own -> own.length).max().orElseThrow(), lanes);
        Arrays.setAll(
                grid.positions, at -> nodes.get(at % lanes)[Math.min(at / lanes, nodes.get(at % lanes).length - 1)]);
        return grid;
    }

    /** Returns the points of any grid as [point][lane]. For a movable one, that array follows its moves. */
    static double[] positions(Grid grid, int lanes) {
        if (grid instanceof MovableGrid movable) {
            return movable.positions;
        }
        double[] nodes = grid.nodes();
        double[] repeated = new double[nodes.length * lanes];
        for (int i = 0; i < repeated.length; i++) {
            repeated[i] = nodes[i / lanes];
        }
        return repeated;
    }

    /** Returns a quadrature grid with about so many times the points of an axis, and the fastest transform that it has. */
    static Grid finer(Axis axis, int times) {
        boolean halfAsMany = axis.traits().isPeriodic()
                || (axis.traits().isPolynomial() && !axis.traits().hasCosineTransform());
        return axis.quadratureGrid(halfAsMany ? 2 * times - 1 : times);
    }

    @Override
    public int size() {
        return positions.length / lanes;
    }

    /** Returns the points of the first lane. */
    @Override
    public double[] nodes() {
        return IntStream.range(0, size()).mapToDouble(j -> positions[j * lanes]).toArray();
    }

    @Override
    public AxisTransform transform(Symmetry symmetry, int derivative, int outer, int inner, LineCache lines) {
        boolean fast = axis.traits().isPeriodic() || axis.traits().hasCosineTransform();
        if (!fast || axis.parts() * axis.modes() < LONG || size() < MANY) {
            return new Sums(symmetry, derivative, outer, inner, 0);
        }
        Grid fine = finer(axis, OVERSAMPLING);
        AxisTransform toFine = fine.transform(symmetry, derivative, outer, inner, lines);
        Sums stencils = new Sums(symmetry, derivative, outer, inner, fine.size());
        double[] samples = new double[outer * fine.size() * inner];
        return (coefficients, from, values, to) -> {
            toFine.synthesize(coefficients, from, samples, 0);
            stencils.synthesize(samples, 0, values, to);
        };
    }

    /** Weighted sums of the samples on so many cells, or if there are none, of the coefficients. */
    private final class Sums implements AxisTransform {
        private final Symmetry symmetry;
        private final int derivative;
        private final int outer;
        private final int inner;
        private final int cells;
        private final int lineLength;
        private final boolean periodic = axis.traits().isPeriodic();
        private final double[][] rows;

        /** For each weight of a row, where its entry lies in a line. Direct sums share one such array. */
        private final int[][] places;

        private final double[] computedAt;

        Sums(Symmetry symmetry, int derivative, int outer, int inner, int cells) {
            this.symmetry = symmetry;
            this.derivative = derivative;
            this.outer = outer;
            this.inner = inner;
            this.cells = cells;
            int modes = axis.modes();
            int width = cells > 0 ? STENCIL : axis.parts() * modes;
            lineLength = (cells > 0 ? cells : modes) * inner;
            rows = new double[(long) positions.length * width <= MOST_KEPT ? positions.length : 1][width];
            places = new int[cells > 0 ? rows.length : 1][width];
            Arrays.setAll(places[0], k -> k / modes * outer * lineLength + k % modes * inner);
            computedAt = new double[rows.length];
            Arrays.fill(computedAt, Double.NaN);
        }

        @Override
        public void synthesize(double[] source, int from, double[] values, int to) {
            int points = size();
            int slot = 0;
            for (int at = 0; at < positions.length; at++) {
                if (at == 0 || positions[at] != positions[at - 1]) {
                    slot = at % rows.length;
                    prepare(slot, positions[at]);
                }
                for (int o = 0; o < outer; o++) {
                    int target = to + (o * points + at / lanes) * inner + at % lanes;
                    sum(
                            rows[slot],
                            places[slot % places.length],
                            source,
                            from + o * lineLength + at % lanes,
                            values,
                            target);
                }
            }
        }

        private void sum(double[] row, int[] offsets, double[] source, int from, double[] values, int to) {
            if (inner == lanes) {
                double sum = 0;
                for (int k = row.length - 1; k >= 0; k--) {
                    sum += row[k] * source[from + offsets[k]];
                }
                values[to] = sum;
                return;
            }
            for (int i = 0; i < inner; i += lanes) {
                values[to + i] = 0;
            }
            for (int k = row.length - 1; k >= 0; k--) {
                double weight = row[k];
                int first = from + offsets[k];
                for (int i = 0; i < inner; i += lanes) {
                    values[to + i] += weight * source[first + i];
                }
            }
        }

        private void prepare(int slot, double x) {
            if (computedAt[slot] != x && cells == 0) {
                axis.evaluate(symmetry, derivative, x, rows[slot]);
            } else if (computedAt[slot] != x) {
                stencil(x, rows[slot], places[slot]);
            }
            computedAt[slot] = x;
        }

        /** A polynomial is a cosine series in the angle, so each wall mirrors its samples. */
        private void stencil(double x, double[] row, int[] offsets) {
            Basis basis = axis.basis();
            double position = periodic
                    ? (x - basis.from()) / (basis.to() - basis.from()) * cells
                    : Math.atan2(Math.sqrt(x - basis.from()), Math.sqrt(basis.to() - x)) * 2 / Math.PI * cells - 0.5;
            int cell = (int) Math.floor(position) - STENCIL / 2 + 1;
            double binomial = 1;
            double total = 0;
            for (int k = 0; k < STENCIL; k++, cell++) {
                row[k] = binomial / (position == cell ? ON_NODE : position - cell);
                total += row[k];
                binomial = -binomial * (STENCIL - 1 - k) / (k + 1);
                int mirrored = cell < 0 ? -1 - cell : Math.min(cell, 2 * cells - 1 - cell);
                offsets[k] = (periodic ? Math.floorMod(cell, cells) : mirrored) * inner;
            }
            for (int k = 0; k < STENCIL; k++) {
                row[k] /= total;
            }
        }
    }
}

package dev.lobatto.solve.box;

import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.solve.walls.Robin;
import dev.lobatto.solve.walls.WallDuals;
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.Dense;
import dev.lobatto.tensor.Shape;
import dev.lobatto.tensor.TensorMap;
import dev.lobatto.tensor.Workload;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes the data on the walls out of a problem. A function that meets them is built axis by axis: each adds a cubic along
 * itself that makes up what its two walls still lack. The solver then finds the rest, with zero data. Only arrays of the
 * size of a few faces are kept.
 *
 * <p>Where two walls contradict each other along their common edge they meet halfway: their data are changed at the nodes
 * on that edge and nowhere else.
 */
final class CubicLifting implements AutoCloseable {
    private static final int CUBIC = WalledAxis.FEWEST_TERMS;

    private final HelmholtzOperator operator;

    private final Workload workload;
    private final Cubic[] cubics;
    private final double[] scratch;

    /** The second derivative along each axis that has no walls. */
    private final AxisMatrix[] stiffnesses;

    private double conflict;

    CubicLifting(HelmholtzOperator operator, Workload workload) {
        this.operator = operator;
        this.workload = workload;
        List<Cubic> planned = new ArrayList<>();
        int largest = 0;
        stiffnesses = new AxisMatrix[operator.axes.size()];
        for (int axis = 0; axis < operator.axes.size(); axis++) {
            if (operator.axes.get(axis) instanceof WalledAxis walled) {
                planned.add(new Cubic(axis, walled, List.copyOf(planned)));
                largest = Math.max(largest, operator.shape.with(axis, CUBIC).size());
            } else {
                stiffnesses[axis] = operator.axes.get(axis).pencil().stiffness();
            }
        }
        cubics = planned.toArray(new Cubic[0]);
        scratch = new double[largest];
    }

    /**
     * Builds the function for {@code data[2 * axis + side]}, each in the caller's form or null for zero.
     *
     * @return the largest disagreement of two walls about the value on an edge, relative to the size of the values
     */
    double build(double[] @Nullable [] data) {
        conflict = 0;
        double scale = 0;
        for (Cubic cubic : cubics) {
            cubic.load(data[2 * cubic.axis], data[2 * cubic.axis + 1]);
        }
        for (Cubic cubic : cubics) {
            for (Edge edge : cubic.edges) {
                edge.meetHalfway();
            }
        }
        for (Cubic cubic : cubics) {
            scale = Math.max(scale, cubic.build());
        }
        return conflict == 0 ? 0 : conflict / scale;
    }

    /** Subtracts the operator applied to the function from a right-hand side. */
    void subtractFrom(double[] f, int at) {
        for (Cubic cubic : cubics) {
            cubic.expand(-1, cubic.image, f, at);
        }
    }

    /** Adds the function to a solution. */
    void addTo(double[] u, int at) {
        for (Cubic cubic : cubics) {
            cubic.expand(1, cubic.shown, u, at);
        }
    }

    @Override
    public void close() {
        for (Cubic cubic : cubics) {
            cubic.toSeries.close();
            cubic.fromSeries.close();
        }
    }

    /** The cubic along one axis. */
    private final class Cubic {
        final int axis;
        final WallPair walls;

        /** The smooth series are cubics, and the sharp ones vanish at the interior nodes. */
        final WallDuals duals;

        /** The first polynomials in the caller's form, as columns. */
        final AxisMatrix profiles;

        final Shape faces;
        final Shape planes;
        final TensorMap toSeries;
        final TensorMap fromSeries;
        final Edge[] edges;
        final double[] lacking;
        final double[] series;
        final double[] shown;
        final double[] image;
        boolean needed;

        Cubic(int axis, WalledAxis walled, List<Cubic> earlier) {
            this.axis = axis;
            walls = walled.walls;
            int n = walled.size();
            double[][] ends = {walled.stored.cardinal(false), walled.stored.cardinal(true)};
            duals = WallDuals.of(
                    walls.rows(n), walls.rows(CUBIC).transposed(), Dense.of(n, 2, (k, side) -> ends[side][k]));
            double[][] first = walled.fromSeries().columns(CUBIC, workload);
            profiles = AxisMatrix.of(n, CUBIC, (j, k) -> first[k][j]);
            faces = operator.shape.with(axis, 2);
            planes = operator.shape.with(axis, CUBIC);
            toSeries =
                    new TensorMap(faces, axis, other -> operator.axes.get(other).toSeries(), workload);
            fromSeries = new TensorMap(
                    planes, axis, other -> operator.axes.get(other).fromSeries(), workload);
            edges = earlier.stream().map(cubic -> new Edge(cubic, this)).toArray(Edge[]::new);
            lacking = new double[faces.size()];
            series = new double[planes.size()];
            shown = new double[planes.size()];
            image = new double[planes.size()];
        }

        void load(double @Nullable [] low, double @Nullable [] high) {
            needed = low != null || high != null;
            Arrays.fill(lacking, 0);
            if (needed) {
                loadSide(low, 0);
                loadSide(high, 1);
                toSeries.apply(lacking, 0, lacking, 0);
            }
        }

        /** Builds the cubic, and returns its largest coefficient. */
        double build() {
            for (Edge edge : edges) {
                needed |= edge.earlier.needed;
            }
            if (!needed) {
                return 0;
            }
            for (Edge edge : edges) {
                edge.subtractEarlier();
            }
            for (Edge edge : edges) {
                edge.reconcile();
            }
            Arrays.fill(series, 0);
            duals.smooth().addProduct(1, lacking, 0, series, 0, faces.outer(axis), faces.inner(axis));
            applyOperator();
            fromSeries.apply(series, 0, shown, 0);
            fromSeries.apply(image, 0, image, 0);
            return Matrices.largestMagnitude(series);
        }

        void expand(double factor, double[] terms, double[] field, int at) {
            if (needed) {
                profiles.addProduct(factor, terms, 0, field, at, planes.outer(axis), planes.inner(axis));
            }
        }

        private void loadSide(double @Nullable [] data, int side) {
            int inner = faces.inner(axis);
            for (int slab = 0; data != null && slab < faces.outer(axis); slab++) {
                System.arraycopy(data, slab * inner, lacking, (2 * slab + side) * inner, inner);
            }
        }

        private void applyOperator() {
            Vectors.scale(series.length, -operator.shift, series, image);
            for (int other = 0; other < operator.axes.size(); other++) {
                int outer = planes.outer(other);
                int inner = planes.inner(other);
                if (operator.axes.get(other) instanceof WalledAxis walled) {
                    System.arraycopy(series, 0, scratch, 0, series.length);
                    walled.differentiateTwice(scratch, outer, planes.extent(other), inner);
                    Vectors.addMultiple(series.length, operator.weights[other], scratch, image);
                } else {
                    stiffnesses[other].addProduct(operator.weights[other], series, 0, image, 0, outer, inner);
                }
            }
        }
    }

    /** The four edges where the walls of an earlier axis meet those of a later one. */
    private final class Edge {
        final Cubic earlier;
        final Cubic later;
        final AxisMatrix embedding;
        final Shape traces;
        final Shape corners;

        Edge(Cubic earlier, Cubic later) {
            this.earlier = earlier;
            this.later = later;
            embedding = AxisMatrix.identity(operator.shape.extent(earlier.axis), CUBIC);
            traces = earlier.planes.with(later.axis, 2);
            corners = later.faces.with(earlier.axis, 2);
        }

        /** Takes off what the earlier cubic already gives on the later walls. */
        void subtractEarlier() {
            if (earlier.needed) {
                Arrays.fill(scratch, 0, traces.size(), 0);
                later.duals
                        .functionals()
                        .addProduct(
                                1, earlier.series, 0, scratch, 0, traces.outer(later.axis), traces.inner(later.axis));
                embedding.addProduct(
                        -1, scratch, 0, later.lacking, 0, traces.outer(earlier.axis), traces.inner(earlier.axis));
            }
        }

        /** Makes what is lacking meet the earlier conditions with zero data, so that adding it does not spoil them. */
        void reconcile() {
            Arrays.fill(scratch, 0, corners.size(), 0);
            addTrace(earlier, 1, later);
            correct(earlier, -1, later);
        }

        /** Compares the conditions of each pair of walls applied to the data of the other. */
        void meetHalfway() {
            Arrays.fill(scratch, 0, corners.size(), 0);
            addTrace(earlier, 1, later);
            addTrace(later, -1, earlier);
            correct(earlier, -0.5, later);
            correct(later, 0.5, earlier);
            for (int i = 0; i < corners.size(); i++) {
                Robin first = earlier.walls.wall(corners.index(i, earlier.axis));
                Robin second = later.walls.wall(corners.index(i, later.axis));
                if (first.isDirichlet() && second.isDirichlet()) {
                    conflict = Math.max(conflict, Math.abs(scratch[i] / (first.value() * second.value())));
                }
                earlier.needed |= scratch[i] != 0;
            }
        }

        private void addTrace(Cubic along, double factor, Cubic owner) {
            along.duals
                    .functionals()
                    .addProduct(
                            factor, owner.lacking, 0, scratch, 0, corners.outer(along.axis), corners.inner(along.axis));
        }

        private void correct(Cubic along, double factor, Cubic owner) {
            along.duals
                    .sharp()
                    .addProduct(
                            factor, scratch, 0, owner.lacking, 0, corners.outer(along.axis), corners.inner(along.axis));
        }
    }
}

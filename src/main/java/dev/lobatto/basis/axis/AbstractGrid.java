package dev.lobatto.basis.axis;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The points and weights of a grid. A subclass adds the way to transform. */
abstract class AbstractGrid implements Grid {
    final int points;
    private final Supplier<double[]> nodes;
    private final @Nullable Supplier<double[]> weights;

    /** Creates a grid whose arrays are worked out when they are asked for; most uses need only its size. */
    AbstractGrid(int points, Supplier<double[]> nodes, @Nullable Supplier<double[]> weights) {
        this.points = points;
        this.nodes = nodes;
        this.weights = weights;
    }

    AbstractGrid(double[] nodes, double @Nullable [] weights) {
        this(nodes.length, () -> nodes, weights == null ? null : () -> weights);
    }

    /** Creates a grid with the points and weights of another. */
    AbstractGrid(Grid places) {
        this(places.size(), places::nodes, places::weights);
    }

    @Override
    public int size() {
        return points;
    }

    @Override
    public double[] nodes() {
        return nodes.get();
    }

    @Override
    public double[] weights() {
        return weights == null ? Grid.super.weights() : weights.get();
    }
}

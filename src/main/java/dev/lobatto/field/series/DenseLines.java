package dev.lobatto.field.series;

import dev.lobatto.basis.axis.AxisTransform;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.plan.crew.Crew;
import dev.lobatto.tensor.Shape;
import dev.lobatto.tensor.TileLoop;
import dev.lobatto.tensor.Workload;
import org.jspecify.annotations.Nullable;

/** The transform along one axis by the dense maps of its grid, each planned when it is first used. It may work in place. */
final class DenseLines implements AxisTransform {
    /** How often a job that was given vector code is taken to repeat a transform. */
    private static final double MANY_REPEATS = 1e6;

    private final Grid grid;
    private final Shape shape;
    private final Workload workload;
    private @Nullable TileLoop synthesis;
    private @Nullable TileLoop analysis;

    DenseLines(Grid grid, int outer, int inner, LineEngine engine) {
        this.grid = grid;
        shape = new Shape(new int[] {outer, grid.size(), inner});
        workload = new Workload(new Crew(1), engine, engine == LineEngine.JAVA_VECTOR ? MANY_REPEATS : 1);
    }

    @Override
    public void synthesize(double[] coefficients, int from, double[] values, int to) {
        synthesis = synthesis == null ? TileLoop.of(grid.denseMap(false), shape, 1, workload) : synthesis;
        synthesis.apply(coefficients, from, values, to);
    }

    @Override
    public void analyze(double[] values, int from, double[] coefficients, int to) {
        analysis = analysis == null ? TileLoop.of(grid.denseMap(true), shape, 1, workload) : analysis;
        analysis.apply(values, from, coefficients, to);
    }
}

package dev.lobatto.solve.tensor;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** The tensor product of one map for each axis. It needs no array but its output. */
public final class TensorMap implements AutoCloseable {
    private final int size;
    private final Pass[] passes;

    /** Plans the maps that {@code maps} gives for each axis but {@code skipped}, which may be -1. */
    public TensorMap(Shape shape, int skipped, IntFunction<LineMap> maps, Crew crew, Tuning tuning) {
        size = shape.size();
        List<Pass> planned = new ArrayList<>();
        for (int axis = 0; axis < shape.rank(); axis++) {
            LineMap map = axis == skipped ? new LineMap.Identity(shape.extent(axis)) : maps.apply(axis);
            if (!(map instanceof LineMap.Identity)) {
                planned.add(Pass.of(map, shape, axis, crew, tuning));
            }
        }
        passes = planned.toArray(new Pass[0]);
    }

    /** Applies the map. The output may be the input. */
    public void apply(double[] in, int inAt, double[] out, int outAt) {
        if (passes.length == 0) {
            System.arraycopy(in, inAt, out, outAt, size);
        }
        for (int i = 0; i < passes.length; i++) {
            passes[i].apply(i == 0 ? in : out, i == 0 ? inAt : outAt, out, outAt);
        }
    }

    @Override
    public void close() {
        for (Pass pass : passes) {
            pass.close();
        }
    }
}

package dev.lobatto.tensor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** The tensor product of one map for each axis. It needs no array but its output. */
public final class TensorMap implements TileKernel {
    /** With this many slabs to share out, the last two axes are done slab by slab, while each is in cache. */
    private static final int FEWEST_SLABS = 16;

    private final int size;
    private final TileLoop[] passes;

    /** Plans the maps that {@code maps} gives for each axis but {@code skipped}, which may be -1. */
    public TensorMap(Shape shape, int skipped, IntFunction<LineMap> maps, Workload workload) {
        size = shape.size();
        List<TileLoop> planned = new ArrayList<>();
        LineMap[] active = new LineMap[shape.rank()];
        Arrays.setAll(active, axis -> axis == skipped ? new LineMap.Identity(shape.extent(axis)) : maps.apply(axis));
        boolean bySlabs =
                shape.rank() == 3 && shape.extent(0) >= FEWEST_SLABS && changes(active[1]) && changes(active[2]);
        for (int axis = 0; axis < (bySlabs ? 1 : shape.rank()); axis++) {
            if (changes(active[axis])) {
                planned.add(TileLoop.of(active[axis], shape, axis, workload));
            }
        }
        if (bySlabs) {
            Shape slab = new Shape(new int[] {shape.extent(1), shape.extent(2)});
            Shape slabs = new Shape(new int[] {shape.extent(0), slab.size()});
            planned.add(new TileLoop(
                    slabs,
                    1,
                    1,
                    workload,
                    (one, each) -> new TensorMap(slab, -1, axis -> active[axis + 1], each.alone())));
        }
        passes = planned.toArray(new TileLoop[0]);
    }

    @Override
    public void apply(double[] in, int inAt, double[] out, int outAt) {
        if (passes.length == 0) {
            System.arraycopy(in, inAt, out, outAt, size);
        }
        for (int i = 0; i < passes.length; i++) {
            passes[i].apply(i == 0 ? in : out, i == 0 ? inAt : outAt, out, outAt);
        }
    }

    private static boolean changes(LineMap map) {
        return !(map instanceof LineMap.Identity);
    }

    @Override
    public void close() {
        for (TileLoop pass : passes) {
            pass.close();
        }
    }
}

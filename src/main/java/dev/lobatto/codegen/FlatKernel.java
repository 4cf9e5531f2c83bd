package dev.lobatto.codegen;

import dev.lobatto.simd.Lanes;
import org.jspecify.annotations.Nullable;

/** A kernel that is one generated loop: whole vectors first, then any remainder in scalars. */
final class FlatKernel implements Kernel {
    private static final int[] NO_TABLE = {};

    private final Routine body;
    private final Loop loop;
    private final int bodyMask;
    private @Nullable Routine tail;

    FlatKernel(Loop loop, Backend backend) {
        body = Routines.of(loop, backend);
        this.loop = loop;
        bodyMask = Routines.vectorises(backend, loop.lanes(), false) ? -Lanes.width() : -1;
    }

    private Routine tail() {
        if (tail == null) {
            tail = Routines.of(loop, Backend.SCALAR);
        }
        return tail;
    }

    @Override
    public void run(double[][] arrays, int[] offsets, double[] uniforms, int count) {
        int whole = count & bodyMask;
        body.run(arrays, offsets, uniforms, NO_TABLE, 0, whole);
        if (whole < count) {
            tail().run(arrays, offsets, uniforms, NO_TABLE, whole, count);
        }
    }

    @Override
    public void record(Script script, double[][] arrays, int[] offsets, double[] uniforms, int count) {
        int whole = count & bodyMask;
        script.add(body, arrays, offsets, uniforms, NO_TABLE, 0, whole);
        if (whole < count) {
            script.add(tail(), arrays, offsets, uniforms, NO_TABLE, whole, count);
        }
    }
}

package dev.lobatto.codegen;

import org.jspecify.annotations.Nullable;

/** A kernel that is one generated loop: whole vectors first, then any remainder in scalars. */
final class FlatKernel implements Kernel {
    private static final int[] NO_TABLE = {};

    private final Routine body;
    private final Loop loop;
    private final Backend backend;
    private final int bodyMask;
    private @Nullable Routine tail;

    FlatKernel(Loop pointwise, Backend backend) {
        this.loop = pointwise.in(backend.precision());
        this.backend = backend;
        body = Routines.of(loop, backend);
        bodyMask = Routines.vectorises(backend, loop.lanes(), false) ? -loop.width() : -1;
    }

    private Routine tail() {
        if (tail == null) {
            tail = Routines.of(loop, Backend.SCALAR);
        }
        return tail;
    }

    @Override
    public void run(Object[] arrays, int[] offsets, Object uniforms, int count) {
        int whole = count & bodyMask;
        body.run(arrays, offsets, uniforms, NO_TABLE, 0, whole);
        if (whole < count) {
            tail().run(arrays, offsets, uniforms, NO_TABLE, whole, count);
        }
    }

    @Override
    public Kernel inSingle() {
        return new FlatKernel(loop, backend.inSingle());
    }

    @Override
    public void recordBound(Script script, Object[] arrays, int[] offsets, Object uniforms, int count) {
        int whole = count & bodyMask;
        script.add(body, arrays, offsets, uniforms, NO_TABLE, 0, whole);
        if (whole < count) {
            script.add(tail(), arrays, offsets, uniforms, NO_TABLE, whole, count);
        }
    }
}

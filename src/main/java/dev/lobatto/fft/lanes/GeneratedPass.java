package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Routine;
import dev.lobatto.codegen.Script;

/** A generated loop with its constants and the table that moves its streams. */
record GeneratedPass(Routine routine, Object constants, int[] table, int count) implements Stage {
    @Override
    public void run(Bindings frame) {
        routine.run(frame.arrays, frame.offsets, constants, table, 0, count);
    }

    @Override
    public void record(Script script, Bindings frame) {
        script.add(routine, frame.arrays, frame.offsets, constants, table, 0, count);
    }
}

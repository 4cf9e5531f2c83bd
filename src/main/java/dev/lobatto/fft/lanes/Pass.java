package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Routine;

/** A generated loop with its constants and the table that moves its streams. */
final class Pass implements Stage {
    private final Routine routine;
    private final double[] constants;
    private final int[] table;
    private final int count;

    Pass(Routine routine, double[] constants, int[] table, int count) {
        this.routine = routine;
        this.constants = constants;
        this.table = table;
        this.count = count;
    }

    @Override
    public void run(Frame frame) {
        routine.run(frame.arrays, frame.offsets, constants, table, 0, count);
    }
}

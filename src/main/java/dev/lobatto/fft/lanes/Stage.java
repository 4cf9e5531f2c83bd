package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Script;

/** One step of a transform. */
interface Stage {
    void run(Bindings frame);

    /** Appends a run on a frame, with whatever is bound in it by then. */
    default void record(Script script, Bindings frame) {
        script.addBound(() -> run(frame));
    }
}

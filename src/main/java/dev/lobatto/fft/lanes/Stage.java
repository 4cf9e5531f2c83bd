package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Script;

/** One step of a transform. */
interface Stage {
    void run(Frame frame);

    /** Appends a run on a frame, with whatever is bound in it by then. */
    default void record(Script script, Frame frame) {
        script.add(() -> run(frame));
    }
}

package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Chain;

/** A generated loop with its constants and the table that moves its streams. */
record Pass(Chain.Link link) implements Stage {
    @Override
    public void run(Frame frame) {
        link.run(frame.arrays, frame.offsets);
    }
}

package dev.lobatto.fft.lanes;

/** One step of a transform. */
interface Stage {
    void run(Frame frame);
}

package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;

/**
 * What a {@link Program} works on: {@code lanes} lines side by side, between two ports.
 *
 * @param alone whether this is one contiguous line, which is to fill the lanes by itself if it can
 */
record LineBlock(int lanes, Port in, Port out, Backend backend, boolean alone) {
    LineBlock between(Port from, Port to) {
        return new LineBlock(lanes, from, to, backend, alone);
    }
}

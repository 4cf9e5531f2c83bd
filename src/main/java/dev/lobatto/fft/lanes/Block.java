package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;

/**
 * What a {@link Program} works on: {@code lanes} lines side by side, whose rows are {@code inStep} apart in the input
 * and {@code outStep} apart in the output.
 *
 * @param alone whether this is one contiguous line with too few neighbours to fill a vector; a step of 2 then means
 *     that the two parts of each number are adjacent
 */
record Block(int lanes, int inStep, int outStep, Backend backend, boolean alone) {
    Block withSteps(int in, int out) {
        return new Block(lanes, in, out, backend, alone);
    }
}

package dev.lobatto.codegen;

/** A generated loop. It has no state, so threads share it. */
public interface Routine {
    /**
     * Runs the iterations [from, to).
     *
     * @param arrays the array of each slot
     * @param offsets where each slot starts in its array
     * @param constants the uniforms of a pointwise loop, or the slot {@link PassBuilder#CONSTANTS} of a pass
     * @param table for a pass, the position of each stream in each iteration, as [iteration][stream]
     */
    void run(double[][] arrays, int[] offsets, double[] constants, int[] table, int from, int to);
}

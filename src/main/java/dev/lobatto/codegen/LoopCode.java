package dev.lobatto.codegen;

/** What generated classes extend. A class, since a call through an interface costs more. */
abstract class LoopCode {
    /** See {@link Routine#run}. */
    abstract void run(double[][] arrays, int[] offsets, double[] constants, int[] table, int from, int to);
}

package dev.lobatto.codegen;

/** What generated classes extend. A class, since a call through an interface costs more. */
abstract class LoopCode {
    /** See {@link Routine#run}. */
    abstract void run(Object[] arrays, int[] offsets, Object constants, int[] table, int from, int to);
}

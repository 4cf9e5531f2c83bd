package dev.lobatto.codegen;

/** A pointwise computation made by {@link KernelBuilder}. It allocates nothing and serves one thread at a time. */
public interface Kernel {
    /** Computes the elements {@code arrays[slot][offsets[slot] + i]} of the stored slots, for i in [0, count). */
    void run(double[][] arrays, int[] offsets, double[] uniforms, int count);

    /** Appends a run. The lists of arrays and offsets become the script's. */
    default void record(Script script, double[][] arrays, int[] offsets, double[] uniforms, int count) {
        script.add(() -> run(arrays, offsets, uniforms, count));
    }
}

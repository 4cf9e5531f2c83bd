package dev.lobatto.codegen;

/** A pointwise computation made by {@link KernelBuilder}. It allocates nothing and serves one thread at a time. */
public interface Kernel {
    /**
     * Computes the elements {@code arrays[slot][offsets[slot] + i]} of the stored slots, for i in [0, count). The arrays and
     * the uniforms have the {@link Backend#precision() precision} of the back end.
     */
    void run(Object[] arrays, int[] offsets, Object uniforms, int count);

    /** Returns the same computation on floats, which may be this very kernel. */
    Kernel inSingle();

    /** Appends a run on doubles, or on the floats that the script has for them. The two lists become the script's. */
    default void record(Script script, double[][] arrays, int[] offsets, double[] uniforms, int count) {
        Kernel kernel = script.isSingle() ? inSingle() : this;
        kernel.recordBound(script, script.operands(arrays), offsets, script.operand(uniforms), count);
    }

    /** Appends a run on these very arrays. */
    default void recordBound(Script script, Object[] arrays, int[] offsets, Object uniforms, int count) {
        script.addBound(() -> run(arrays, offsets, uniforms, count));
    }
}

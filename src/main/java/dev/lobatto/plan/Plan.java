package dev.lobatto.plan;

/**
 * Work that was prepared once and can be executed many times. Planning may be slow and allocates; executing is fast.
 *
 * <p>A plan never changes its inputs, and its results never alias its buffers. Executing a closed plan throws {@link
 * IllegalStateException}.
 */
public interface Plan extends AutoCloseable {
    /** Returns the choices that the planner made, for people to read. The wording may change between releases. */
    String describe();

    /** Returns whether several threads may execute this plan at once. If not, give each thread its own plan. */
    boolean isThreadSafe();

    /** Releases native memory and threads. Closing twice is harmless. */
    @Override
    void close();
}

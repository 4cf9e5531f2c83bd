package dev.lobatto.codegen;

/** How a kernel runs. Every choice gives the same bits. */
public enum Backend {
    /** Array loops over short blocks. No class is generated, which suits one-off or short work. */
    INTERPRETED,
    /** A generated scalar loop. */
    SCALAR,
    /** The same for a short while, in place of a vector loop. The launcher keeps the optimising compiler away from it. */
    STAND_IN,

    /**
     * A generated vector loop. Its scalar twin stands in until the JVM has compiled it (see {@link WarmUp}), and for
     * good without the vector module.
     */
    VECTOR,
    /** The vector loop from the first call, however slowly it runs before it is compiled. For checking it. */
    COLD_VECTOR;

    /** Returns whether this back end asks for vector instructions. */
    public boolean isVector() {
        return this == VECTOR || this == COLD_VECTOR;
    }
}

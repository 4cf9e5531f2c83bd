package dev.lobatto.codegen;

import dev.lobatto.simd.Precision;

/** How a kernel runs. All choices of one precision give the same bits. */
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
    COLD_VECTOR,
    /** {@link #VECTOR} on arrays of floats, of which a vector holds twice as many. */
    SINGLE,
    /** {@link #COLD_VECTOR} on arrays of floats. */
    COLD_SINGLE;

    /** Returns whether this back end asks for vector instructions. */
    public boolean isVector() {
        return this == VECTOR || this == COLD_VECTOR || precision() == Precision.SINGLE;
    }

    /** Returns the kind of arrays that its kernels take. */
    public Precision precision() {
        return this == SINGLE || this == COLD_SINGLE ? Precision.SINGLE : Precision.DOUBLE;
    }

    /** Returns the nearest back end that works on floats. */
    public Backend inSingle() {
        return this == COLD_VECTOR || this == COLD_SINGLE ? COLD_SINGLE : SINGLE;
    }
}

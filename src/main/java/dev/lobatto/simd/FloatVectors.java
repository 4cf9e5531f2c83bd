package dev.lobatto.simd;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShape;

/**
 * The classes of whole and half vectors of floats, to which generated code casts its values. With two species in one JVM
 * the compiler's profiles name both, and it boxes every vector whose class it has to guess. Only vector code loads this class.
 */
public final class FloatVectors {
    public static final Class<?> WHOLE = FloatVector.SPECIES_PREFERRED.vectorType();

    public static final Class<?> HALF = VectorShape.forBitSize(Lanes.width() * Float.SIZE)
            .withLanes(float.class)
            .vectorType();

    private FloatVectors() {}
}

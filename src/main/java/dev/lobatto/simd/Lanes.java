package dev.lobatto.simd;

import java.util.concurrent.atomic.AtomicBoolean;
import jdk.incubator.vector.VectorShape;
import org.jspecify.annotations.Nullable;

/**
 * The one vector width of this JVM. Every vector kernel uses the preferred species: a wider one is emulated, and a
 * second one makes the compiler box vectors. This class is safe to use without the vector module.
 */
public final class Lanes {
    /**
     * The first index of a {@code double[]} that lies on a cache line when the JVM runs with {@code
     * -XX:ObjectAlignmentInBytes=64}. Hot buffers start there; under other flags that is harmless.
     */
    public static final int ALIGNED_START = 6;

    private static final String MODULE = "jdk.incubator.vector";
    private static final String LOAD_LATE = "lobatto.load.vectors";
    private static final boolean PRESENT = isReadable();
    private static final AtomicBoolean WARNED = new AtomicBoolean();

    private Lanes() {}

    /** Returns whether vector code can run. Ask only when a vector path is wanted: the first refusal is logged. */
    public static boolean available() {
        if (!PRESENT && !WARNED.getAndSet(true)) {
            System.getLogger("dev.lobatto")
                    .log(
                            System.Logger.Level.WARNING,
                            "Lobatto is running scalar code; start the JVM with --add-modules=jdk.incubator.vector"
                                    + " for its full speed");
        }
        return PRESENT;
    }

    /** Returns the number of doubles in a vector, or 1 without the vector module. */
    public static int width() {
        return PRESENT ? Preferred.WIDTH : 1;
    }

    /** Returns whether vectors are those of AVX-512: 32 registers of eight doubles, with permutations of two at once. */
    public static boolean hasWideRegisters() {
        return width() >= 8;
    }

    public static String describe() {
        return PRESENT
                ? width() + " lanes (" + width() * Double.SIZE + "-bit vectors)"
                : "1 lane (the module " + MODULE + " is absent)";
    }

    private static boolean isReadable() {
        Module vector = ModuleLayer.boot().findModule(MODULE).orElseGet(Lanes::loadLate);
        return vector != null && Lanes.class.getModule().canRead(vector);
    }

    /**
     * A JVM that starts with an incubator module cannot use classes that were linked ahead of time. So the launcher
     * leaves the module out, and has it loaded when it is wanted, in the way that the JVM loads one for an agent.
     */
    private static @Nullable Module loadLate() {
        if (!Boolean.getBoolean(LOAD_LATE)) {
            return null;
        }
        try {
            return (Module) Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, MODULE);
        } catch (ReflectiveOperationException absent) {
            return null;
        }
    }

    /** Holds the only reference to the Vector API, so that it is resolved only where the module is present. */
    private static final class Preferred {
        // The shape is much cheaper to initialise than a species.
        static final int WIDTH = VectorShape.preferredShape().vectorBitSize() / Double.SIZE;
    }
}

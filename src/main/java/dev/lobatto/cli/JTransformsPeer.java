package dev.lobatto.cli;

import dev.lobatto.fft.Transform;
import dev.lobatto.fft.TransformKind;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** JTransforms as a contender of {@link BenchCommand}. Lobatto does not depend on it, so it is found by name. */
final class JTransformsPeer {
    private JTransformsPeer() {}

    /** Returns whether the library is on the class path, having set it to one thread. */
    static boolean load() {
        try {
            Class.forName("org.jtransforms.fft.DoubleFFT_1D");
            Class.forName("pl.edu.icm.jlargearrays.ConcurrencyUtils")
                    .getMethod("setNumberOfThreads", int.class)
                    .invoke(null, 1);
            return true;
        } catch (ReflectiveOperationException | LinkageError absent) {
            return false;
        }
    }

    /**
     * Returns one member's forward transform, unless the library refuses the shape. It works in place on zeros, which
     * take as long as any numbers and spare it a copy of its input.
     */
    static Optional<Runnable> of(Transform transform) {
        int[] shape = transform.shape();
        TransformKind kind = transform.kind();
        String family = kind == TransformKind.COSINE_II
                ? "dct.DoubleDCT_"
                : kind == TransformKind.SINE_II ? "dst.DoubleDST_" : "fft.DoubleFFT_";
        // Over several axes it has the half spectrum for powers of two only.
        boolean halves = shape.length == 1 || Arrays.stream(shape).allMatch(n -> Integer.bitCount(n) == 1);
        String method = switch (kind) {
            case COMPLEX -> "complexForward";
            case REAL -> halves ? "realForward" : "realForwardFull";
            default -> "forward";
        };
        double[] data = new double[2 * (transform.inputLength() / transform.members())];
        Object[] arguments = method.equals("forward") ? new Object[] {data, false} : new Object[] {data};
        List<Class<?>> parameters =
                arguments.length == 2 ? List.of(double[].class, boolean.class) : List.of(double[].class);
        try {
            Class<?> type = Class.forName("org.jtransforms." + family + shape.length + "D");
            Object plan = type.getConstructor(
                            Collections.nCopies(shape.length, long.class).toArray(Class<?>[]::new))
                    .newInstance(Arrays.stream(shape).asLongStream().boxed().toArray());
            MethodHandle forward = MethodHandles.publicLookup()
                    .findVirtual(type, method, MethodType.methodType(void.class, parameters))
                    .bindTo(plan);
            return Optional.of(MethodHandleProxies.asInterfaceInstance(
                    Runnable.class, MethodHandles.insertArguments(forward, 0, arguments)));
        } catch (ReflectiveOperationException refused) {
            return Optional.empty();
        }
    }
}

package dev.lobatto.codegen;

import dev.lobatto.simd.Precision;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * The arrays of floats on which a {@link Script} works in place of the arrays of doubles that it was recorded with. The
 * doubles are left alone by its runs, and are read only by {@link #load}.
 */
public final class Shadows {
    private final IdentityHashMap<double[], Object> floats = new IdentityHashMap<>();
    private final List<double[]> originals = new ArrayList<>();
    private final List<Runnable> preparations = new ArrayList<>();
    private boolean bypassed;

    /** Returns the floats that stand for an array. */
    public Object of(double[] array) {
        Object shadow = floats.get(array);
        if (shadow == null) {
            shadow = Precision.SINGLE.newArray(array.length);
            floats.put(array, shadow);
            originals.add(array);
        }
        return shadow;
    }

    /** Returns whether some step works on the doubles themselves, so that the script must not be run. */
    public boolean areBypassed() {
        return bypassed;
    }

    /** Rounds every array into its shadow. Allocates nothing. */
    public void load() {
        for (int index = 0; index < preparations.size(); index++) {
            preparations.get(index).run();
        }
        for (int index = 0; index < originals.size(); index++) {
            double[] array = originals.get(index);
            Precision.copy(array, 0, of(array), 0, array.length);
        }
    }

    void bypass() {
        bypassed = true;
    }

    void prepare(Runnable preparation) {
        preparations.add(preparation);
    }
}

package dev.lobatto.discrete.space;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.Kernel;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.codegen.Script;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * A kernel that runs once over the modes, on planes of the vectors that it is given and on tables that it keeps. It is
 * described first, then {@link #finish finished}, then run.
 */
public final class PlaneKernel {
    /** Stands for a sum with no terms yet. */
    public static final int NOTHING = -1;

    private static final int TABLE = -1;

    /** The places that one slot reaches by displacement. */
    private static final int NEAR = 1 << 15;

    /** A kernel of more operations would be split into too many classes to repay generating them. */
    private static final int LARGEST_COMPILED = 6000;

    private final Discretization on;
    private final KernelBuilder builder;
    private final IdentityHashMap<double[], Integer> tables = new IdentityHashMap<>();
    private final Map<Long, Integer> bases = new HashMap<>();
    private final List<double[]> slotArrays = new ArrayList<>();
    private final List<int[]> slotPlaces = new ArrayList<>();
    private final List<int[]> stores = new ArrayList<>();

    public PlaneKernel(Discretization on) {
        this.on = on;
        this.builder = new KernelBuilder(on.lanes());
    }

    /** Returns a table of zeros with an entry for each mode and lane, from {@link Layout#START}. */
    public static double[] newTable(Discretization on) {
        return new double[Layout.START + on.domain().modes(on.domain().all()) * on.lanes()];
    }

    public KernelBuilder builder() {
        return builder;
    }

    /** Returns the plane that begins at a place in one of the vectors. */
    public int load(int vector, int place) {
        return builder.load(slotOf(vector, place), displacement(place));
    }

    /** Returns the entry of a table. */
    public int table(double[] table) {
        return tables.computeIfAbsent(table, key -> builder.load(slot(table, TABLE, Layout.START)));
    }

    /** Returns sum + a b, where the sum may be {@link #NOTHING}. */
    public int addProduct(int sum, int a, int b) {
        return sum == NOTHING ? builder.multiply(a, b) : builder.fma(a, b, sum);
    }

    /** Stores a plane, after every load; {@link #NOTHING} stores zero. */
    public void store(int vector, int place, int value) {
        stores.add(new int[] {vector, place, value == NOTHING ? builder.constant(0) : value});
    }

    /** Planes that lie near each other in a vector share a slot, which makes the kernel quicker to enter. */
    private int slotOf(int vector, int place) {
        int base = place - displacement(place);
        return bases.computeIfAbsent((long) vector << Integer.SIZE | base, key -> slot(new double[0], vector, base));
    }

    private int displacement(int place) {
        return on.route().backend().isVector() ? place % NEAR : 0;
    }

    private int slot(double[] array, int vector, int place) {
        slotArrays.add(array);
        slotPlaces.add(new int[] {vector, place});
        return slotArrays.size() - 1;
    }

    public Compiled finish() {
        for (int[] store : stores) {
            builder.store(slotOf(store[0], store[1]), displacement(store[1]), store[2]);
        }
        int[] vectors = new int[slotPlaces.size()];
        int[] offsets = new int[slotPlaces.size()];
        for (int slot = 0; slot < vectors.length; slot++) {
            vectors[slot] = slotPlaces.get(slot)[0];
            offsets[slot] = slotPlaces.get(slot)[1];
        }
        int count = on.domain().modes(on.domain().all()) * on.lanes();
        Backend backend = builder.inlineSize() > LARGEST_COMPILED
                ? Backend.INTERPRETED
                : on.route().backend();
        return new Compiled(
                builder.build(backend, on.crew()), slotArrays.toArray(double[][]::new), vectors, offsets, count);
    }

    /** A finished kernel. */
    public record Compiled(Kernel kernel, double[][] arrays, int[] vectors, int[] offsets, int count) {
        /** Runs on the given vectors. Allocates nothing. */
        public void run(double[][] given, double[] uniforms) {
            bind(given);
            kernel.run(arrays, offsets, uniforms, count);
        }

        /** Appends a run on the given vectors. */
        public void record(Script script, double[][] given, double[] uniforms) {
            bind(given);
            kernel.record(script, arrays.clone(), offsets, uniforms, count);
        }

        private void bind(double[][] given) {
            for (int slot = 0; slot < vectors.length; slot++) {
                if (vectors[slot] != TABLE) {
                    arrays[slot] = given[vectors[slot]];
                }
            }
        }
    }
}

package dev.lobatto.codegen;

import dev.lobatto.plan.crew.Crew;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/**
 * Describes a pointwise computation on element i of several arrays. Each method returns a handle to its value. Equal
 * subexpressions are shared and unused ones dropped, but arithmetic is never rearranged, so every {@link Backend} gives
 * the same bits.
 */
public final class KernelBuilder extends GraphBuilder {
    private final int lanes;
    private final List<Object> functions = new ArrayList<>();
    private int slotCount;

    /**
     * Starts a kernel.
     *
     * @param lanes 1, or the vector width of either precision if each lane has its own uniforms; the count of a run is a multiple of it
     */
    public KernelBuilder(int lanes) {
        if (lanes < 1 || Integer.bitCount(lanes) != 1 || lanes > BlockedKernel.BLOCK) {
            throw new IllegalArgumentException("lanes must be 1 or the vector width, not " + lanes);
        }
        this.lanes = lanes;
    }

    /** Returns {@code arrays[slot][offsets[slot] + i]}, as it was before any store. */
    public int load(int slot) {
        return load(slot, 0);
    }

    /** Returns {@code arrays[slot][offsets[slot] + displacement + i]}. Fewer slots make a short run cheaper. */
    public int load(int slot, int displacement) {
        return graph.add(Operation.LOAD, claim(slot), displacement, 0);
    }

    /** Returns {@code uniforms[index * lanes + i % lanes]}. */
    public int uniform(int index) {
        return graph.add(Operation.UNIFORM, Objects.checkIndex(index, Integer.MAX_VALUE), 0, 0);
    }

    /** Returns f(a), by a scalar call on every back end. Calls are shared if they name the same function object. */
    public int apply(DoubleUnaryOperator f, int a) {
        return graph.add(Operation.UNARY_CALL, a, 0, register(f));
    }

    /** Returns f(a, b), by a scalar call on every back end. */
    public int apply(DoubleBinaryOperator f, int a, int b) {
        return graph.add(Operation.BINARY_CALL, a, b, register(f));
    }

    /** Sets {@code arrays[slot][offsets[slot] + i]}. It may alias element i of an input. */
    public void store(int slot, int value) {
        store(slot, 0, value);
    }

    /** Sets {@code arrays[slot][offsets[slot] + displacement + i]}. */
    public void store(int slot, int displacement, int value) {
        graph.store(claim(slot), displacement, value);
    }

    /** Returns a new kernel. Kernels of the same structure share their code, so each thread can have its own cheaply. */
    public Kernel build(Backend backend) {
        Graph live = graph.pruned();
        boolean flat = backend != Backend.INTERPRETED && inlineSize() <= KernelSplitter.LOOP_LIMIT;
        return flat
                ? new FlatKernel(Loop.pointwise(live, slotCount, lanes), backend)
                : new KernelSplitter(live, slotCount, lanes, functions, backend).split();
    }

    /** Returns a kernel that shares its longer runs out among a crew. */
    public Kernel build(Backend backend, Crew crew) {
        if (crew.size() == 1) {
            return build(backend);
        }
        Kernel[] kernels = new Kernel[crew.size()];
        Arrays.setAll(kernels, worker -> build(backend));
        return new SharedKernel(kernels, slotCount, graph.nodes.size(), crew);
    }

    /** Returns the operations for one element, or {@link Integer#MAX_VALUE} if a function is called. */
    public int inlineSize() {
        Graph live = graph.pruned();
        for (Node node : live.nodes) {
            if (node.operation().isCall()) {
                return Integer.MAX_VALUE;
            }
        }
        return live.nodes.size() + live.stores.size();
    }

    /** Returns the period of the uniforms. */
    public int lanes() {
        return lanes;
    }

    private int claim(int slot) {
        slotCount = Math.max(slotCount, Objects.checkIndex(slot, Integer.MAX_VALUE) + 1);
        return slot;
    }

    private int register(Object function) {
        if (!functions.contains(function)) {
            functions.add(function);
        }
        return functions.indexOf(function);
    }
}

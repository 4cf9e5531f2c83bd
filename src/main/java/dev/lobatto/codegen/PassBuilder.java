package dev.lobatto.codegen;

import java.util.ArrayList;
import java.util.List;

/**
 * Describes a pass: a loop whose iterations each work on a few rows of {@code lanes} adjacent elements, such as the
 * butterflies of a transform. Rows lie at constant, non-negative displacements from streams, and a table given at run
 * time moves the streams. An iteration makes its loads before its stores.
 */
public final class PassBuilder extends GraphBuilder {
    /** The slot of the constants that are given to {@link Routine#run}. */
    public static final int CONSTANTS = -1;

    private final int lanes;
    private final List<Integer> slots = new ArrayList<>();
    private final List<List<Integer>> patterns = new ArrayList<>();

    public PassBuilder(int lanes) {
        this.lanes = lanes;
    }

    public int lanes() {
        return lanes;
    }

    /** Opens a stream through a slot. Streams are numbered from 0, and each has a column in the table. */
    public int stream(int slot) {
        slots.add(slot);
        return slots.size() - 1;
    }

    /** Returns the row at a displacement from a stream. */
    public int load(int stream, int displacement) {
        return graph.add(Operation.LOAD, stream, displacement, 0);
    }

    /** Returns one element in every lane. */
    public int broadcast(int stream, int displacement) {
        return graph.add(Operation.BROADCAST, stream, displacement, 0);
    }

    public void store(int stream, int displacement, int value) {
        graph.store(stream, displacement, value);
    }

    /** Returns -a, at no cost where a is a difference. The sign of a zero is then not that of {@link #negate}. */
    public int opposite(int a) {
        Node node = graph.nodes().get(a);
        return node.operation() == Operation.SUBTRACT ? subtract(node.b(), node.a()) : negate(a);
    }

    /** Returns the row whose lane l is element {@code pattern[l]} of the rows a and b laid end to end. */
    public int shuffle(int a, int b, int[] pattern) {
        if (lanes == 1) {
            return pattern[0] == 0 ? a : b;
        }
        List<Integer> sources = new ArrayList<>();
        for (int source : pattern) {
            sources.add(source);
        }
        if (!patterns.contains(sources)) {
            patterns.add(sources);
        }
        return graph.add(Operation.SHUFFLE, a, b, patterns.indexOf(sources));
    }

    /** Returns the loop. It is vector code if the back end asks for that and the rows are as wide as a vector. */
    public Routine build(Backend backend) {
        Graph live = graph.pruned();
        Loop loop = new Loop(live.nodes(), live.stores(), List.copyOf(slots), List.copyOf(patterns), lanes, true);
        return Routines.of(loop, backend);
    }
}

package dev.lobatto.codegen;

import java.util.ArrayList;
import java.util.List;

/**
 * Describes a pass: a loop whose iterations each work on a few rows of {@code lanes} adjacent elements, such as the
 * butterflies of a transform. Rows lie at constant displacements from streams, and a table given at run time moves the
 * streams. An iteration makes all its loads before its stores.
 *
 * <p>Unlike {@link KernelBuilder} this simplifies linear arithmetic: terms that are {@link #ZERO} vanish, and signs are
 * carried in the handles and folded into the next operation. The back ends still give the same bits.
 */
public final class PassBuilder {
    /** The slot of the constants that are given to {@link Routine#run}. */
    public static final int CONSTANTS = -1;

    /** The handle of the value zero. The negative of any handle stands for the negative of its value. */
    public static final int ZERO = 0;

    private final int lanes;
    private final Graph graph = new Graph();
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
        return node(Operation.LOAD, stream, displacement, 0);
    }

    /** Returns one element in every lane. */
    public int broadcast(int stream, int displacement) {
        return node(Operation.BROADCAST, stream, displacement, 0);
    }

    public void store(int stream, int displacement, int value) {
        graph.store(stream, displacement, plain(value));
    }

    public int constant(double value) {
        return value == 0 ? ZERO : (value < 0 ? -1 : 1) * (graph.add(Node.constant(Math.abs(value))) + 1);
    }

    public int add(int a, int b) {
        if (a == ZERO || b == ZERO || a == -b) {
            return a + b;
        }
        if ((a > 0) == (b > 0)) {
            return Integer.signum(a) * node(Operation.ADD, number(a), number(b), 0);
        }
        return node(Operation.SUBTRACT, number(Math.max(a, b)), number(Math.min(a, b)), 0);
    }

    public int subtract(int a, int b) {
        return add(a, -b);
    }

    public int multiply(int a, int b) {
        if (a == ZERO || b == ZERO) {
            return ZERO;
        }
        int sign = Integer.signum(a) * Integer.signum(b);
        if (isOne(a) || isOne(b)) {
            return sign * Math.abs(isOne(a) ? b : a);
        }
        return sign * node(Operation.MULTIPLY, number(a), number(b), 0);
    }

    /** Returns a b + c. A sign that cannot be carried is applied to a, so a should be a constant or a broadcast. */
    public int fma(int a, int b, int c) {
        if (a == ZERO || b == ZERO || c == ZERO || isOne(a) || isOne(b)) {
            return add(multiply(a, b), c);
        }
        int sign = Integer.signum(c);
        int factor = a * Integer.signum(b) * sign;
        return sign * node(Operation.FMA, plain(factor), number(b), number(c));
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
        return node(Operation.SHUFFLE, plain(a), plain(b), patterns.indexOf(sources));
    }

    /** Returns the loop. It is vector code if the back end asks for that and the rows are as wide as a vector. */
    public Routine build(Backend backend) {
        Graph live = graph.pruned();
        Loop loop = new Loop(live.nodes(), live.stores(), List.copyOf(slots), List.copyOf(patterns), lanes, true);
        return Routines.of(loop, backend);
    }

    private boolean isOne(int handle) {
        Node node = graph.nodes().get(number(handle));
        return node.operation() == Operation.CONSTANT && node.value() == 1;
    }

    private int node(Operation operation, int a, int b, int c) {
        return graph.add(operation, a, b, c) + 1;
    }

    private static int number(int handle) {
        return Math.abs(handle) - 1;
    }

    /** Returns the node that holds the value of a handle, sign included. */
    private int plain(int handle) {
        if (handle == ZERO) {
            return graph.add(Node.constant(0));
        }
        if (handle > 0) {
            return number(handle);
        }
        Node node = graph.nodes().get(number(handle));
        return switch (node.operation()) {
            case CONSTANT -> graph.add(Node.constant(-node.value()));
            case SUBTRACT -> graph.add(Operation.SUBTRACT, node.b(), node.a(), 0);
            default -> graph.add(Operation.NEGATE, number(handle), 0, 0);
        };
    }
}

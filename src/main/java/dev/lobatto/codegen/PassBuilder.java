package dev.lobatto.codegen;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * Describes a pass: a loop whose iterations each work on a few rows of {@code lanes} elements, such as the butterflies
 * of a transform. Rows lie at constant, non-negative displacements from streams. A lane may overwrite what it has loaded,
 * but not what another lane or iteration loads.
 *
 * <p>A table given at run time places the streams, from the offsets of their slots. It holds the first position of
 * every stream, and then for each iteration the position of each stream that is {@link #TABLED}.
 */
public final class PassBuilder extends GraphBuilder {
    /** The slot of the constants that are given to {@link Routine#run}. */
    public static final int CONSTANTS = -1;

    /** The step of a stream that moves unevenly. Its bounds are checked in every iteration, not once before the loop. */
    public static final int TABLED = Integer.MIN_VALUE;

    private final int lanes;
    private final List<Stream> streams = new ArrayList<>();

    public PassBuilder(int lanes) {
        this.lanes = lanes;
    }

    public int lanes() {
        return lanes;
    }

    /**
     * Opens a stream through a slot. Streams are numbered from 0.
     *
     * @param laneStep the distance between the lanes of a row: 1, 2, -1, -2 or at least {@code lanes}. Rows that interleave
     *     must be stored together: 2 or {@code lanes} of them, from a displacement that is a multiple of their number.
     */
    public int stream(int slot, int laneStep) {
        streams.add(new Stream(slot, lanes == 1 ? 1 : laneStep, TABLED));
        return streams.size() - 1;
    }

    /** Makes a stream move by a fixed step in each iteration. */
    public void advance(int stream, int step) {
        Stream old = streams.get(stream);
        streams.set(stream, new Stream(old.slot(), old.laneStep(), step));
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

    /**
     * Returns the sum of a b over all iterations. A pass with sums stores nothing else, and stores them after its last
     * iteration, through streams that do not move.
     */
    public int sumOfProducts(int a, int b) {
        return graph.add(Operation.SUM, a, b, 0);
    }

    /** Returns -a, at no cost where a is a difference. The sign of a zero is then not that of {@link #negate}. */
    public int opposite(int a) {
        Node node = graph.nodes.get(a);
        return node.operation() == Operation.SUBTRACT ? subtract(node.b(), node.a()) : negate(a);
    }

    /**
     * Computes a pointwise kernel on one row. The kernel must call no function.
     *
     * @param loads the row of each slot that the kernel loads
     * @param uniforms a stream that rests on the kernel's uniforms
     * @return the row of each slot that the kernel stores
     */
    public Map<Integer, Integer> inline(KernelBuilder kernel, IntUnaryOperator loads, int uniforms) {
        Graph live = kernel.graph.pruned();
        int[] numbers = new int[live.nodes.size()];
        for (int number = 0; number < numbers.length; number++) {
            Node node = live.nodes.get(number);
            numbers[number] = switch (node.operation()) {
                case LOAD -> loads.applyAsInt(node.a());
                case UNIFORM -> kernel.lanes() == 1 ? broadcast(uniforms, node.a()) : load(uniforms, node.a() * lanes);
                default -> graph.add(node.renumbered(numbers));
            };
        }
        Map<Integer, Integer> stored = new HashMap<>();
        for (Store store : live.stores) {
            stored.put(store.stream(), numbers[store.value()]);
        }
        return stored;
    }

    /** A row as a constant times another row. */
    public record Multiple(double factor, int row) {}

    /** Splits off the constant by which a row was last multiplied, which a linear map can apply for nothing. */
    public Multiple asMultiple(int row) {
        Node node = graph.nodes.get(row);
        if (node.operation() == Operation.NEGATE) {
            return new Multiple(-1, node.a());
        }
        for (int position = 0; position < 2 && node.operation() == Operation.MULTIPLY; position++) {
            Node operand = graph.nodes.get(node.operand(position));
            if (operand.operation() == Operation.CONSTANT) {
                return new Multiple(operand.value(), node.operand(1 - position));
            }
        }
        return new Multiple(1, row);
    }

    /** Returns the loop. It is vector code if the back end asks for that and the rows are as wide as a vector. */
    public Routine build(Backend backend) {
        return build(backend, Schedule.OPEN);
    }

    /** Returns the loop for one table, which must always run with it, over all of its {@code count} iterations. */
    public Routine build(Backend backend, int[] table, int count) {
        boolean vector = Routines.vectorises(backend, lanes, true);
        return build(backend, vector ? Schedule.of(count, table, streams) : Schedule.OPEN);
    }

    private Routine build(Backend backend, Schedule schedule) {
        Graph live = graph.pruned();
        return Routines.of(
                new Loop(
                        live.nodes,
                        live.stores,
                        List.copyOf(streams),
                        List.of(),
                        lanes,
                        true,
                        schedule,
                        backend.precision()),
                backend);
    }
}

package dev.lobatto.codegen;

import dev.lobatto.simd.Precision;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * All that decides the code of a {@link Routine}. An iteration makes its loads before its stores. In a pointwise loop
 * every stream is at {@code offset + i} for the element i; {@link PassBuilder} says where it is in a pass.
 *
 * @param patterns for each shuffle, the source of each lane in the two operands laid end to end
 * @param lanes the period of the uniforms of a pointwise loop, or the elements in one row of a pass
 */
record Loop(
        List<Node> nodes,
        List<Store> stores,
        List<Stream> streams,
        List<List<Integer>> patterns,
        int lanes,
        boolean isPass,
        Schedule schedule,
        Precision precision) {

    static Loop pointwise(Graph graph, int slotCount, int lanes) {
        List<Stream> streams = new ArrayList<>();
        for (int slot = 0; slot < slotCount; slot++) {
            streams.add(new Stream(slot, 1, 1));
        }
        return new Loop(
                List.copyOf(graph.nodes),
                List.copyOf(graph.stores),
                streams,
                List.of(),
                lanes,
                false,
                Schedule.OPEN,
                Precision.DOUBLE);
    }

    Loop in(Precision other) {
        return new Loop(nodes, stores, streams, patterns, lanes, isPass, schedule, other);
    }

    /** Returns the elements in a vector of its vector code. */
    int width() {
        return lanes == 1 ? precision.width() : Math.min(lanes, precision.width());
    }

    /** Returns the number of operations in one iteration. */
    int size() {
        return nodes.size() + stores.size();
    }

    /** Returns whether the loop stores sums over its iterations. */
    boolean sums() {
        return !stores.isEmpty() && nodes.get(stores.getFirst().value()).operation() == Operation.SUM;
    }

    boolean[] usedStreams() {
        boolean[] used = new boolean[streams.size()];
        for (Node node : nodes) {
            if (node.operation() == Operation.LOAD || node.operation() == Operation.BROADCAST) {
                used[node.a()] = true;
            }
        }
        for (Store store : stores) {
            used[store.stream()] = true;
        }
        return used;
    }

    /** Returns the farthest that a row starts from the position of its stream, or from the first uniform. */
    int reach() {
        int reach = 0;
        for (Node node : nodes) {
            if (node.operation() == Operation.LOAD || node.operation() == Operation.BROADCAST) {
                reach = Math.max(reach, node.b());
            } else if (node.operation() == Operation.UNIFORM) {
                reach = Math.max(reach, node.a() * lanes);
            }
        }
        for (Store store : stores) {
            reach = Math.max(reach, store.displacement());
        }
        return reach;
    }

    /** Returns a compact value that is equal for loops with the same code on the given back end. */
    @SuppressWarnings("EnumOrdinal") // A key never leaves this JVM.
    IntBuffer key(Backend backend) {
        Schedule fixed = backend.isVector() ? schedule : Schedule.OPEN;
        IntBuffer key = IntBuffer.allocate(
                8 + 4 * size() + 3 * streams.size() + fixed.table().size());
        key.put(fixed.count()).put(fixed.table().size()).put(fixed.tableArray());
        key.put(backend.ordinal()).put(precision.ordinal()).put(lanes).put(isPass ? 1 : 0);
        key.put(nodes.size()).put(stores.size());
        for (Node node : nodes) {
            key.put(node.operation().ordinal()).put(node.a()).put(node.b()).put(node.c());
        }
        for (Store store : stores) {
            key.put(store.stream()).put(store.displacement()).put(store.value());
        }
        for (Stream stream : streams) {
            key.put(stream.slot()).put(stream.laneStep()).put(stream.step());
        }
        return key.flip();
    }
}

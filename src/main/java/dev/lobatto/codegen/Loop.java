package dev.lobatto.codegen;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * All that decides the code of a {@link Routine}. An iteration makes all its loads before any of its stores.
 *
 * <p>A stream is a position that moves through the array of one slot. In a pointwise loop it is at {@code offset + i},
 * for the element i. In a pass it is at {@code offset + table[i * streams + stream]}, for the iteration i, which covers
 * {@code lanes} adjacent elements.
 *
 * @param slots the slot of each stream
 * @param patterns for each shuffle, the source of each lane in the two operands laid end to end
 * @param lanes the period of the uniforms of a pointwise loop, or the elements in one iteration of a pass
 */
record Loop(
        List<Node> nodes,
        List<Store> stores,
        List<Integer> slots,
        List<List<Integer>> patterns,
        int lanes,
        boolean isPass) {

    static Loop pointwise(Graph graph, int slotCount, int lanes) {
        List<Integer> slots = new ArrayList<>();
        for (int slot = 0; slot < slotCount; slot++) {
            slots.add(slot);
        }
        return new Loop(graph.nodes(), graph.stores(), slots, List.of(), lanes, false);
    }

    /** Returns the number of operations in one iteration. */
    int size() {
        return nodes.size() + stores.size();
    }

    /** Returns which streams are read or written. */
    boolean[] usedStreams() {
        boolean[] used = new boolean[slots.size()];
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

    /** Returns the farthest that an access lies from the position of its stream, or from the first uniform. */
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

    /** Returns the same pass with each lane written out, so that shuffles become a choice of operands. */
    Loop unrolled() {
        Graph graph = new Graph();
        int[][] numbers = new int[lanes][nodes.size()];
        for (int number = 0; number < nodes.size(); number++) {
            Node node = nodes.get(number);
            for (int lane = 0; lane < lanes; lane++) {
                numbers[lane][number] = switch (node.operation()) {
                    case LOAD -> graph.add(Operation.LOAD, node.a(), node.b() + lane, 0);
                    case SHUFFLE -> {
                        int source = patterns.get(node.c()).get(lane);
                        yield numbers[source % lanes][node.operand(source / lanes)];
                    }
                    default -> graph.add(node.renumbered(numbers[lane]));
                };
            }
        }
        for (Store store : stores) {
            for (int lane = 0; lane < lanes; lane++) {
                graph.store(store.stream(), store.displacement() + lane, numbers[lane][store.value()]);
            }
        }
        return new Loop(graph.nodes(), graph.stores(), slots, List.of(), 1, true);
    }

    /** Returns a compact value that is equal for loops with the same code on the given back end. */
    @SuppressWarnings("EnumOrdinal") // A key never leaves this JVM.
    IntBuffer key(Backend backend) {
        IntBuffer key = IntBuffer.allocate(6 + 4 * size() + slots.size() + patterns.size() * lanes);
        key.put(backend.ordinal()).put(lanes).put(isPass ? 1 : 0);
        key.put(nodes.size()).put(stores.size()).put(slots.size());
        for (Node node : nodes) {
            key.put(node.operation().ordinal()).put(node.a()).put(node.b()).put(node.c());
        }
        for (Store store : stores) {
            key.put(store.stream()).put(store.displacement()).put(store.value());
        }
        for (int slot : slots) {
            key.put(slot);
        }
        for (List<Integer> pattern : patterns) {
            for (int source : pattern) {
                key.put(source);
            }
        }
        return key.flip();
    }
}

package dev.lobatto.codegen;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Straight-line arithmetic in which equal nodes are shared. Operands always precede the nodes that use them. */
final class Graph {
    final List<Node> nodes = new ArrayList<>();
    final List<Store> stores = new ArrayList<>();
    private final Map<Node, Integer> numbers = new HashMap<>();

    int add(Operation operation, int a, int b, int c) {
        boolean commutes = operation == Operation.ADD || operation == Operation.MULTIPLY || operation == Operation.FMA;
        return add(commutes && a > b ? new Node(operation, b, a, c) : new Node(operation, a, b, c));
    }

    int add(Node node) {
        for (int position = 0; position < node.arity(); position++) {
            Objects.checkIndex(node.operand(position), nodes.size());
        }
        Integer known = numbers.putIfAbsent(node, nodes.size());
        if (known != null) {
            return known;
        }
        nodes.add(node);
        return nodes.size() - 1;
    }

    void store(int stream, int displacement, int value) {
        stores.add(new Store(stream, displacement, Objects.checkIndex(value, nodes.size())));
    }

    /** Returns this graph without the nodes that no store needs. */
    Graph pruned() {
        boolean[] live = new boolean[nodes.size()];
        for (Store store : stores) {
            live[store.value()] = true;
        }
        for (int number = nodes.size() - 1; number >= 0; number--) {
            Node node = nodes.get(number);
            for (int position = 0; live[number] && position < node.arity(); position++) {
                live[node.operand(position)] = true;
            }
        }
        Graph pruned = new Graph();
        int[] renumbered = new int[nodes.size()];
        for (int number = 0; number < nodes.size(); number++) {
            if (live[number]) {
                renumbered[number] = pruned.add(nodes.get(number).renumbered(renumbered));
            }
        }
        for (Store store : stores) {
            pruned.store(store.stream(), store.displacement(), renumbered[store.value()]);
        }
        return pruned;
    }
}

package dev.lobatto.codegen;

import java.util.ArrayList;
import java.util.List;

/**
 * The order in which one iteration of a loop is written. The compiler moves no load across a store, but it makes all the
 * loads before a store at once, and spills them if they are many. So a pass that applies its table of constants last, as
 * a butterfly with twiddles on its outputs does, reads each just before the store that needs it.
 */
final class IterationOrder {
    private final Loop loop;
    private final boolean[] written;
    private final List<List<Integer>> groups = new ArrayList<>();

    private IterationOrder(Loop loop) {
        this.loop = loop;
        written = new boolean[loop.nodes().size()];
    }

    /** Returns, for each store, the nodes to compute just before it. */
    static List<List<Integer>> of(Loop loop) {
        return new IterationOrder(loop).arrange();
    }

    private List<List<Integer>> arrange() {
        boolean[] late = dependenceOnConstants();
        for (Store store : loop.stores()) {
            groups.add(new ArrayList<>());
            for (int number = 0; groups.size() == 1 && number < late.length; number++) {
                if (!late[number] || late[store.value()]) {
                    demand(number);
                }
            }
            demand(store.value());
        }
        return groups;
    }

    /** Marks the nodes that depend on the slot of constants, which no store changes. */
    private boolean[] dependenceOnConstants() {
        boolean[] depends = new boolean[written.length];
        for (int number = 0; number < depends.length; number++) {
            Node node = loop.nodes().get(number);
            depends[number] = (node.operation() == Operation.LOAD || node.operation() == Operation.BROADCAST)
                    && loop.streams().get(node.a()).slot() == PassBuilder.CONSTANTS;
            for (int position = 0; position < node.arity(); position++) {
                depends[number] |= depends[node.operand(position)];
            }
        }
        return depends;
    }

    private void demand(int number) {
        if (!written[number]) {
            Node node = loop.nodes().get(number);
            for (int position = 0; position < node.arity(); position++) {
                demand(node.operand(position));
            }
            written[number] = true;
            groups.getLast().add(number);
        }
    }
}

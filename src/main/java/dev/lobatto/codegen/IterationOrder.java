package dev.lobatto.codegen;

import java.util.ArrayList;
import java.util.List;

/**
 * The order in which one iteration of a loop is written. The compiler moves no load across a store, but it makes all the
 * loads before a store at once, and spills them if they are many. So an entry of the table of constants that the first store does not need, such as a twiddle or a weight on a later output,
 * is read just before the store that does.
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
        boolean[] late = dependenceOnLateConstants();
        for (Store store : loop.stores()) {
            groups.add(new ArrayList<>());
            for (int number = 0; groups.size() == 1 && number < late.length; number++) {
                if (!late[number]) {
                    demand(number);
                }
            }
            demand(store.value());
        }
        return groups;
    }

    private boolean[] neededByFirstStore() {
        boolean[] needed = new boolean[written.length];
        for (int number = needed.length - 1; number >= 0; number--) {
            Node node = loop.nodes().get(number);
            needed[number] |= number == loop.stores().getFirst().value();
            for (int position = 0; needed[number] && position < node.arity(); position++) {
                needed[node.operand(position)] = true;
            }
        }
        return needed;
    }

    /** Marks the nodes that depend on entries which can wait in the slot of constants, since no store changes it. */
    private boolean[] dependenceOnLateConstants() {
        boolean[] early = neededByFirstStore();
        boolean[] depends = new boolean[written.length];
        for (int number = 0; number < depends.length; number++) {
            Node node = loop.nodes().get(number);
            depends[number] = (node.operation() == Operation.LOAD || node.operation() == Operation.BROADCAST)
                    && loop.streams().get(node.a()).slot() == PassBuilder.CONSTANTS
                    && !early[number];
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

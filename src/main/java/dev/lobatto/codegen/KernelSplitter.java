package dev.lobatto.codegen;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Cuts a graph into the steps of a {@link BlockedKernel}. A function call is a step of its own, and so is every node of
 * an interpreted kernel; runs of other nodes become generated loops of bounded size. A block of scratch is reused once
 * its value has been read for the last time.
 */
final class KernelSplitter {
    /** The most operations in one generated loop. Far longer ones exhaust the compiler's inlining and box vectors. */
    static final int LOOP_LIMIT = 160;

    private static final int NOWHERE = -1;

    private final Graph graph;
    private final List<Node> nodes;
    private final int scratchSlot;
    private final int lanes;
    private final List<Object> functions;
    private final Backend backend;

    private final List<Kernel> steps = new ArrayList<>();
    private final int[] lastUse;
    private final int[] home;
    private final Deque<Integer> freeBlocks = new ArrayDeque<>();
    private int scratchLength;

    KernelSplitter(Graph graph, int slotCount, int lanes, List<Object> functions, Backend backend) {
        this.graph = graph;
        this.nodes = graph.nodes;
        this.scratchSlot = slotCount;
        this.lanes = lanes;
        this.functions = List.copyOf(functions);
        this.backend = backend;
        lastUse = new int[nodes.size()];
        home = new int[nodes.size()];
        Arrays.fill(home, NOWHERE);
        for (int number = 0; number < nodes.size(); number++) {
            Node node = nodes.get(number);
            for (int position = 0; position < node.arity(); position++) {
                lastUse[node.operand(position)] = number;
            }
        }
        for (Store store : graph.stores) {
            lastUse[store.value()] = nodes.size();
        }
    }

    Kernel split() {
        int next = 0;
        while (next < nodes.size()) {
            Node node = nodes.get(next);
            if (node.arity() == 0) {
                // Leaves are read where they are needed.
                next++;
            } else if (backend == Backend.INTERPRETED || node.operation().isCall()) {
                interpret(next);
                release(next, next + 1);
                next++;
            } else {
                next = generate(next);
            }
        }
        List<Store> outputs = new ArrayList<>();
        for (Store store : graph.stores) {
            interpret(store.value());
            outputs.add(new Store(store.stream(), store.displacement(), home[store.value()]));
        }
        return new BlockedKernel(steps, outputs, usedSlots(), scratchSlot, scratchLength, backend.precision());
    }

    private int[] usedSlots() {
        boolean[] used = Loop.pointwise(graph, scratchSlot, lanes).usedStreams();
        int[] slots = new int[used.length];
        int count = 0;
        for (int slot = 0; slot < used.length; slot++) {
            if (used[slot]) {
                slots[count++] = slot;
            }
        }
        return Arrays.copyOf(slots, count);
    }

    /** Puts a node in scratch, unless it is there. Its operands are there already, or are leaves. */
    private void interpret(int number) {
        if (home[number] != NOWHERE) {
            return;
        }
        Node node = nodes.get(number);
        for (int position = 0; position < node.arity(); position++) {
            interpret(node.operand(position));
        }
        home[number] = claimBlock();
        steps.add(new ArrayStep(node.renumbered(home), home[number], scratchSlot, lanes, functions));
    }

    /** Makes one loop of the nodes from {@code first} on, and returns the first node that it leaves out. */
    private int generate(int first) {
        Graph part = new Graph();
        Map<Integer, Integer> inPart = new HashMap<>();
        int end = first;
        int computed = 0;
        // Each computed node may need a store as well.
        while (end < nodes.size()
                && !nodes.get(end).operation().isCall()
                && part.nodes.size() + computed / 2 < LOOP_LIMIT) {
            Node node = nodes.get(end);
            if (node.arity() > 0) {
                int[] operands = new int[3];
                for (int position = 0; position < node.arity(); position++) {
                    operands[position] = fetch(node.operand(position), part, inPart);
                }
                inPart.put(end, part.add(node.operation(), operands[0], operands[1], operands[2]));
                computed++;
            }
            end++;
        }
        release(first, end);
        for (int number = first; number < end; number++) {
            if (nodes.get(number).arity() > 0 && lastUse[number] >= end) {
                home[number] = claimBlock();
                part.store(scratchSlot, home[number], fetch(number, part, inPart));
            }
        }
        steps.add(new FlatKernel(Loop.pointwise(part, scratchSlot + 1, lanes), backend));
        return end;
    }

    private int fetch(int number, Graph part, Map<Integer, Integer> inPart) {
        Integer known = inPart.get(number);
        if (known != null) {
            return known;
        }
        Node node = nodes.get(number);
        return node.arity() == 0 ? part.add(node) : part.add(Operation.LOAD, scratchSlot, home[number], 0);
    }

    /** Frees the blocks whose last readers are the nodes [first, end). */
    private void release(int first, int end) {
        for (int number = first; number < end; number++) {
            Node node = nodes.get(number);
            for (int position = 0; position < node.arity(); position++) {
                int operand = node.operand(position);
                if (lastUse[operand] < end && home[operand] != NOWHERE) {
                    freeBlocks.push(home[operand]);
                    home[operand] = NOWHERE;
                }
            }
        }
    }

    private int claimBlock() {
        if (!freeBlocks.isEmpty()) {
            return freeBlocks.pop();
        }
        scratchLength += BlockedKernel.BLOCK;
        return scratchLength - BlockedKernel.BLOCK;
    }
}

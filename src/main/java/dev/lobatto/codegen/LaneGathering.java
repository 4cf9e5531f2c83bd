package dev.lobatto.codegen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * Rewrites a pass for vector code, in which a row whose lanes are not adjacent becomes adjacent loads or stores and
 * shuffles in registers. A lane step of 1 or 2, of either sign, takes single numbers or pairs, and a larger one
 * transposes a square.
 */
final class LaneGathering {
    private final Loop loop;
    private final int lanes;
    private final Graph graph = new Graph();
    private final List<List<Integer>> patterns = new ArrayList<>();

    private LaneGathering(Loop loop) {
        this.loop = loop;
        this.lanes = loop.lanes();
    }

    static Loop rewrite(Loop loop) {
        return new LaneGathering(loop).rewrite();
    }

    private Loop rewrite() {
        int[] numbers = new int[loop.nodes().size()];
        for (int number = 0; number < numbers.length; number++) {
            Node node = loop.nodes().get(number);
            numbers[number] =
                    node.operation() == Operation.LOAD ? load(node.a(), node.b()) : graph.add(node.renumbered(numbers));
        }
        Map<List<Integer>, Integer> stored = new HashMap<>();
        for (Store store : loop.stores()) {
            stored.put(List.of(store.stream(), store.displacement()), numbers[store.value()]);
        }
        for (Store store : loop.stores()) {
            int stream = store.stream();
            int[] rows = new int[groupSize(stream)];
            if (store.displacement() % rows.length == 0) {
                for (int row = 0; row < rows.length; row++) {
                    Integer value = stored.get(List.of(stream, store.displacement() + row));
                    if (value == null) {
                        throw new IllegalStateException("rows whose lanes interleave must be stored together");
                    }
                    rows[row] = value;
                }
                store(stream, store.displacement(), rows);
            }
        }
        Graph live = graph.pruned();
        return new Loop(
                live.nodes, live.stores, loop.streams(), patterns, lanes, true, loop.schedule(), loop.precision());
    }

    private int laneStep(int stream) {
        return loop.streams().get(stream).laneStep();
    }

    /** Returns how many rows at successive displacements share their vectors in memory. */
    private int groupSize(int stream) {
        return Math.min(Math.abs(laneStep(stream)), lanes);
    }

    /** Returns the displacement of one of the vectors in memory that hold a group of rows. */
    private int place(int stream, int first, int vector) {
        int laneStep = laneStep(stream);
        return first + Math.min(laneStep, 0) * (lanes - 1) + vector * Math.max(laneStep, lanes);
    }

    /** Returns the order of a lane in memory, or the lane that is at a place in that order. */
    private int rank(int stream, int lane) {
        return laneStep(stream) < 0 ? lanes - 1 - lane : lane;
    }

    private int load(int stream, int displacement) {
        int size = groupSize(stream);
        int row = displacement % size;
        int[] vectors = new int[size];
        Arrays.setAll(
                vectors, vector -> graph.add(Operation.LOAD, stream, place(stream, displacement - row, vector), 0));
        if (size > 2 || laneStep(stream) == 1) {
            return transpose(vectors)[row];
        }
        return shuffle(vectors[0], vectors[size - 1], lane -> size * rank(stream, lane) + row);
    }

    private void store(int stream, int first, int[] rows) {
        int size = rows.length;
        int[] vectors = new int[size];
        if (size > 2 || laneStep(stream) == 1) {
            vectors = transpose(rows);
        } else {
            Arrays.setAll(
                    vectors,
                    vector -> shuffle(
                            rows[0],
                            rows[size - 1],
                            lane -> rank(stream, (vector * lanes + lane) / size) + lane % size * lanes));
        }
        for (int vector = 0; vector < size; vector++) {
            graph.store(stream, place(stream, first, vector), vectors[vector]);
        }
    }

    /**
     * Transposes a square by separating even from odd elements once for each bit of its side, which keeps only two
     * patterns in registers. A single row is left as it is.
     */
    private int[] transpose(int[] square) {
        int[] rows = square;
        for (int scale = 1; scale < square.length; scale *= 2) {
            int[] next = new int[lanes];
            for (int pair = 0; pair < lanes / 2; pair++) {
                next[pair] = shuffle(rows[2 * pair], rows[2 * pair + 1], lane -> 2 * lane);
                next[pair + lanes / 2] = shuffle(rows[2 * pair], rows[2 * pair + 1], lane -> 2 * lane + 1);
            }
            rows = next;
        }
        return rows;
    }

    /** Returns the row whose lane l is element {@code source(l)} of the rows a and b laid end to end. */
    private int shuffle(int a, int b, IntUnaryOperator source) {
        List<Integer> pattern = new ArrayList<>();
        for (int lane = 0; lane < lanes; lane++) {
            pattern.add(source.applyAsInt(lane));
        }
        if (!patterns.contains(pattern)) {
            patterns.add(pattern);
        }
        return graph.add(Operation.SHUFFLE, a, b, patterns.indexOf(pattern));
    }
}

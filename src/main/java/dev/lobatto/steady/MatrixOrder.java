package dev.lobatto.steady;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.structure.Block;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * The rows and the columns of a Jacobian in the order of their elimination: from the highest mode down, where the leading
 * derivative outweighs the other terms. Conditions are the last rows and unknown numbers the last columns, since both are full.
 *
 * @param rows the place of each row, in lane 0
 * @param columns the same for each column
 * @param blocks the block of each row
 * @param weights for each column, about how large the coefficient of a smooth field is
 * @param numbers how many columns belong to unknown numbers
 */
record MatrixOrder(int[] rows, int[] columns, int[] blocks, double[] weights, int numbers) {
    /** A condition on a second derivative grows with this power of the mode, and must not pass for a large row. */
    private static final int DECAY = 4;

    static MatrixOrder of(Discretization on) {
        Layout layout = on.layout();
        List<Block> blocks = on.structure().blocks();
        int[] blockAt = new int[layout.end()];
        for (int block = 0; block < blocks.size(); block++) {
            for (int place : layout.places(blocks.get(block))) {
                if (place >= 0) {
                    blockAt[place] = block;
                }
            }
        }
        int[] rows = descending(layout.aliveRows(), place -> {
            Block block = blocks.get(blockAt[place]);
            return block.condition()
                    ? -1
                    : layout.degree(place) + block.dropped().total();
        });
        IntUnaryOperator degree = place -> layout.variableAt(place).domain() == 0 ? -1 : layout.degree(place);
        int[] columns = descending(layout.aliveColumns(), degree);
        return new MatrixOrder(
                rows,
                columns,
                Arrays.stream(rows).map(place -> blockAt[place]).toArray(),
                Arrays.stream(columns)
                        .mapToDouble(place -> Math.pow(1.0 + layout.degree(place), -DECAY))
                        .toArray(),
                (int) Arrays.stream(columns).map(degree).filter(own -> own < 0).count());
    }

    private static int[] descending(int[] places, IntUnaryOperator rank) {
        return Arrays.stream(places)
                .mapToObj(place -> new int[] {place, -rank.applyAsInt(place)})
                .sorted(Comparator.comparingInt(ranked -> ranked[1]))
                .mapToInt(ranked -> ranked[0])
                .toArray();
    }

    boolean isSquare() {
        return rows.length == columns.length;
    }
}

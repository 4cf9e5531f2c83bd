package dev.lobatto.discrete.separated;

import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.numerics.Memory;
import dev.lobatto.structure.Partition;
import dev.lobatto.tensor.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * The inverse of a linear map that keeps the periodic modes apart. Its matrices are found by applying it to one unknown of
 * every mode at a time, and each is factored in the independent pieces into which it falls.
 */
final class CapacitanceMatrix {
    /** Below the usual limit for a full matrix, since the unknowns on a wall differ widely in scale. */
    private static final double SINGULAR = 1e-15;

    private record Piece(int[] rows, int[] columns, DenseLu factors, double[] values) {}

    private final List<Piece> pieces = new ArrayList<>();
    private final int faceSize;
    private boolean square = true;

    /** Probes a map on vectors of a size; {@code places} has the unknowns of each mode, the first mode having the most.
     * The unknowns of each face are in their own units. */
    CapacitanceMatrix(int[][] places, int size, int faceSize, BiConsumer<double[], double[]> map) {
        this.faceSize = faceSize;
        Memory.require(3.0 * Double.BYTES * places.length * places[0].length * places[0].length, "the wall matrices");
        double[][] matrices = new double[places.length][];
        Arrays.setAll(matrices, wave -> new double[places[wave].length * places[wave].length]);
        double[] unit = new double[size];
        double[] image = new double[size];
        for (int column = 0; column < places[0].length; column++) {
            Arrays.fill(unit, 0);
            for (int wave = 0; wave < places.length && column < places[wave].length; wave++) {
                unit[places[wave][column]] = 1;
            }
            map.accept(unit, image);
            for (int wave = 0; wave < places.length && column < places[wave].length; wave++) {
                int[] own = places[wave];
                for (int row = 0; row < own.length; row++) {
                    matrices[wave][row * own.length + column] = image[own[row]];
                }
            }
        }
        for (int wave = 0; wave < places.length; wave++) {
            split(places[wave], matrices[wave]);
        }
    }

    private void split(int[] places, double[] matrix) {
        int n = places.length;
        Partition tied = new Partition(2 * n);
        for (int at = 0; at < matrix.length; at++) {
            if (matrix[at] != 0) {
                tied.join(at / n, n + at % n);
            }
        }
        for (int root : IntStream.range(0, 2 * n).map(tied::find).distinct().toArray()) {
            int[] rows = IntStream.range(0, n).filter(i -> tied.find(i) == root).toArray();
            int[] columns =
                    IntStream.range(0, n).filter(j -> tied.find(n + j) == root).toArray();
            int size = rows.length;
            square &= size == columns.length;
            if (square) {
                double[] block = Dense.of(size, size, (i, j) -> matrix[rows[i] * n + columns[j]])
                        .entries();
                pieces.add(new Piece(
                        Arrays.stream(rows).map(i -> places[i]).toArray(),
                        Arrays.stream(columns).map(j -> places[j]).toArray(),
                        DenseLu.factor(block, faces(places, rows), faces(places, columns)),
                        new double[size]));
            }
        }
    }

    private int[] faces(int[] places, int[] chosen) {
        return Arrays.stream(chosen).map(i -> places[i] / faceSize).toArray();
    }

    /** Replaces an image by what it is the image of. */
    void solve(double[] vector) {
        for (int index = 0; index < pieces.size(); index++) {
            Piece piece = pieces.get(index);
            for (int i = 0; i < piece.rows.length; i++) {
                piece.values[i] = vector[piece.rows[i]];
            }
            piece.factors.solve(piece.values, 0);
        }
        for (int index = 0; index < pieces.size(); index++) {
            Piece piece = pieces.get(index);
            for (int j = 0; j < piece.columns.length; j++) {
                vector[piece.columns[j]] = piece.values[j];
            }
        }
    }

    boolean isSingular() {
        return !square || pieces.stream().anyMatch(piece -> !(piece.factors.reciprocalCondition() > SINGULAR));
    }
}

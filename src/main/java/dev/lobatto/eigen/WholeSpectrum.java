package dev.lobatto.eigen;

import dev.lobatto.ffi.Lapack;
import dev.lobatto.linalg.dense.Eigensystem;
import dev.lobatto.linalg.krylov.KrylovSchur;
import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.linalg.krylov.RitzPair;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;

/**
 * Every eigenvalue of an operator, by the QR algorithm on its matrix. Where the operator does not couple the modes of the
 * periodic axes the matrix is block diagonal, and one product gives a column of every block.
 */
final class WholeSpectrum {

    private final int size;
    private final int[][] blocks;

    /** Groups the entries of a vector: entry i belongs with all that have the same {@code keys[i % keys.length]}. */
    WholeSpectrum(int size, int[] keys) {
        this.size = size;
        TreeMap<Integer, List<Integer>> members = new TreeMap<>();
        for (int i = 0; i < size; i++) {
            members.computeIfAbsent(keys[i % keys.length], key -> new ArrayList<>())
                    .add(i);
        }
        blocks = members.values().stream()
                .map(block -> block.stream().mapToInt(Integer::intValue).toArray())
                .toArray(int[][]::new);
    }

    boolean isSplit() {
        return blocks.length > 1;
    }

    /** Returns the order of the one matrix whose spectrum would cost as much; a block counts as at least 30. */
    double effort() {
        return Math.cbrt(Arrays.stream(blocks)
                .mapToDouble(block -> Math.pow(Math.max(30, block.length), 3))
                .sum());
    }

    /** Computes the spectrum; {@code real} promises that the operator takes real vectors to real ones. */
    List<RitzPair> of(ShiftInvert operator, boolean real) {
        double[][] re = new double[blocks.length][];
        double[][] im = new double[blocks.length][];
        Arrays.setAll(re, b -> new double[blocks[b].length * blocks[b].length]);
        Arrays.setAll(im, b -> re[b].clone());
        int widest = Arrays.stream(blocks).mapToInt(block -> block.length).max().orElse(0);
        double[] units = new double[2 * size];
        double[] image = new double[2 * size];
        for (int column = 0; column < widest; column++) {
            Arrays.fill(units, 0);
            for (int[] block : blocks) {
                units[block[Math.min(column, block.length - 1)]] = 1;
            }
            operator.apply(units, image);
            for (int b = 0; b < blocks.length; b++) {
                int n = blocks[b].length;
                for (int row = 0; row < n && column < n; row++) {
                    re[b][row * n + column] = image[blocks[b][row]];
                    im[b][row * n + column] = image[size + blocks[b][row]];
                }
            }
        }
        List<RitzPair> pairs = new ArrayList<>();
        for (int b = 0; b < blocks.length; b++) {
            operator.heartbeat.run();
            pairs.addAll(
                    Lapack.available() ? byLapack(blocks[b], re[b], im[b], real) : inJava(blocks[b], re[b], im[b]));
        }
        return pairs;
    }

    private List<RitzPair> byLapack(int[] block, double[] re, double[] im, boolean real) {
        int n = block.length;
        Eigensystem system = real ? Eigensystem.ofReal(re, n, true) : Eigensystem.ofComplex(re, im, n, true);
        List<RitzPair> pairs = new ArrayList<>();
        for (int k = 0; k < n; k++) {
            int at = k * n;
            pairs.add(new RitzPair(
                    system.real()[k],
                    system.imaginary()[k],
                    () -> spread(block, system.vectorsReal(), at, system.vectorsImaginary(), at)));
        }
        return pairs;
    }

    private List<RitzPair> inJava(int[] block, double[] re, double[] im) {
        int n = block.length;
        LinearOperator matrix = (x, y) -> {
            Arrays.fill(y, 0);
            for (int at = 0; at < n * n; at++) {
                y[at / n] += re[at] * x[at % n] - im[at] * x[n + at % n];
                y[n + at / n] += re[at] * x[n + at % n] + im[at] * x[at % n];
            }
        };
        return KrylovSchur.largest(matrix, n, n, Tolerances.EPSILON, Integer.MAX_VALUE).pairs().stream()
                .map(pair -> new RitzPair(
                        pair.re(),
                        pair.im(),
                        () -> spread(
                                block, pair.vector().get(), 0, pair.vector().get(), n)))
                .toList();
    }

    private double[] spread(int[] block, double[] re, int reAt, double[] im, int imAt) {
        double[] vector = new double[2 * size];
        for (int i = 0; i < block.length; i++) {
            vector[block[i]] = re[reAt + i];
            vector[size + block[i]] = im[imAt + i];
        }
        return vector;
    }
}

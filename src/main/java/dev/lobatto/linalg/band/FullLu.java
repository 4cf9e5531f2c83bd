package dev.lobatto.linalg.band;

import static dev.lobatto.linalg.band.BandKernel.START;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.lobatto.ffi.Lapack;
import dev.lobatto.ffi.lapack.lapack_h;
import dev.lobatto.numerics.DenseWork;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The factorization P D A = L U of one matrix whose band is so wide that LAPACK's blocked elimination of the full matrix
 * is many times faster than reflections. D scales the rows as it does for those. Rows and columns that no entry ties
 * together, such as the real and imaginary parts of a real problem, are factored apart.
 */
final class FullLu {
    /** An operation of the blocked elimination takes about this part of the time of one in a reflection. */
    private static final double RELATIVE_COST = 0.1;

    /** Reflections that take fewer operations are done before LAPACK would have loaded. */
    private static final double LEAST_OPERATIONS = 1e8;

    /** The factors of some rows and columns, column by column, with the rows in the order of their pivots. */
    private record Part(int[] rows, int[] columns, double[][] factors, double[] work) {}

    private final List<Part> parts = new ArrayList<>();
    private final double[] scales;

    /** The largest scaled entry of each column, with the growth of the dense rows taken out. */
    private final double[] columnSizes;

    /** For each row, the largest entry of the dense rows up to that column, and at least 1. */
    private final double[] growth;

    private final double[] solution;
    private boolean square = true;

    /** Returns whether the factors of a matrix with this envelope are better found here. */
    static boolean pays(Envelope envelope) {
        double reflections = 0;
        for (int j = 0; j < envelope.size; j++) {
            reflections += 4.0 * (envelope.bottom[j] - j + 1) * envelope.rowSlots(j);
        }
        return reflections > Math.max(LEAST_OPERATIONS, RELATIVE_COST * DenseWork.FACTORS.operations(envelope.size))
                && DenseWork.FACTORS.isAffordable(envelope.size, 1)
                && Lapack.available();
    }

    /** Factors one system of {@code a * first + b * second}. */
    FullLu(BorderedBands first, double a, BorderedBands second, double b, ColumnWeights weights, int system) {
        int size = first.shape().size();
        scales = new double[size];
        columnSizes = new double[size];
        growth = new double[size];
        solution = new double[size];
        double[] weight = new double[size];
        Arrays.setAll(weight, column -> weights.of(system, column));
        double[][] matrix = new double[size][size];
        BitSet[] patterns = new BitSet[size];
        for (int row = 0; row < size; row++) {
            double[] entries = matrix[row];
            addRow(first, system, row, a, entries);
            addRow(second, system, row, b, entries);
            boolean dense = row < first.shape().dense();
            scales[row] = dense ? DenseRowScale.of(first, a, second, b, weights, system, row) : scale(entries, weight);
            patterns[row] = takeIn(entries, scales[row], dense ? weight : null);
        }
        Arrays.setAll(growth, j -> Math.max(growth[j], j == 0 ? 1 : growth[j - 1]));
        for (int row = 0; row < size; row++) {
            noteSizes(matrix[row], row < first.shape().dense());
        }
        BitSet open = new BitSet();
        open.set(0, size);
        while (square && !open.isEmpty()) {
            BitSet columns = new BitSet();
            int[] rows = tied(open, patterns, columns);
            square = rows.length == columns.cardinality();
            if (square) {
                int[] own = columns.stream().toArray();
                parts.add(twin(matrix, rows, own).orElseGet(() -> eliminate(matrix, rows, own)));
            }
        }
    }

    private static void addRow(BorderedBands bands, int system, int row, double factor, double[] entries) {
        for (int column = bands.firstColumn(row), last = bands.lastColumn(row); column <= last; column++) {
            entries[column] += factor * bands.get(system, row, column);
        }
    }

    private static double scale(double[] entries, double[] weight) {
        double largest = 0;
        for (int j = 0; j < entries.length; j++) {
            double size = Math.abs(entries[j] * weight[j]);
            largest = size > largest ? size : largest;
        }
        return largest < BandKernel.NEGLIGIBLE ? 1 : 1 / largest;
    }

    /** Scales a row, and returns where it is not zero. */
    private BitSet takeIn(double[] entries, double scale, double @Nullable [] denseWeight) {
        long[] pattern = new long[Math.ceilDiv(entries.length, Long.SIZE)];
        for (int j = 0; j < entries.length; j++) {
            entries[j] *= scale;
            pattern[j / Long.SIZE] |= entries[j] == 0 ? 0 : 1L << j;
        }
        for (int j = 0; denseWeight != null && j < entries.length; j++) {
            growth[j] = Math.max(growth[j], Math.abs(entries[j] * denseWeight[j]));
        }
        return BitSet.valueOf(pattern);
    }

    private void noteSizes(double[] entries, boolean dense) {
        for (int j = 0; j < entries.length; j++) {
            double size = dense ? Math.abs(entries[j]) / growth[j] : Math.abs(entries[j]);
            columnSizes[j] = size > columnSizes[j] ? size : columnSizes[j];
        }
    }

    /** Takes the first open row and all that are tied to it, and collects their columns. */
    private static int[] tied(BitSet open, BitSet[] patterns, BitSet columns) {
        BitSet rows = new BitSet();
        for (int before = -1; before < rows.cardinality(); ) {
            before = rows.cardinality();
            for (int row = open.nextSetBit(0); row >= 0; row = open.nextSetBit(row + 1)) {
                if (rows.isEmpty() || patterns[row].intersects(columns)) {
                    rows.set(row);
                    open.clear(row);
                    columns.or(patterns[row]);
                }
            }
        }
        return rows.stream().toArray();
    }

    /** Returns a part with the factors of an earlier one that has the same entries, if there is one. */
    private Optional<Part> twin(double[][] matrix, int[] rows, int[] columns) {
        for (Part part : parts) {
            int[] sorted = Arrays.stream(part.rows).sorted().toArray();
            boolean same = sorted.length == rows.length;
            for (int i = 0; same && i < rows.length; i++) {
                for (int j = 0; same && j < columns.length; j++) {
                    same = matrix[rows[i]][columns[j]] == matrix[sorted[i]][part.columns[j]];
                }
            }
            if (same) {
                int[] pivoted = Arrays.stream(part.rows)
                        .map(row -> rows[Arrays.binarySearch(sorted, row)])
                        .toArray();
                return Optional.of(new Part(pivoted, columns, part.factors, part.work));
            }
        }
        return Optional.empty();
    }

    private Part eliminate(double[][] matrix, int[] rows, int[] columns) {
        int n = rows.length;
        double[][] factors = new double[n][n];
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment entries = arena.allocate(JAVA_DOUBLE, (long) n * n);
            MemorySegment pivots = arena.allocate(JAVA_INT, n);
            MemorySegment order = arena.allocateFrom(JAVA_INT, n);
            for (int j = 0; j < n; j++) {
                gather(matrix, rows, columns[j], factors[j]);
                MemorySegment.copy(factors[j], 0, entries, JAVA_DOUBLE, (long) Double.BYTES * j * n, n);
            }
            lapack_h.dgetrf_(order, order, entries, order, pivots, arena.allocate(JAVA_INT));
            for (int j = 0; j < n; j++) {
                MemorySegment.copy(entries, JAVA_DOUBLE, (long) Double.BYTES * j * n, factors[j], 0, n);

                int pivot = pivots.getAtIndex(JAVA_INT, j) - 1;
                int row = rows[pivot];
                rows[pivot] = rows[j];
                rows[j] = row;
            }
        }
        return new Part(rows, columns, factors, new double[n]);
    }

    private static void gather(double[][] matrix, int[] rows, int column, double[] entries) {
        for (int i = 0; i < rows.length; i++) {
            entries[i] = matrix[rows[i]][column];
        }
    }

    /** Replaces a right-hand side in slots by the solution. Allocates nothing. */
    void solve(double[] slots) {
        Arrays.fill(solution, Double.NaN);
        for (int index = 0; index < parts.size(); index++) {
            Part part = parts.get(index);
            double[] y = part.work;
            for (int i = 0; i < y.length; i++) {
                y[i] = scales[part.rows[i]] * slots[START + part.rows[i]];
            }
            for (int j = 0; j < y.length; j++) {
                subtract(y[j], part.factors[j], y, j + 1, y.length);
            }
            for (int j = y.length - 1; j >= 0; j--) {
                solution[part.columns[j]] = y[j] / part.factors[j][j];
                subtract(solution[part.columns[j]], part.factors[j], y, 0, j);
            }
        }
        System.arraycopy(solution, 0, slots, START, solution.length);
    }

    private static void subtract(double factor, double[] column, double[] y, int from, int to) {
        if (factor != 0) {
            for (int i = from; i < to; i++) {
                y[i] -= factor * column[i];
            }
        }
    }

    /** Returns an estimate from the pivots and the response to random data, as {@link ConditionEstimate} does. */
    double reciprocalCondition() {
        SplittableRandom random = new SplittableRandom(1);
        double[] slots = new double[START + scales.length];
        for (int row = 0; row < scales.length; row++) {
            slots[START + row] = random.nextDouble(-1, 1) / (growth[row] * scales[row]);
        }
        solve(slots);
        double response = 1;
        for (int j = 0; j < scales.length; j++) {
            response = Math.max(response, Math.abs(slots[START + j]) * columnSizes[j]);
        }
        for (Part part : parts) {
            for (int j = 0; j < part.columns.length; j++) {
                response = Math.max(response, columnSizes[part.columns[j]] / Math.abs(part.factors[j][j]));
            }
        }
        return Double.isFinite(response) ? 1 / response : 0;
    }
}

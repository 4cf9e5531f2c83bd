package dev.lobatto.linalg.band;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BorderedBandQrTest {
    @Property(tries = 300, seed = "1")
    void solvesRandomSystemsOfEveryShapeAndLayout(@ForAll long seed, @ForAll boolean vector) {
        Random random = new Random(seed);
        int size = 1 + random.nextInt(40);
        int dense = random.nextInt(Math.min(size, 4) + 1);
        BandShape shape = new BandShape(size, dense, dense + random.nextInt(5), random.nextInt(6));
        int systems = 1 + random.nextInt(19);
        double[][][] first = randomMatrices(shape, systems, random);
        double[][][] second = randomMatrices(shape, systems, random);
        double[] a = random.doubles(systems, 1, 2).toArray();
        double[] b = random.doubles(systems, -1, 1).toArray();
        Addresses at =
                random.nextBoolean() ? Addresses.contiguous(size, systems) : Addresses.interleaved(size, systems);
        double[] rhs = random.doubles((long) size * systems, -1, 1).toArray();
        BorderedBands firstBands = bands(shape, first, vector);
        BorderedBandQr qr = new BorderedBandQr(shape, systems, vector);
        if (random.nextBoolean()) {
            qr.tryElimination(lastFirst(size));
        }
        qr.factor(firstBands);
        qr.factor(firstBands, a, bands(shape, second, vector), b, new BitSet());
        double[] x = rhs.clone();
        qr.solve(x, x, at);
        double[] y = rhs.clone();
        firstBands.addProduct(x, y, at);

        for (int s = 0; s < systems; s++) {
            double scale = 1;
            for (int c = 0; c < size; c++) {
                scale = Math.max(scale, Math.abs(x[at.columnAt()[c] + at.systemAt()[s]]));
            }
            for (int r = 0; r < size; r++) {
                double firstSum = 0;
                double secondSum = 0;
                for (int c = 0; c < size; c++) {
                    firstSum += first[s][r][c] * x[at.columnAt()[c] + at.systemAt()[s]];
                    secondSum += second[s][r][c] * x[at.columnAt()[c] + at.systemAt()[s]];
                }
                int index = at.rowAt()[r] + at.systemAt()[s];
                assertEquals(rhs[index], a[s] * firstSum + b[s] * secondSum, 1e-12 * scale);
                assertEquals(rhs[index] + firstSum, y[index], 1e-13 * scale);
            }
        }
    }

    private static int[] lastFirst(int size) {
        return IntStream.range(0, size).map(step -> size - 1 - step).toArray();
    }

    @Property(tries = 20, seed = "2")
    void eliminationServesLanesThatNeedDifferentPivots(@ForAll long seed, @ForAll boolean vector) {
        Random random = new Random(seed);
        int n = 48;
        int systems = 11;
        double[] squares = random.doubles(systems, -2, 5)
                .map(exponent -> Math.pow(10, exponent))
                .toArray();
        BorderedBands bands = new BorderedBands(secondOrder(n, 1, 0, 1, 0).shape(), systems, vector);
        for (int s = 0; s < systems; s++) {
            BorderedBands one = secondOrder(n, 1, 0, -squares[s], s % 2);
            for (int at = 0; at < n * n; at++) {
                bands.add(s, at / n, at % n, one.get(0, at / n, at % n));
            }
        }
        BorderedBandQr factors = new BorderedBandQr(bands.shape(), systems, vector);
        factors.tryElimination(lastFirst(n));
        factors.factor(bands);
        assertEquals(systems, factors.eliminatedSystems());
        Addresses at = Addresses.contiguous(n, systems);
        double[] expected = IntStream.range(0, n * systems)
                .mapToDouble(i -> random.nextGaussian() * Math.pow(0.5, i % n))
                .toArray();
        double[] x = new double[expected.length];
        factors.solve(bands, expected, new double[x.length], x, _ -> new Addresses[] {at});
        assertArrayEquals(expected, x, 1e-11);
    }

    @Test
    void eliminationLeavesAResonanceToTheReflections() {
        BorderedBands bands = secondOrder(64, 1, 0, Math.PI * Math.PI, 0);
        BorderedBandQr factors = new BorderedBandQr(bands.shape(), 1, false);
        factors.tryElimination(lastFirst(64));
        factors.factor(bands);
        assertEquals(0, factors.eliminatedSystems());
        assertTrue(factors.reciprocalCondition(0) < 1e-13);
    }

    @Test
    void aNearlyFullBandIsSolvedAndFoundSingularWhenItIs() {
        Random random = new Random(5);
        BandShape shape = new BandShape(500, 2, 400, 400);
        double[][][] matrix = randomMatrices(shape, 1, random);
        Addresses at = Addresses.contiguous(shape.size(), 1);
        BorderedBands bands = bands(shape, matrix, false);
        BorderedBandQr qr = new BorderedBandQr(shape, 1, false);
        qr.factor(bands);
        double[] expected = random.doubles(shape.size(), -1, 1).toArray();
        double[] x = new double[shape.size()];
        bands.addProduct(expected, x, at);
        qr.solve(x, x, at);
        assertArrayEquals(expected, x, 1e-10);
        assertTrue(qr.reciprocalCondition(0) > 1e-8);
        Arrays.setAll(matrix[0][0], column -> 0.3 * matrix[0][1][column] + 0.7 * matrix[0][250][column]);
        qr.factor(bands(shape, matrix, false));
        assertTrue(qr.reciprocalCondition(0) < 1e-13);
    }

    @Test
    void setsThatShareFactorsGetTheBitsOfSingleSolvesWithTheirSigns() {
        Random random = new Random(3);
        BandShape shape = new BandShape(21, 2, 3, 4);
        int systems = 19;
        int length = shape.size() * systems;
        BorderedBandQr qr = new BorderedBandQr(shape, systems, true);
        qr.factor(bands(shape, randomMatrices(shape, systems, random), true));
        Addresses plain = Addresses.contiguous(shape.size(), systems);
        Addresses[] sets = new Addresses[3];
        for (int set = 0; set < sets.length; set++) {
            int shift = set * length;
            int[] systemAt =
                    Arrays.stream(plain.systemAt()).map(at -> at + shift).toArray();
            sets[set] = new Addresses(plain.rowAt(), plain.columnAt(), systemAt, new int[] {set}, new int[] {5 + set});
        }
        double[] rhs = random.doubles(3L * length, -1, 1).toArray();
        double[] x = new double[rhs.length];
        qr.solve(rhs, x, _ -> sets);
        for (int set = 0; set < sets.length; set++) {
            double[] alone = Arrays.copyOfRange(rhs, set * length, (set + 1) * length);
            for (int at : plain.systemAt()) {
                alone[at + set] *= -1;
            }
            qr.solve(alone, alone, plain);
            for (int at : plain.systemAt()) {
                alone[at + 5 + set] *= -1;
            }
            assertArrayEquals(alone, Arrays.copyOfRange(x, set * length, (set + 1) * length));
        }
    }

    @Test
    void oscillatorKeepsFourteenDigitsAtAMillionModes() {
        BorderedBandQr qr = factored(secondOrder(1_000_000, 1, 0, 1, 0));
        double[] u = solve(qr, 1_000_000, Math.sin(-1), Math.sin(1));
        assertEquals(Math.sin(0.3), evaluate(u, 0.3), 1e-14);
        assertTrue(qr.reciprocalCondition(0) > 1e-3);
    }

    @Test
    void resolvesABoundaryLayer() {
        double[] u = solve(factored(secondOrder(16384, 1e-6, 1, 0, 0)), 16384, 1, 0);
        double x = -1 + 1e-6;
        assertEquals(Math.exp(-(x + 1) * 1e6), evaluate(u, x), 1e-10);
        assertEquals(0, evaluate(u, 0.2), 1e-12);
    }

    @Test
    void conditionsOnHighDerivativesCostNoDigits() {
        int n = 4096;
        BorderedBands beam = new BorderedBands(new BandShape(n, 4, 4, 0), 1, false);
        for (int k = 0; k < n; k++) {
            for (int order = 0; order < 4; order++) {
                beam.add(0, order, k, wall(k, order, order < 2 ? -1 : 1));
            }
            if (k >= 4) {
                beam.add(0, k, k, 48.0 * k);
            }
        }
        BorderedBandQr qr = factored(beam);
        double[] u = solve(qr, n, 0, 0, 0, 0, 1);
        double s = 1.4;
        assertEquals(s * s * (s * s - 8 * s + 24) / 24, evaluate(u, s - 1), 1e-14);
        assertTrue(qr.reciprocalCondition(0) > 1e-4);
    }

    @Test
    void recognisesSingularProblems() {
        assertTrue(factored(secondOrder(64, 1, 0, 0, 1)).reciprocalCondition(0) < 1e-15);
        assertTrue(factored(secondOrder(4096, 1, 0, 1, 1)).reciprocalCondition(0) > 1e-3);
        for (int halfWaves : new int[] {1, 2, 40}) {
            double resonant = Math.pow(halfWaves * Math.PI / 2, 2);
            assertTrue(factored(secondOrder(256, 1, 0, resonant, 0)).reciprocalCondition(0) < 1e-13);
        }
    }

    @Test
    void aBadSystemTouchesNoOther() {
        BandShape shape = new BandShape(5, 1, 1, 1);
        BorderedBands bands = new BorderedBands(shape, 9, true);
        for (int s = 1; s < 9; s++) {
            for (int r = 0; r < 5; r++) {
                bands.add(s, r, r, s == 1 ? Double.NaN : s);
            }
        }
        BorderedBandQr qr = new BorderedBandQr(shape, 9, true);
        qr.factor(bands);
        double[] x = new Random(2).doubles(45).toArray();
        double[] rhs = x.clone();
        qr.solve(x, x, Addresses.interleaved(5, 9));
        assertEquals(0, qr.reciprocalCondition(0));
        assertEquals(Double.NaN, qr.reciprocalCondition(1));
        for (int i = 0; i < 45; i++) {
            assertTrue(i % 9 < 2 ? !Double.isFinite(x[i]) : Math.abs(x[i] * (i % 9) - rhs[i]) < 1e-14);
        }
    }

    @Test
    void refusesAnEntryOutsideTheBand() {
        BorderedBands bands = new BorderedBands(new BandShape(5, 1, 1, 1), 1, false);
        assertThrows(IllegalArgumentException.class, () -> bands.add(0, 1, 3, 1));
    }

    /** The ultraspherical matrix of a u'' + b u' + c u, with a derivative of the given order fixed at both ends. */
    private static BorderedBands secondOrder(int n, double a, double b, double c, int order) {
        BorderedBands bands = new BorderedBands(new BandShape(n, 2, 2, 2), 1, true);
        for (int k = 0; k < n; k++) {
            bands.add(0, 0, k, wall(k, order, -1));
            bands.add(0, 1, k, wall(k, order, 1));
        }
        for (int i = 0; i < n - 2; i++) {
            double[] row = {
                c * (i == 0 ? 1 : 0.5) / (i + 1),
                b,
                2 * a * (i + 2) - c * 0.5 / (i + 1) - c * 0.5 / (i + 3),
                -b,
                c * 0.5 / (i + 3)
            };
            for (int d = 0; d < 5 && i + d < n; d++) {
                bands.add(0, i + 2, i + d, row[d]);
            }
        }
        return bands;
    }

    private static double wall(int k, int order, int side) {
        double value = Math.pow(side, k + order);
        for (int j = 0; j < order; j++) {
            value *= ((double) k * k - j * j) / (2 * j + 1);
        }
        return value;
    }

    private static BorderedBandQr factored(BorderedBands bands) {
        BorderedBandQr qr = new BorderedBandQr(bands.shape(), 1, true);
        qr.factor(bands);
        return qr;
    }

    private static double[] solve(BorderedBandQr qr, int n, double... leading) {
        double[] u = Arrays.copyOf(leading, n);
        qr.solve(u, u, Addresses.contiguous(n, 1));
        return u;
    }

    private static double evaluate(double[] u, double x) {
        double angle = Math.acos(x);
        double sum = 0;
        for (int k = u.length - 1; k >= 0; k--) {
            sum += u[k] == 0 ? 0 : u[k] * Math.cos(k * angle);
        }
        return sum;
    }

    private static double[][][] randomMatrices(BandShape shape, int systems, Random random) {
        int size = shape.size();
        double density = random.nextDouble();
        double[][][] matrices = new double[systems][size][size];
        for (int r = 0; r < size; r++) {
            for (int c = 0; c < size; c++) {
                if (shape.contains(r, c) && (r == c || random.nextDouble() < density)) {
                    for (double[][] matrix : matrices) {
                        matrix[r][c] = random.nextGaussian();
                    }
                }
            }
        }
        return matrices;
    }

    private static BorderedBands bands(BandShape shape, double[][][] matrices, boolean vector) {
        BorderedBands bands = new BorderedBands(shape, matrices.length, vector);
        bands.add(0, 0, 0, 7);
        bands.clear();
        for (int s = 0; s < matrices.length; s++) {
            for (int r = 0; r < shape.size(); r++) {
                for (int c = 0; c < shape.size(); c++) {
                    bands.add(s, r, c, matrices[s][r][c]);
                }
            }
        }
        return bands;
    }
}

package dev.lobatto.tensor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.codegen.Backend;
import dev.lobatto.simd.Lanes;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Every way to multiply along an axis, against three nested loops. */
class AxisProductTest {
    private static final int FROM = 3;
    private static final int TO = 5;
    private static final double UNTOUCHED = 7;

    /** A band with zeros scattered in it, in plain storage and as a matrix. */
    private record Sample(double[][] plain, AxisMatrix matrix) {
        static Sample of(Random random, int rows, int columns, int lower, int upper) {
            double[][] plain = new double[rows][columns];
            double density = 0.3 + random.nextDouble();
            for (int i = 0; i < rows; i++) {
                for (int j = Math.max(0, i - lower); j <= Math.min(columns - 1, i + upper); j++) {
                    plain[i][j] = random.nextDouble() < density ? random.nextDouble(-1, 1) : 0;
                }
            }
            return new Sample(plain, AxisMatrix.banded(rows, columns, lower, upper, (i, j) -> plain[i][j]));
        }

        static Sample of(Random random, int rows, int columns) {
            int reach = random.nextBoolean() ? 4 : 40;
            return of(random, rows, columns, random.nextInt(reach), random.nextInt(reach));
        }

        /** Returns the product, with margins that nothing may touch. */
        double[] times(double[] x, int outer, int inner) {
            int rows = plain.length;
            int columns = plain[0].length;
            double[] y = untouched(outer * rows * inner);
            for (int at = 0; at < outer * rows * inner; at++) {
                y[TO + at] = 0;
                for (int j = 0; j < columns; j++) {
                    y[TO + at] += plain[at / inner % rows][j]
                            * x[FROM + (at / inner / rows * columns + j) * inner + at % inner];
                }
            }
            return y;
        }

        void check(AxisProduct product, Random random, int outer, int inner) {
            double[] x = random.doubles(FROM + outer * plain[0].length * inner, -1, 1)
                    .toArray();
            double[] y = untouched(outer * plain.length * inner);
            product.apply(x, FROM, y, TO);
            assertArrayEquals(times(x, outer, inner), y, 1e-13);
        }
    }

    private static double[] untouched(int length) {
        double[] y = new double[length + 2 * TO];
        Arrays.fill(y, UNTOUCHED);
        return y;
    }

    @Property(tries = 200, seed = "1")
    void plannedProductsOfAnyMatrix(@ForAll long seed) {
        Random random = new Random(seed);
        int rows = 1 + random.nextInt(30);
        int outer = 1 + random.nextInt(4);
        int inner = 1 + random.nextInt(5);
        Sample sample = Sample.of(random, rows, 1 + random.nextInt(30));
        sample.check(AxisProduct.of(sample.matrix, outer, inner), random, outer, inner);
        sample.check(AxisProduct.ofFull(sample.matrix.dense(), rows, outer, inner, 1), random, outer, inner);
    }

    @Test
    void aBandOnManyShortLines() {
        Random random = new Random(2);
        Sample sample = Sample.of(random, 38, 40, 0, 4);
        sample.check(AxisProduct.of(sample.matrix, 300, 1), random, 300, 1);
    }

    @Property(tries = 12, seed = "3")
    void upperBandsOnEveryBackend(@ForAll long seed) {
        Random random = new Random(seed);
        int size = 1 + random.nextInt(30);
        int inner = 1 + random.nextInt(10);
        Sample sample = Sample.of(random, size, size, 0, random.nextInt(5));
        for (Backend backend :
                new Backend[] {Backend.SCALAR, Lanes.available() ? Backend.VECTOR : Backend.INTERPRETED}) {
            sample.check(AxisProduct.ofBand(sample.matrix, 3, inner, backend), random, 3, inner);
        }
    }

    @Property(tries = 100, seed = "4")
    void aMultipleIsAddedToWhatIsThere(@ForAll long seed) {
        Random random = new Random(seed);
        int inner = 1 + random.nextInt(3);
        Sample sample = Sample.of(random, 11, 14);
        double[] x = random.doubles(FROM + 2 * 14 * inner, -1, 1).toArray();
        double[] expected = sample.times(x, 2, inner);
        double[] y = untouched(2 * 11 * inner);
        sample.matrix.addProduct(-2, x, FROM, y, TO, 2, inner);
        for (int at = TO; at < y.length - TO; at++) {
            assertEquals(UNTOUCHED - 2 * expected[at], y[at], 1e-13);
        }
    }

    @Property(tries = 100, seed = "5")
    void theAlgebraOfMatrices(@ForAll long seed) {
        Random random = new Random(seed);
        int rows = 1 + random.nextInt(12);
        int depth = 1 + random.nextInt(12);
        int columns = 1 + random.nextInt(12);
        Sample left = Sample.of(random, rows, depth);
        Sample right = Sample.of(random, depth, columns);
        double[] x = new double[FROM + depth * columns];
        Arrays.setAll(x, at -> at < FROM ? 0 : right.plain[(at - FROM) / columns][(at - FROM) % columns]);
        int kept = 1 + random.nextInt(rows);
        assertArrayEquals(
                Arrays.copyOfRange(left.times(x, 1, columns), TO, TO + kept * columns),
                left.matrix.times(right.matrix).leadingRows(kept).dense(),
                1e-13);
        assertArrayEquals(left.plain[0], AxisMatrix.ofRow(left.plain[0]).dense());
    }
}

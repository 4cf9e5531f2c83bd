package dev.lobatto.linalg.lanes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.simd.Lanes;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LaneLuTest {
    private static final int ORDER = 14;
    private static final int WIDTH = Lanes.width();

    private static LaneLu create(int border, int lanes, boolean vector) {
        int[] places = IntStream.range(0, ORDER).map(entry -> entry * lanes).toArray();
        double[] weights = new double[ORDER];
        Arrays.fill(weights, 1);
        return new LaneLu(places, places, weights, border, lanes, vector);
    }

    /** A band of random width with two full last rows and a full border, whose diagonal is often zero. */
    private static double[][] matrix(SplittableRandom random, int border) {
        int reach = 1 + random.nextInt(5);
        double[][] a = new double[ORDER][ORDER];
        for (int i = 0; i < ORDER; i++) {
            for (int j = 0; j < ORDER; j++) {
                boolean held = Math.abs(i - j) <= reach || i >= ORDER - 2 || j >= ORDER - border;
                a[i][j] = held && (i != j || random.nextBoolean()) ? random.nextDouble(-1, 1) : 0;
            }
        }
        return a;
    }

    /** Solves each matrix for a right side of ones. */
    private static double[] solve(LaneLu lu, double[][]... matrices) {
        int lanes = matrices.length;
        lu.clear();
        double[] vector = new double[ORDER * lanes];
        for (int j = 0; j < ORDER; j++) {
            int column = j;
            Arrays.setAll(vector, at -> matrices[at % lanes][at / lanes][column]);
            lu.addColumn(j, vector);
        }
        lu.factor();
        Arrays.fill(vector, 1);
        double[] x = new double[vector.length];
        lu.solve(vector, x);
        return x;
    }

    @Test
    void eachLaneHasTheBitsOfItsMatrixAloneAndASmallResidual() {
        SplittableRandom random = new SplittableRandom(5);
        for (int border = 0; border < 3; border++) {
            LaneLu together = create(border, WIDTH, true);
            LaneLu alone = create(border, 1, false);
            for (int trial = 0; trial < 4; trial++) {
                double[][][] matrices = new double[WIDTH][][];
                for (int lane = 0; lane < WIDTH; lane++) {
                    matrices[lane] = matrix(random, border);
                }
                double[] x = solve(together, matrices);
                for (int lane = 0; lane < WIDTH; lane++) {
                    double[] own = solve(alone, matrices[lane]);
                    for (int i = 0; i < ORDER; i++) {
                        double sum = -1;
                        double terms = 1;
                        for (int j = 0; j < ORDER; j++) {
                            sum += matrices[lane][i][j] * own[j];
                            terms += Math.abs(own[j]);
                        }
                        assertEquals(0, sum, 1e-13 * terms);
                        assertEquals(own[i], x[i * WIDTH + lane], 0);
                    }
                }
            }
        }
    }

    @Test
    void aSingularOrInfiniteMatrixSpoilsNoOtherAndNoLaterOne() {
        SplittableRandom random = new SplittableRandom(6);
        double[][] sound = matrix(random, 1);
        double[][] singular = matrix(random, 1);
        singular[5] = singular[6];
        double[][] broken = matrix(random, 1);
        broken[3][3] = Double.NaN;
        double[] expected = solve(create(1, 1, false), sound);
        LaneLu lu = create(1, 3, false);
        double[] x = solve(lu, singular, sound, broken);
        assertTrue(lu.smallestPivot(0) < 1e-14 && lu.smallestPivot(1) > 1e-4 && lu.smallestPivot(2) == 0);
        double[] later = solve(lu, sound, sound, sound);
        for (int i = 0; i < ORDER; i++) {
            assertEquals(expected[i], x[3 * i + 1], 0);
            assertEquals(expected[i], later[3 * i + 2], 0);
        }
    }
}

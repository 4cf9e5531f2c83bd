package dev.lobatto.linalg.dense;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.ffi.Lapack;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MatrixProductTest {
    private static final int STRIDE = 15;

    @Property(tries = 100, seed = "2")
    void everyPathEqualsTheDefiningSum(@ForAll long seed, @ForAll boolean blas) {
        assertTrue(Lapack.available(), Lapack.describe());
        Random random = new Random(seed);
        ProductShape shape = ProductShape.of(
                        random.nextInt(1, 13),
                        random.nextInt(1, 13),
                        random.nextInt(1, 13),
                        random.nextBoolean(),
                        random.nextBoolean())
                .strided(STRIDE, STRIDE, STRIDE);
        double[] a = random.doubles(200).toArray();
        double[] b = random.doubles(200).toArray();
        double[] c = random.doubles(200).toArray();
        double[] expected = c.clone();
        for (int i = 0; i < shape.rows(); i++) {
            for (int j = 0; j < shape.columns(); j++) {
                double sum = 0;
                for (int k = 0; k < shape.depth(); k++) {
                    sum += a[1 + index(i, k, shape.leftTransposed())] * b[2 + index(k, j, shape.rightTransposed())];
                }
                int at = 3 + index(i, j, false);
                expected[at] = sum;
                c[at] = Double.NaN;
            }
        }
        MatrixProduct product = new MatrixProduct(shape, blas);

        product.execute(a, 1, b, 2, c, 3);
        assertArrayEquals(expected, c, 1e-14);
    }

    @Test
    void aProductCutIntoBandsIsWhole() {
        int n = 900;
        double[] a = new Random(3).doubles((long) n * n).toArray();
        assertArrayEquals(a, MatrixProduct.multiply(a, Matrices.identity(n), n, n, n));
    }

    @Test
    void onlyWorkThatRepaysItLoadsBlas() {
        assertFalse(MatrixProduct.plan(ProductShape.of(32, 32, 32), 1).usesBlas());
        assertTrue(MatrixProduct.plan(ProductShape.of(32, 32, 32), 1e6).usesBlas());
    }

    @Test
    void shortArraysNeverReachNativeCode() {
        MatrixProduct product = MatrixProduct.plan(ProductShape.of(8, 8, 8), 1e9);
        double[] a = new double[64];
        Arrays.fill(a, 1);
        assertThrows(IndexOutOfBoundsException.class, () -> product.execute(a, 0, a, 0, new double[64], 1));
    }

    private static int index(int row, int column, boolean transposed) {
        return transposed ? column * STRIDE + row : row * STRIDE + column;
    }
}

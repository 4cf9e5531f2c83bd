package dev.lobatto.linalg.dense;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.codegen.Backend;
import dev.lobatto.simd.Lanes;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TiledProductTest {
    @Test
    void everyShapeHasTheBitsOfThePlainSumAndLeavesTheGapsAlone() {
        Random random = new Random(7);
        for (int trial = 0; trial < 25; trial++) {
            int rows = 8 + random.nextInt(30);
            int depth = 8 + random.nextInt(trial % 5 == 0 ? 200 : 20);
            int columns = 8 + random.nextInt(60);
            int rightStride = trial % 2 == 0 ? 72 : columns + random.nextInt(4);
            ProductShape shape = ProductShape.of(rows, depth, columns).strided(depth + 1, rightStride, columns + 2);
            assertTrue(TiledProduct.suits(shape));
            double[] a = random.doubles(1 + shape.leftExtent(), -1, 1).toArray();
            double[] b = random.doubles(2 + shape.rightExtent(), -1, 1).toArray();
            double[] before = random.doubles(3 + shape.resultExtent()).toArray();
            double[] expected = before.clone();
            for (int i = 0; i < rows; i++) {
                for (int j = 0; j < columns; j++) {
                    double sum = 0;
                    for (int k = 0; k < depth; k++) {
                        sum = Math.fma(a[1 + i * (depth + 1) + k], b[2 + k * rightStride + j], sum);
                    }
                    expected[3 + i * (columns + 2) + j] = sum;
                }
            }
            for (Backend backend : List.of(Backend.SCALAR, Backend.COLD_VECTOR)) {
                double[] c = before.clone();
                new TiledProduct(shape, backend).execute(a, 1, b, 2, c, 3);
                assertArrayEquals(expected, c, shape + " on " + backend);
            }
        }
    }

    @Test
    void onlyLongWorkOnPlainShapesIsTiled() {
        ProductShape shape = ProductShape.of(64, 64, 64);
        assertEquals(Lanes.hasWideRegisters(), Product.forOneThread(shape, 1e6) instanceof TiledProduct);
        assertInstanceOf(MatrixProduct.class, Product.forOneThread(shape, 1e3));
        assertInstanceOf(MatrixProduct.class, Product.forOneThread(ProductShape.of(64, 64, 64, false, true), 1e6));
    }
}

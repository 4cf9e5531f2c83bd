package dev.lobatto.linalg.krylov;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArnoldiTest {
    private static final int SIZE = 30;

    /** With three distinct eigenvalues the space is soon invariant, and with 30 columns it is the whole space. */
    @ParameterizedTest
    @CsvSource({"1, 30, 12", "4, 30, 12", "1, 3, 12", "2, 3, 12", "3, 30, 30"})
    void theProjectionAndTheResidualAreThoseOfTheOperator(int block, int distinct, int columns) {
        SplittableRandom random = new SplittableRandom(3);
        Arnoldi.Operator<RuntimeException> a = x -> IntStream.range(0, SIZE)
                .mapToDouble(i -> x[i] / (1 + i % distinct))
                .toArray();
        Arnoldi space = new Arnoldi(
                GramSchmidt.REAL,
                block,
                1e-14,
                () -> random.doubles(SIZE, -1, 1).toArray());
        space.expand(a, columns / 2);
        space.expand(a, columns);
        double[] h = space.projection();
        for (int i = 0; i < columns; i++) {
            for (int j = 0; j < columns; j++) {
                assertEquals(i == j ? 1 : 0, Vectors.dot(SIZE, space.basis.get(i), space.basis.get(j)), 1e-14);
                assertEquals(
                        Vectors.dot(SIZE, space.basis.get(i), a.times(space.basis.get(j))), h[i * columns + j], 1e-13);
            }
        }
        double[] y = random.doubles(columns, -1, 1).toArray();
        double[] outside = a.times(space.lift(y));
        assertEquals(GramSchmidt.REAL.remove(space.basis.subList(0, columns), outside), space.residual(y), 1e-13);
    }
}

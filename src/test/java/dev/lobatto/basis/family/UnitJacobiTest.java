package dev.lobatto.basis.family;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.tensor.AxisMatrix;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnitJacobiTest {
    /** Two zeros at its end make a series count as converged, which selects Clenshaw's recurrence. */
    @ParameterizedTest
    @ValueSource(doubles = {-0.5, 1.5, 2})
    void bothRecurrencesMultiplyAlike(double index) {
        double[] rough = Tables.of(200, k -> Math.cos(k) / (1 + k));
        UnitJacobi family = new UnitJacobi(index, Math.min(index, 1.5));
        AxisMatrix byColumns = family.multiplication(rough, 100);
        AxisMatrix byClenshaw = family.multiplication(Arrays.copyOf(rough, rough.length + 2), 100);
        for (int at = 0; at < 100 * 100; at++) {
            double entry = byClenshaw.at(at / 100, at % 100);
            assertEquals(entry, byColumns.at(at / 100, at % 100), 1e-9 * (1 + Math.abs(entry)));
        }
    }
}

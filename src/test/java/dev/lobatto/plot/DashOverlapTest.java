package dev.lobatto.plot;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class DashOverlapTest {
    @Test
    void aLineIsDrawnOnceWhateverItsPoints() {
        DashOverlap ink = new DashOverlap(
                DoubleStream.of(0, 1).summaryStatistics(), DoubleStream.of(0, 2).summaryStatistics());
        for (int i = 0; i < 5000; i++) {
            assertTrue(ink.draw(i / 5000.0, i / 2500.0, (i + 1) / 5000.0, (i + 1) / 2500.0));
        }
        assertFalse(ink.draw(0.9, 1.8, 0.13, 0.26));
        assertTrue(ink.draw(0, 2, 1, 0));
    }
}

package dev.lobatto.numerics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DenseWorkTest {
    @Test
    void factorsTakeTwoThirdsOfTheCube() {
        assertEquals(18_000, DenseWork.FACTORS.operations(30), 1e-9);
    }

    @Test
    void anOrderOfHundredsIsCheapOnlyToFactor() {
        assertTrue(DenseWork.FACTORS.isCheap(400));
        assertFalse(DenseWork.EIGENSYSTEM.isCheap(400));
        assertFalse(DenseWork.EXPONENTIAL.isCheap(400));
        assertFalse(DenseWork.FACTORS.isCheap(2000));
    }

    @ParameterizedTest
    @EnumSource
    void eightRepetitionsHalveTheAffordableOrder(DenseWork work) {
        assertEquals(work.largestAffordable(1) / 2.0, work.largestAffordable(8), 1);
        int largest = work.largestAffordable(1000);
        assertTrue(work.isAffordable(largest, 1000));
        assertFalse(work.isAffordable(largest + 1, 1000));
    }

    @ParameterizedTest
    @EnumSource
    void aMatrixThatFillsTheHeapIsNeverAffordable(DenseWork work) {
        double order = Math.sqrt(Runtime.getRuntime().maxMemory() / (double) Double.BYTES);
        assertTrue(order < work.largestAffordable(1e-12));
        assertFalse(work.isAffordable(order, 1e-12));
    }
}

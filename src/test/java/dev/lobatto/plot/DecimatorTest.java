package dev.lobatto.plot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class DecimatorTest {
    @Property(seed = "3", tries = 300)
    void theSampleIsEvenBoundedAndHasBothEnds(
            @ForAll @IntRange(min = 2, max = 40) int capacity, @ForAll @IntRange(min = 1, max = 3000) int length) {
        Decimator<Integer> sample = new Decimator<>(capacity);
        IntStream.range(0, length).forEach(sample::add);
        List<Integer> items = sample.items();
        assertEquals(0, items.getFirst());
        assertEquals(length - 1, items.getLast());
        assertTrue(items.size() <= capacity + 1 && items.size() >= Math.min(length, capacity / 2));
        for (int i = 1; i < items.size() - 1; i++) {
            assertEquals(i * items.get(1), items.get(i));
        }
    }
}

package dev.lobatto.plan.crew;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class CrewTest {
    @Test
    void everyTaskRunsOnceAndItsWritesAreSeen() {
        Crew crew = new Crew(3);
        int[] runs = new int[40];
        for (int round = 0; round < 200; round++) {
            crew.share(round % runs.length + 1, (worker, index) -> runs[index]++);
        }
        for (int index = 0; index < runs.length; index++) {
            assertEquals(5 * (runs.length - index), runs[index]);
        }
    }

    @Test
    void aFailureReachesTheCallerAndTheCrewCarriesOn() {
        Crew crew = new Crew(2);
        assertThrows(
                ArithmeticException.class,
                () -> crew.share(8, (worker, index) -> {
                    if (index == 7) {
                        throw new ArithmeticException();
                    }
                }));
        AtomicInteger done = new AtomicInteger();
        crew.share(8, (worker, index) -> done.incrementAndGet());
        assertEquals(8, done.get());
    }
}

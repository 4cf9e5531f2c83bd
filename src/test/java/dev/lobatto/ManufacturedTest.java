package dev.lobatto;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Optional;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ManufacturedTest {
    private static final long RELEASED_SEEDS = 100;

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("seeds", RELEASED_SEEDS));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theAnswerIsTheOneThatWasChosen(long seed) {
        Manufactured problem = new Manufactured(seed);
        assertEquals(Optional.empty(), problem.fault(), problem::toString);
        if (seed < RELEASED_SEEDS) {
            ReleasedAnswers.check("seed " + seed, problem.answers());
        }
    }
}

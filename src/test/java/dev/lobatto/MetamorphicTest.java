package dev.lobatto;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * An answer and its warnings depend neither on units nor on how the problem is written; see {@link Disguise.Change}.
 * {@code -Dseeds=N} and {@code -Dfirst=K} choose the seeds, and {@code -Dthreads} how many run at once. Each failing seed
 * prints one line, and a seed that is run alone prints its problem too.
 */
class MetamorphicTest {
    private static final long FIRST = Long.getLong("first", 0);
    private static final long SEEDS = Long.getLong("seeds", 100);
    private static final int THREADS =
            Integer.getInteger("threads", Runtime.getRuntime().availableProcessors());

    /** A seed takes a fraction of a second, so one that takes this long has hung. */
    private static final long SECONDS = Long.getLong("seconds", 60);

    private final Map<Long, String> faults = new ConcurrentSkipListMap<>();
    private final Map<String, Integer> kinds = new ConcurrentSkipListMap<>();

    @Test
    void aDisguiseChangesNeitherTheAnswerNorTheWarnings() {
        AtomicLong next = new AtomicLong(FIRST);
        IntStream.range(0, THREADS).parallel().forEach(_ -> {
            for (long seed = next.getAndIncrement(); seed < FIRST + SEEDS; seed = next.getAndIncrement()) {
                run(seed);
            }
        });
        System.out.printf(Locale.ROOT, "%d of %d seeds agree: %s%n", SEEDS - faults.size(), SEEDS, kinds);
        assertEquals(List.of(), List.copyOf(faults.keySet()), "the seeds that failed");
    }

    private void run(long seed) {
        Metamorphosis trial = new Metamorphosis(seed);
        AtomicBoolean late = new AtomicBoolean();
        Optional<String> fault = CompletableFuture.supplyAsync(
                        () -> trial.fault(late::get), Thread.ofPlatform().daemon()::start)
                .exceptionally(crash -> Optional.of("crashed: " + crash.getCause() + " at "
                        + Arrays.stream(crash.getCause().getStackTrace())
                                .limit(3)
                                .toList()))
                .completeOnTimeout(Optional.of("no answer in " + SECONDS + " s"), SECONDS, TimeUnit.SECONDS)
                .join();
        late.set(true);
        kinds.merge(trial.original.kind(), 1, Integer::sum);
        if (fault.isPresent()) {
            String line = "seed " + seed + ", " + trial.original.kind() + " " + trial.changes + ": "
                    + fault.get().lines().findFirst().orElseThrow();
            faults.put(seed, line);
            System.out.println(SEEDS == 1 ? line + "\n" + trial : line);
        }
    }
}

package dev.lobatto.evolve;

import dev.lobatto.numerics.Tolerances;
import dev.lobatto.problem.Time;

/** The times at which a run is saved: its start, the multiples of the interval after it, and its end. */
public record SaveTimes(Time job) {
    /** Returns the number of stretches between saved times. A multiple within rounding of the end is the end. */
    public long stretches() {
        double duration = job.end() - job.start();
        return duration == 0
                ? 0
                : (long) Math.max(
                        1, Math.ceil(duration / job.saveEvery().orElse(duration) * (1 - Tolerances.SAME_NUMBER)));
    }

    /** Returns a saved time, from 0 for the start to {@link #stretches} for the end. */
    public double time(long index) {
        return index >= stretches()
                ? job.end()
                : job.start() + index * job.saveEvery().orElse(0);
    }
}

package dev.lobatto.io.result;

import dev.lobatto.problem.Time;

/** The times at which a run is saved: its start, each multiple of the interval after it, and its end. */
record SavedTimes(Time time) {
    private static final double TOLERANCE = 1e-9;

    long count() {
        double span = time.end() - time.start();
        return (long) (1 + Math.ceil(span / time.saveEvery().orElse(span) - TOLERANCE));
    }

    double at(long index) {
        return index == count() - 1
                ? time.end()
                : time.start() + index * time.saveEvery().orElse(0);
    }
}

package dev.lobatto.solve.tensor;

import dev.lobatto.fft.fftw.Fftw;
import dev.lobatto.fft.lines.LineEngine;

/**
 * What a planner needs to know about the length of a job.
 *
 * @param engine who computes fast transforms
 * @param vector whether the job is long enough to wait for vector code
 * @param repeats about how often the planned work will run
 */
public record Tuning(LineEngine engine, boolean vector, double repeats) {
    /** Returns the choices for a few solves. */
    public static Tuning brief() {
        return new Tuning(Fftw.available() ? LineEngine.FFTW : LineEngine.JAVA_SCALAR, false, 10);
    }

    /** Returns the choices for very many solves. */
    public static Tuning sustained() {
        return new Tuning(LineEngine.JAVA_VECTOR, true, 1e6);
    }

    /** Returns the choices for a piece that runs {@code factor} times in each repeat. */
    public Tuning times(double factor) {
        return new Tuning(engine, vector, repeats * factor);
    }
}

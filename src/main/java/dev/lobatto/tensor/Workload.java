package dev.lobatto.tensor;

import dev.lobatto.codegen.Backend;
import dev.lobatto.fft.PlanningEffort;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.fft.fftw.Fftw;
import dev.lobatto.plan.crew.Crew;

/**
 * What a planner needs to know about a job.
 *
 * @param crew the threads that share it
 * @param engine who computes fast transforms
 * @param repeats about how often the planned work will run
 */
public record Workload(Crew crew, LineEngine engine, double repeats) {
    /** The entries that plain loops get through in the time it takes to generate a kernel. */
    private static final double ENTRIES_THAT_REPAY_GENERATING = 5e6;

    /** Returns the choices for a few solves, or with more effort for very many. */
    public static Workload of(Crew crew, PlanningEffort effort) {
        return effort == PlanningEffort.QUICK
                ? new Workload(crew, Fftw.available() ? LineEngine.FFTW : LineEngine.JAVA_SCALAR, 10)
                : new Workload(crew, LineEngine.JAVA_VECTOR, 1e6);
    }

    /** Returns the choices for a piece that runs {@code factor} times in each repeat. */
    public Workload times(double factor) {
        return new Workload(crew, engine, repeats * factor);
    }

    /** Returns the choices for a piece that runs within one thread of the crew. */
    Workload alone() {
        return new Workload(new Crew(1), engine, repeats);
    }

    /** Returns the back end for a kernel that works on so many entries in each repeat. */
    public Backend backend(double entries) {
        return entries * repeats < ENTRIES_THAT_REPAY_GENERATING ? Backend.INTERPRETED : Backend.VECTOR;
    }
}

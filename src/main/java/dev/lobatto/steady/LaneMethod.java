package dev.lobatto.steady;

import dev.lobatto.job.Request;

/** A way to the steady states of one member in each lane. What it finds in a lane does not depend on the other lanes. */
sealed interface LaneMethod permits LinearLanes, NewtonLanes {
    /** The last correction, or the defect of a free constant, relative to the solution, up to which a member is done. */
    double PLAINLY_SOLVED = 1e-11;

    /** Stores its best states at the current parameters. */
    void solve(Request request, double[] state, Runnable heartbeat);

    /** Returns whether the state of a lane is a solution about whose solve there is nothing to say. */
    boolean isPlainlySolved(int lane, double[] state);

    /** Returns the Newton steps that a lane took. */
    int steps(int lane);

    /** Returns the method, for people to read. */
    String describe();
}

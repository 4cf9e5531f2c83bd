package dev.lobatto.problem;

/** The job of finding the steady state: time derivatives are zero, and a nonlinear problem is solved by Newton. */
public final class Steady implements Job {
    private static final Steady STATE = new Steady();

    private Steady() {}

    /** Returns the job. */
    public static Steady state() {
        return STATE;
    }

    @Override
    public String toString() {
        return "steady state";
    }
}

package dev.lobatto.problem;

/** What to compute from a problem. More kinds may be added, so a switch over them needs a default. */
public sealed interface Job permits Steady, Time, Eigen, Continuation {}

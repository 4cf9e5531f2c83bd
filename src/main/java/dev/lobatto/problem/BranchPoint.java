package dev.lobatto.problem;

import java.util.OptionalDouble;

/** One steady state on a {@link Branch}. Immutable. Only Lobatto implements it, and it may gain methods. */
public interface BranchPoint {
    /** What happens at a point. More may be added. */
    enum Kind {
        /** Nothing new. A branch point is special only on the first branch that reaches it. */
        REGULAR,
        /** The branch turns back. */
        FOLD,
        /** Another branch crosses this one. */
        BRANCH,
        /** A pair of complex eigenvalues crosses the imaginary axis, and an oscillation is born. */
        HOPF,
        /** The parameter has one of the values that were asked for. */
        AT
    }

    /** Returns what happens here. */
    Kind kind();

    /** Returns the number of the branch. */
    int branch();

    /** Returns the value of the parameter. */
    double parameter();

    /** Returns the number of growing modes. Those that are neutral here do not count, and a complex pair counts twice. */
    int unstable();

    /** Returns the angular frequency, if this is a Hopf point. */
    OptionalDouble frequency();

    /** Returns the root of the sum of the mean squares of the unknowns. */
    double norm();

    /** Returns a copy of the unknowns that are plain numbers, in their order; a complex one gives two. */
    double[] values();

    /** Returns the state with its reports. It has no fields if it comes from a {@link Solution#summary()}. */
    Solution solution();
}

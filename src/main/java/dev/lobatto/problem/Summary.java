package dev.lobatto.problem;

import dev.lobatto.field.Complex;
import dev.lobatto.plan.Warning;
import java.util.List;
import java.util.OptionalDouble;

/** The numbers of a result, without its fields. Immutable. Only Lobatto implements it, and it may gain methods. */
public interface Summary {
    /** Returns the names of the reported numbers, in the problem's order. */
    List<String> reportNames();

    /**
     * Returns a reported number.
     *
     * @throws IllegalStateException if its expression is complex
     */
    double report(String name);

    /** Returns a reported number, real or complex. */
    Complex complexReport(String name);

    /** Returns whether the expression of a reported number is complex. */
    boolean isComplexReport(String name);

    /** Returns the reasons to look twice at this result. */
    List<Warning> warnings();

    /** Returns the time that the result belongs to, if it comes from a time run. */
    OptionalDouble time();

    /** Returns the steps in time or along branches that were accepted so far, or the iterations of Newton's method. */
    long steps();

    /**
     * Returns a rough estimate of the largest error that a given {@link Time#step} has caused during the run, relative to
     * the size of each unknown. Only the result at the end of such a run has one.
     */
    default OptionalDouble stepError() {
        return OptionalDouble.empty();
    }

    /** Returns the eigenvalues in the order asked for; none for the other jobs. */
    List<Complex> eigenvalues();

    /** Returns the branches of a continuation, whose own reports and fields are those of its start; none otherwise. */
    List<Branch> branches();

    /** Returns the special points of all branches. */
    default List<BranchPoint> points() {
        return branches().stream()
                .flatMap(branch -> branch.specialPoints().stream())
                .toList();
    }
}

package dev.lobatto;

import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Time;

/** A problem with its job, and the name of its kind. */
record Exercise(String kind, Problem problem, Job job) {
    @Override
    public String toString() {
        String how = job instanceof Time time
                ? "until " + time.end() + ", " + time.scheme() + ", " + time.control() + " " + time.controlValue()
                : job.getClass().getSimpleName();
        return String.join(
                "\n    ",
                kind + ": " + problem.solver().method() + " " + how + " " + problem.unknowns() + problem.scalars()
                        + " on " + problem.axes(),
                String.join("\n    ", problem.equations()),
                "conditions " + problem.conditions(),
                "initial " + problem.initials(),
                "where " + problem.parameters() + problem.definitions());
    }
}

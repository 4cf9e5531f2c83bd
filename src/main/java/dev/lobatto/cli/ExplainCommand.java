package dev.lobatto.cli;

import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Time;
import java.util.Optional;
import java.util.concurrent.CancellationException;

/** {@code lobatto explain}: checks a file and says what the planner chose. */
final class ExplainCommand {
    private ExplainCommand() {}

    static void run(PlannedFile plan, Job job, CommandResult outcome) {
        if (job instanceof Time) {
            checkStart(plan);
        }
        outcome.text = Optional.of(plan.describe().stripTrailing());
    }

    /** A start that is missing or not finite is noticed only by an execution, so one is begun and dropped. */
    private static void checkStart(PlannedFile plan) {
        try {
            plan.probe(new Observer() {
                @Override
                public void saved(Solution start) {
                    throw new CancellationException();
                }

                @Override
                public void progress(double fraction) {
                    if (fraction > 0) {
                        throw new CancellationException();
                    }
                }
            });
        } catch (CancellationException | SolveFailedException pastTheStart) {
            // Whether the run has an answer is not the question here.
        }
    }
}

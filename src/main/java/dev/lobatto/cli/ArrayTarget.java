package dev.lobatto.cli;

import dev.lobatto.io.ProblemFile;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * A field of a batch that can be saved straight into an array, laid out as in solution.nc.
 *
 * @param label its name for {@link dev.lobatto.problem.Batch#saveTo}
 * @param variable its name in the file
 * @param dimensions those that follow the member
 * @param shape their lengths
 * @param single whether it is computed in floats
 */
public record ArrayTarget(String label, String variable, List<String> dimensions, List<Integer> shape, boolean single) {
    private static final Set<String> LABELS = Set.of("member", "status", "time", "step_error");

    /** Returns every field, or none if the members may differ in their grids or the file would rename something. */
    static List<ArrayTarget> all(ProblemFile file, ProblemPlan plan) {
        Problem problem = file.problem();
        List<String> names = new ArrayList<>(plan.fieldNames());
        names.addAll(problem.axes().keySet());
        if (!(file.job() instanceof Time || file.job() instanceof Steady)
                || !problem.ranges().isEmpty()
                || problem.axes().values().stream().anyMatch(axis -> axis.size().isEmpty())
                || !names.stream().allMatch(name -> name.matches("[A-Za-z][A-Za-z0-9_]*") && !LABELS.contains(name))
                || problem.reports().keySet().stream().anyMatch(report -> report.matches(".*_(re|im|mean|spread)"))) {
            return List.of();
        }
        List<ArrayTarget> targets = new ArrayList<>();
        for (String name : plan.fieldNames()) {
            List<String> dimensions = new ArrayList<>();
            List<Integer> shape = new ArrayList<>();
            if (file.job() instanceof Time time && time.saveEvery().isPresent()) {
                dimensions.add("time");
                shape.add(plan.savedTimes().length);
            }
            for (String axis : problem.scalars().contains(name)
                    ? Set.<String>of()
                    : problem.axes().keySet()) {
                dimensions.add(axis);
                shape.add(plan.nodes(axis).length);
            }
            for (String part : problem.isComplex() ? List.of("re", "im") : List.of("")) {
                targets.add(new ArrayTarget(
                        part.isEmpty() ? name : part + "(" + name + ")",
                        part.isEmpty() ? name : name + "_" + part,
                        dimensions,
                        shape,
                        problem.solver().precision() == Solver.Precision.SINGLE));
            }
        }
        return targets;
    }
}

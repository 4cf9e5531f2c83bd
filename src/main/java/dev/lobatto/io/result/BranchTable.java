package dev.lobatto.io.result;

import dev.lobatto.io.text.Wording;
import dev.lobatto.job.Keyword;
import dev.lobatto.job.TracedBranch;
import dev.lobatto.problem.Branch;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The points of all branches, of all members of a sweep, as columns of numbers. */
final class BranchTable {
    /**
     * One point.
     *
     * @param whole whether its fields are saved: it is special, or an end of its branch
     */
    record Step(Optional<Member> member, BranchPoint point, boolean whole) {
        boolean isSpecial() {
            return point.kind() != BranchPoint.Kind.REGULAR;
        }
    }

    /** What a column holds. */
    enum Type {
        NUMBER,
        COUNT,
        KIND
    }

    record Column(String name, String meaning, Type type, ToDoubleFunction<Step> value) {
        String text(Step step) {
            double number = value.applyAsDouble(step);
            if (type == Type.KIND) {
                return Keyword.of(step.point.kind());
            }
            return Double.isNaN(number) && step.point.frequency().isEmpty() && meaning.equals(FREQUENCY)
                    ? ""
                    : Wording.number(number);
        }
    }

    /** The kinds in the order of their numbers in solution.nc, which is part of its format. */
    static final List<BranchPoint.Kind> KINDS = List.of(
            BranchPoint.Kind.REGULAR,
            BranchPoint.Kind.FOLD,
            BranchPoint.Kind.BRANCH,
            BranchPoint.Kind.HOPF,
            BranchPoint.Kind.AT);

    private static final String FREQUENCY = "angular frequency at a Hopf point";

    final List<Step> steps = new ArrayList<>();
    private final Contents contents;
    private final String parameter;
    private final List<String> numbers = new ArrayList<>();

    BranchTable(Contents contents, Continuation job) {
        this.contents = contents;
        this.parameter = job.parameter();
        Problem problem = contents.problem();
        Stream.concat(
                        problem.axes().isEmpty() ? problem.unknowns().stream() : Stream.empty(),
                        problem.scalars().stream())
                .forEach(name -> ComplexPart.all(problem.isComplex()).forEach(part -> numbers.add(part.name(name))));
    }

    /** Adds a diagram, and returns the solutions whose fields are to be saved. */
    List<Solution> add(Optional<Member> member, Solution diagram) {
        List<Solution> landmarks = new ArrayList<>();
        List<Branch> bare = diagram.summary().branches();
        for (Branch branch : diagram.branches()) {
            List<BranchPoint> points = branch.points();
            for (int i = 0; i < points.size(); i++) {
                boolean whole = contents.withFields() && TracedBranch.isLandmark(points, i);
                steps.add(new Step(member, bare.get(branch.number()).points().get(i), whole));
                if (whole) {
                    landmarks.add(points.get(i).solution());
                }
            }
        }
        return landmarks;
    }

    /** Returns the names of the columns that every table has, whatever the user's own are. */
    List<String> documented() {
        List<String> names = new ArrayList<>(List.of("branch", "kind", "unstable", "frequency", "norm"));
        if (contents.isSweep()) {
            names.add("member");
        }
        return names;
    }

    /** Returns the columns. The user's names are taken from {@code names}, which must keep the documented ones back. */
    List<Column> columns(UniqueNames names) {
        String continued = names.take(parameter);
        List<Column> swept = contents.swept().stream()
                .map(name -> new Column(
                        names.take(name.equals(parameter) ? name + "_start" : name),
                        name,
                        Type.NUMBER,
                        step -> Objects.requireNonNull(
                                step.member.orElseThrow().parameters().get(name))))
                .toList();
        List<Column> own = new ArrayList<>();
        for (int i = 0; i < numbers.size(); i++) {
            int index = i;
            own.add(new Column(
                    names.take(numbers.get(i)),
                    numbers.get(i),
                    Type.NUMBER,
                    step -> step.point.values()[index]));
        }
        for (ReportColumn reported :
                ReportColumn.all(contents, steps.stream().findFirst().map(step -> step.point.solution()))) {
            String meaning =
                    reported.part().describe(contents.problem().reports().getOrDefault(reported.report(), ""));
            own.add(new Column(
                    names.take(reported.name()), meaning, Type.NUMBER, step -> reported.of(step.point.solution())));
        }
        List<Column> columns = new ArrayList<>();
        if (contents.isSweep()) {
            columns.add(new Column(
                    "member",
                    "member of the sweep",
                    Type.COUNT,
                    step -> step.member.orElseThrow().index()));
            columns.addAll(swept);
        }
        columns.add(new Column("branch", "number of the branch", Type.COUNT, step -> step.point.branch()));
        columns.add(new Column("kind", "kind of point", Type.KIND, step -> KINDS.indexOf(step.point.kind())));
        columns.add(new Column(continued, parameter, Type.NUMBER, step -> step.point.parameter()));
        columns.add(new Column("unstable", "number of growing modes", Type.COUNT, step -> step.point.unstable()));
        columns.add(new Column(
                "frequency",
                FREQUENCY,
                Type.NUMBER,
                step -> step.point.frequency().orElse(Double.NaN)));
        columns.add(new Column("norm", "L2 norm of all unknowns", Type.NUMBER, step -> step.point.norm()));
        columns.addAll(own);
        return columns;
    }
}

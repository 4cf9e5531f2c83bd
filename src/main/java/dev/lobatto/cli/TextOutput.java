package dev.lobatto.cli;

import dev.lobatto.field.Complex;
import dev.lobatto.io.text.Wording;
import dev.lobatto.job.Keyword;
import dev.lobatto.job.Numbers;
import dev.lobatto.problem.Branch;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What a command prints for people. */
final class TextOutput {
    private static final int MEMBERS_AT_EACH_END = 5;

    private TextOutput() {}

    static List<String> lines(CommandResult outcome) {
        List<String> lines = new ArrayList<>();
        outcome.text.ifPresent(lines::add);
        outcome.summary.ifPresent(summary -> {
            summary.time()
                    .ifPresent(time -> lines.add("At t = " + Wording.number(time) + ", after " + summary.steps()
                            + (outcome.fault.isPresent() ? " steps, where the run stopped" : " steps")));
            lines.addAll(summary.branches().isEmpty() ? numbers(summary) : branches(summary));
        });
        if (!outcome.members.isEmpty()) {
            lines.addAll(members(outcome.members));
        }
        outcome.folder.ifPresent(folder -> {
            lines.add(String.format(
                    Locale.ROOT, "Planned in %.2f s, ran in %.2f s", outcome.planSeconds, outcome.executeSeconds));
            lines.add("Results in " + folder + ": " + String.join(", ", outcome.files));
        });
        return lines;
    }

    /** Returns {@code member 3 (nu = 0.1)}, with the parameters rounded. */
    static String name(Member member) {
        String values = Wording.assignments(member.parameters(), Numbers::brief);
        return "member " + member.index() + (values.isEmpty() ? "" : " (" + values + ")");
    }

    private static List<String> numbers(Summary summary) {
        List<String> numbers = new ArrayList<>();
        for (Complex eigenvalue : summary.eigenvalues()) {
            numbers.add("eigenvalue " + numbers.size() + " = " + complex(eigenvalue));
        }
        for (String name : summary.reportNames()) {
            Complex value = summary.complexReport(name);
            numbers.add(name + " = " + (summary.isComplexReport(name) ? complex(value) : Wording.number(value.re())));
        }
        return numbers;
    }

    private static List<String> points(Summary summary) {
        return summary.points().stream()
                .map(point -> Keyword.of(point.kind()) + " " + Wording.number(point.parameter()))
                .toList();
    }

    private static List<String> branches(Summary summary) {
        List<String> lines = new ArrayList<>();
        for (Branch branch : summary.branches()) {
            List<BranchPoint> points = branch.points();
            lines.add("branch " + branch.number()
                    + (branch.parent().isPresent()
                            ? ", off branch " + branch.parent().getAsInt()
                            : "") + ": from "
                    + Numbers.brief(points.getFirst().parameter()) + " ("
                    + branch.endings().getFirst() + ") to "
                    + Numbers.brief(points.getLast().parameter()) + " ("
                    + branch.endings().getLast() + ")");
            for (BranchPoint point : branch.specialPoints()) {
                List<String> facts = new ArrayList<>(List.of("unstable = " + point.unstable()));
                point.frequency().ifPresent(frequency -> facts.add("frequency = " + Wording.number(frequency)));
                facts.addAll(numbers(point.solution()));
                lines.add(String.format(
                        Locale.ROOT,
                        "  %-6s %-22s %s",
                        Keyword.of(point.kind()),
                        Wording.number(point.parameter()),
                        String.join(", ", facts)));
            }
        }
        return lines;
    }

    private static List<String> members(List<Member> members) {
        int hidden = members.size() - 2 * MEMBERS_AT_EACH_END;
        if (hidden <= 1) {
            return members.stream().map(TextOutput::line).toList();
        }
        List<String> lines = new ArrayList<>(members(members.subList(0, MEMBERS_AT_EACH_END)));
        lines.add("... " + hidden + " more in report.csv");
        lines.addAll(members(members.subList(MEMBERS_AT_EACH_END + hidden, members.size())));
        return lines;
    }

    private static String line(Member member) {
        String result = member.failure()
                .map(why -> "failed: " + why.lines().findFirst().orElse(""))
                .orElseGet(() -> String.join(
                        ", ",
                        member.summary().branches().isEmpty() ? numbers(member.summary()) : points(member.summary())));
        return name(member) + ": " + (result.isEmpty() ? "ok" : result);
    }

    private static String complex(Complex number) {
        return Wording.complex(number.re(), number.im(), Wording::number);
    }
}

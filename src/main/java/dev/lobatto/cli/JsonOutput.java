package dev.lobatto.cli;

import dev.lobatto.field.Complex;
import dev.lobatto.io.result.Contents;
import dev.lobatto.job.Keyword;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Branch;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Summary;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The object that {@code --json} prints. */
final class JsonOutput {
    private JsonOutput() {}

    static Map<String, Object> of(CommandResult outcome) {
        Map<String, Object> json = pair("status", Keyword.of(outcome.status()), "error", outcome.error());
        addResult(json, outcome.warnings, outcome.summary);
        json.put("members", outcome.members.stream().map(JsonOutput::member));
        json.put("timing", pair("plan", outcome.planSeconds, "execute", outcome.executeSeconds));
        outcome.text.ifPresent(text -> json.put("text", text));
        json.put("out", outcome.folder.map(Path::toString));
        json.put("files", outcome.files);
        json.put("format", Contents.FORMAT_VERSION);
        return json;
    }

    private static Map<String, Object> member(Member member) {
        boolean failed = member.failure().isPresent();
        Status status = failed ? Status.FAILED : Status.OK;
        Map<String, Object> json = pair("parameters", member.parameters(), "status", Keyword.of(status));
        json.put("error", member.failure());
        Optional<Summary> summary = failed ? Optional.empty() : Optional.of(member.summary());
        addResult(json, summary.map(Summary::warnings).orElse(List.of()), summary);
        return json;
    }

    private static void addResult(Map<String, Object> json, List<Warning> warnings, Optional<Summary> summary) {
        json.put("warnings", warnings.stream().map(w -> pair("code", w.code(), "message", w.message())));
        json.put("report", summary.map(JsonOutput::report).orElse(Map.of()));
        json.put("eigenvalues", each(summary, Summary::eigenvalues).map(JsonOutput::complex));
        json.put("points", each(summary, Summary::points).map(JsonOutput::point));
        json.put("branches", each(summary, Summary::branches).map(JsonOutput::branch));
        summary.ifPresent(result -> {
            result.time().ifPresent(time -> json.put("time", time));
            json.put("steps", result.steps());
            result.stepError().ifPresent(error -> json.put("step_error", error));
        });
    }

    private static <T> Stream<T> each(Optional<Summary> summary, Function<Summary, List<T>> items) {
        return summary.map(items).orElse(List.of()).stream();
    }

    private static Map<String, Object> point(BranchPoint point) {
        Map<String, Object> json = pair("kind", Keyword.of(point.kind()), "branch", point.branch());
        json.put("parameter", point.parameter());
        json.put("unstable", point.unstable());
        point.frequency().ifPresent(frequency -> json.put("frequency", frequency));
        json.put("report", report(point.solution()));
        return json;
    }

    private static Map<String, Object> branch(Branch branch) {
        Map<String, Object> json = pair(
                "branch",
                branch.number(),
                "parent",
                branch.parent().stream().boxed().findFirst());
        json.put("steps", branch.points().size());
        json.put("status", branch.isComplete() ? "complete" : "cut-short");
        json.put("endings", branch.endings());
        return json;
    }

    private static Map<String, Object> report(Summary summary) {
        Map<String, Object> report = new LinkedHashMap<>();
        for (String name : summary.reportNames()) {
            report.put(
                    name, summary.isComplexReport(name) ? complex(summary.complexReport(name)) : summary.report(name));
        }
        return report;
    }

    private static Map<String, Object> complex(Complex number) {
        return pair("re", number.re(), "im", number.im());
    }

    private static Map<String, Object> pair(String key, Object value, String nextKey, Object nextValue) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put(key, value);
        json.put(nextKey, nextValue);
        return json;
    }
}

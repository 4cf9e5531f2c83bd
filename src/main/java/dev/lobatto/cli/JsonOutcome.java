package dev.lobatto.cli;

import dev.lobatto.field.Complex;
import dev.lobatto.io.result.Contents;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Branch;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Summary;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The object that {@code --json} prints. */
final class JsonOutcome {
    private JsonOutcome() {}

    static Map<String, Object> of(Outcome outcome) {
        Map<String, Object> json = pair("status", outcome.status().word(), "error", outcome.error());
        addResult(json, outcome.warnings, outcome.summary);
        json.put("members", outcome.members.stream().map(JsonOutcome::member));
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
        Map<String, Object> json = pair("parameters", member.parameters(), "status", status.word());
        json.put("error", member.failure());
        Optional<Summary> summary = failed ? Optional.empty() : Optional.of(member.summary());
        addResult(json, summary.map(Summary::warnings).orElse(List.of()), summary);
        return json;
    }

    private static void addResult(Map<String, Object> json, List<Warning> warnings, Optional<Summary> summary) {
        json.put("warnings", warnings.stream().map(w -> pair("code", w.code(), "message", w.message())));
        json.put("report", summary.map(JsonOutcome::report).orElse(Map.of()));
        json.put(
                "eigenvalues",
                summary.map(Summary::eigenvalues).orElse(List.of()).stream().map(JsonOutcome::complex));
        json.put(
                "points",
                summary.map(Summary::points).orElse(List.of()).stream().map(JsonOutcome::point));
        json.put(
                "branches",
                summary.map(Summary::branches).orElse(List.of()).stream().map(JsonOutcome::branch));
        summary.ifPresent(result -> {
            result.time().ifPresent(time -> json.put("time", time));
            json.put("steps", result.steps());
        });
    }

    private static Map<String, Object> point(BranchPoint point) {
        Map<String, Object> json = pair("kind", point.kind().name().toLowerCase(Locale.ROOT), "branch", point.branch());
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

package dev.lobatto.cli;

import dev.lobatto.field.Complex;
import dev.lobatto.io.result.Contents;
import dev.lobatto.io.result.Json;
import dev.lobatto.job.Keyword;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Branch;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Summary;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The object that {@code --json} prints. */
final class JsonOutput {
    private final Json json;

    private JsonOutput(Json json) {
        this.json = json;
    }

    static Consumer<Json> of(CommandResult outcome) {
        return json -> new JsonOutput(json).command(outcome);
    }

    private void command(CommandResult outcome) {
        json.beginObject().key("status").value(Keyword.of(outcome.status()));
        json.key("error").value(outcome.error().orElse(null));
        result(outcome.warnings, outcome.summary.orElse(null));
        json.key("members").beginArray();
        List<String> swept = outcome.members.isEmpty()
                ? List.of()
                : List.copyOf(outcome.members.getFirst().parameters().keySet());
        for (Member member : outcome.members) {
            member(member, swept);
        }
        json.endArray().key("timing").beginObject();
        json.key("plan")
                .value(outcome.planSeconds)
                .key("execute")
                .value(outcome.executeSeconds)
                .endObject();
        outcome.text.ifPresent(text -> json.key("text").value(text));
        json.key("out").value(outcome.folder.map(Path::toString).orElse(null));
        texts("files", outcome.files);
        json.key("format").value(Contents.FORMAT_VERSION).endObject();
    }

    private void member(Member member, List<String> swept) {
        json.beginObject().key("parameters").beginObject();
        Map<String, Double> parameters = member.parameters();
        for (String name : swept) {
            json.key(name).value(Objects.requireNonNull(parameters.get(name)));
        }
        String failure = member.failure().orElse(null);
        json.endObject()
                .key("status")
                .value(failure == null ? "ok" : "failed")
                .key("error")
                .value(failure);
        Summary summary = failure == null ? member.summary() : null;
        result(summary == null ? List.of() : summary.warnings(), summary);
        json.endObject();
    }

    private void result(List<Warning> warnings, @Nullable Summary summary) {
        List<Branch> branches = summary == null ? List.of() : summary.branches();
        array("warnings", warnings, JsonOutput::warning);
        report(summary);
        array("eigenvalues", summary == null ? List.of() : summary.eigenvalues(), JsonOutput::complex);
        array("points", summary == null || branches.isEmpty() ? List.of() : summary.points(), JsonOutput::point);
        array("branches", branches, JsonOutput::branch);
        if (summary != null) {
            number("time", summary.time());
            json.key("steps").value(summary.steps());
            number("step_error", summary.stepError());
        }
    }

    private void warning(Warning warning) {
        json.beginObject()
                .key("code")
                .value(warning.code())
                .key("message")
                .value(warning.message())
                .endObject();
    }

    private void point(BranchPoint point) {
        json.beginObject()
                .key("kind")
                .value(Keyword.of(point.kind()))
                .key("branch")
                .value(point.branch());
        json.key("parameter").value(point.parameter()).key("unstable").value(point.unstable());
        number("frequency", point.frequency());
        report(point.solution());
        json.endObject();
    }

    private void branch(Branch branch) {
        json.beginObject().key("branch").value(branch.number()).key("parent");
        branch.parent().ifPresentOrElse(json::value, () -> json.value(null));
        json.key("steps").value(branch.points().size());
        json.key("status").value(branch.isComplete() ? "complete" : "cut-short");
        texts("endings", branch.endings());
        json.endObject();
    }

    private void report(@Nullable Summary summary) {
        json.key("report").beginObject();
        if (summary != null) {
            for (String name : summary.reportNames()) {
                json.key(name);
                if (summary.isComplexReport(name)) {
                    complex(summary.complexReport(name));
                } else {
                    json.value(summary.complexReport(name).re());
                }
            }
        }
        json.endObject();
    }

    private void complex(Complex number) {
        json.beginObject()
                .key("re")
                .value(number.re())
                .key("im")
                .value(number.im())
                .endObject();
    }

    private void number(String key, OptionalDouble number) {
        if (number.isPresent()) {
            json.key(key).value(number.getAsDouble());
        }
    }

    private void texts(String key, List<String> texts) {
        array(key, texts, (_, text) -> json.value(text));
    }

    private <T> void array(String key, List<T> items, BiConsumer<JsonOutput, T> print) {
        json.key(key).beginArray();
        for (int i = 0; i < items.size(); i++) {
            print.accept(this, items.get(i));
        }
        json.endArray();
    }
}

package dev.lobatto.cli;

import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Summary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Everything that a command has to say. It is filled as the command goes, so a failure keeps what came before it. */
final class CommandResult {
    final List<Warning> warnings = new ArrayList<>();
    List<Member> members = List.of();
    Optional<Fault> fault = Optional.empty();
    Optional<Summary> summary = Optional.empty();
    Optional<String> text = Optional.empty();
    Optional<Path> folder = Optional.empty();
    List<String> files = List.of();
    boolean onlySomeMembersFailed;
    double planSeconds;
    double executeSeconds;

    /** Keeps the first fault: any later one is a consequence. */
    void fail(Fault cause) {
        fault = fault.or(() -> Optional.of(cause));
    }

    /** Takes over the warnings and failures of the result, those of a sweep's members as one for each kind. */
    void gatherWarningsAndFailures() {
        summary.map(Summary::warnings).ifPresent(warnings::addAll);
        Map<String, String> firstCases = new LinkedHashMap<>();
        Map<String, Integer> counts = new HashMap<>();
        Member firstFailed = null;
        int failed = 0;
        for (Member member : members) {
            if (member.failure().isPresent()) {
                firstFailed = failed++ == 0 ? member : firstFailed;
                continue;
            }
            List<Warning> own = member.summary().warnings();
            if (own.isEmpty()) {
                continue;
            }
            own.forEach(w -> firstCases.computeIfAbsent(w.code(), _ -> TextOutput.name(member) + ": " + w.message()));
            own.stream().map(Warning::code).distinct().forEach(code -> counts.merge(code, 1, Integer::sum));
        }
        String ofAll = " of " + members.size() + " members";
        firstCases.forEach((code, first) ->
                warnings.add(new Warning(code, "in " + counts.get(code) + ofAll + ", first in " + first)));
        onlySomeMembersFailed = fault.isEmpty() && failed > 0 && failed < members.size();
        if (firstFailed != null) {
            String first =
                    TextOutput.name(firstFailed) + ": " + firstFailed.failure().orElseThrow();
            fail(new Fault(Status.FAILED, failed + ofAll + " failed, first " + first));
        }
    }

    Status status() {
        return fault.map(Fault::status).orElse(Status.OK);
    }

    Optional<String> error() {
        return fault.map(Fault::message);
    }
}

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
    final List<Member> members = new ArrayList<>();
    Optional<Fault> fault = Optional.empty();
    Optional<Summary> summary = Optional.empty();
    Optional<String> text = Optional.empty();
    Optional<Path> folder = Optional.empty();
    List<String> files = List.of();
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
        List<Member> failed = new ArrayList<>();
        for (Member member : members) {
            if (member.failure().isPresent()) {
                failed.add(member);
                continue;
            }
            List<Warning> own = member.summary().warnings();
            own.forEach(w -> firstCases.computeIfAbsent(w.code(), _ -> TextOutput.name(member) + ": " + w.message()));
            own.stream().map(Warning::code).distinct().forEach(code -> counts.merge(code, 1, Integer::sum));
        }
        String ofAll = " of " + members.size() + " members";
        firstCases.forEach((code, first) ->
                warnings.add(new Warning(code, "in " + counts.get(code) + ofAll + ", first in " + first)));
        if (!failed.isEmpty()) {
            String first = TextOutput.name(failed.getFirst()) + ": "
                    + failed.getFirst().failure().orElseThrow();
            fail(new Fault(Status.FAILED, failed.size() + ofAll + " failed, first " + first));
        }
    }

    Status status() {
        return fault.map(Fault::status).orElse(Status.OK);
    }

    Optional<String> error() {
        return fault.map(Fault::message);
    }
}

package dev.lobatto.cli;

import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Summary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers the warnings and failures of a result, those of a sweep's members as one for each kind. */
final class Findings {
    private static final class Tally {
        final Member first;
        final String message;
        int members;
        int lastIndex = -1;

        Tally(Member first, String message) {
            this.first = first;
            this.message = message;
        }

        void count(Member member) {
            members += member.index() == lastIndex ? 0 : 1;
            lastIndex = member.index();
        }
    }

    private Findings() {}

    static void addTo(Outcome outcome) {
        outcome.summary.map(Summary::warnings).ifPresent(outcome.warnings::addAll);
        Map<String, Tally> tallies = new LinkedHashMap<>();
        List<Member> failed = new ArrayList<>();
        for (Member member : outcome.members) {
            if (member.failure().isPresent()) {
                failed.add(member);
                continue;
            }
            for (Warning warning : member.summary().warnings()) {
                tallies.computeIfAbsent(warning.code(), _ -> new Tally(member, warning.message()))
                        .count(member);
            }
        }
        String ofAll = " of " + outcome.members.size() + " members";
        tallies.forEach((code, tally) -> outcome.warnings.add(new Warning(
                code,
                "in " + tally.members + ofAll + ", first in " + TextOutcome.name(tally.first) + ": " + tally.message)));
        if (!failed.isEmpty()) {
            Member first = failed.getFirst();
            outcome.fail(new Fault(
                    Status.FAILED,
                    failed.size() + ofAll + " failed, first " + TextOutcome.name(first) + ": "
                            + first.failure().orElseThrow()));
        }
    }
}

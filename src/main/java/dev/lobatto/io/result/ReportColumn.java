package dev.lobatto.io.result;

import dev.lobatto.problem.Summary;
import java.util.List;
import java.util.Optional;

/**
 * One real column of {@code [report]}.
 *
 * @param report the user's name
 * @param part the part of it
 */
record ReportColumn(String report, ComplexPart part) {
    /** Returns the columns of a problem. Only a result tells which are complex. */
    static List<ReportColumn> all(Contents contents, Optional<? extends Summary> example) {
        return contents.problem().reports().keySet().stream()
                .flatMap(name ->
                        ComplexPart.all(contents.mayTurnComplex()
                                        || example.map(e -> e.isComplexReport(name))
                                                .orElse(false))
                                .stream()
                                .map(part -> new ReportColumn(name, part)))
                .toList();
    }

    String name() {
        return part.name(report);
    }

    double of(Summary summary) {
        return part.of(summary.complexReport(report));
    }
}

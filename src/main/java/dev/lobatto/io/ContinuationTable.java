package dev.lobatto.io;

import dev.lobatto.expr.Parser;
import dev.lobatto.io.toml.Entry;
import dev.lobatto.io.toml.Table;
import dev.lobatto.problem.Continuation;
import java.util.List;

/** {@code [continuation]}: the job of following branches. */
final class ContinuationTable {
    private static final List<String> KEYS = List.of("parameter", "range", "switch", "at", "steps");

    private ContinuationTable() {}

    /** Reads the table, after every number that must not vary along a branch. */
    static Continuation read(Table table, Numbers numbers) {
        table.allowOnly(KEYS);
        String parameter =
                table.require("parameter", "parameter = \"load\"").text().strip();
        numbers.refuseContinuationOf(Parser.canonical(parameter));
        Entry range = table.require("range", "range = [0, 10]");
        if (range.list().size() != 2) {
            throw range.error("must be two numbers, as in range = [0, 10]");
        }
        Continuation job = Continuation.of(
                parameter,
                numbers.real(range.list().getFirst()),
                numbers.real(range.list().getLast()));
        job = table.find("switch").map(numbers::whole).map(job::switching).orElse(job);
        job = table.find("steps").map(numbers::whole).map(job::steps).orElse(job);
        return job.at(table.find("at").stream()
                .flatMap(entry -> entry.list().stream())
                .mapToDouble(numbers::real)
                .toArray());
    }
}

package dev.lobatto.io;

import dev.lobatto.io.toml.Entry;
import dev.lobatto.io.toml.Table;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Time;
import java.util.List;
import java.util.Optional;

/** {@code [time]}: the job of evolving. */
final class TimeTable {
    static final List<String> KEYS =
            List.of("end", "start", "step", "tolerance", "cfl", "scheme", "save_every", "checkpoint_seconds");

    private TimeTable() {}

    static Time read(Table table, Numbers numbers) {

        table.allowOnly(KEYS);
        Time time = Time.until(numbers.real(table.require("end", "end = 1")));
        time = table.find("start").map(numbers::real).map(time::start).orElse(time);
        time = table.find("scheme")
                .map(entry -> entry.keyword(Scheme.class))
                .map(time::scheme)
                .orElse(time);
        time = table.find("save_every").map(numbers::real).map(time::saveEvery).orElse(time);
        Optional<String> control = table.oneOf(List.of("step", "tolerance", "cfl"));
        if (control.isEmpty()) {
            return time;
        }
        Entry entry = table.find(control.get()).orElseThrow();
        return switch (control.get()) {
            case "step" -> time.step(numbers.real(entry));
            case "tolerance" -> time.tolerance(numbers.real(entry));
            default -> time.cfl(numbers.real(entry));
        };
    }
}

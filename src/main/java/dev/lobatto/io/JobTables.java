package dev.lobatto.io;

import dev.lobatto.expr.Parser;
import dev.lobatto.field.Complex;
import dev.lobatto.io.toml.Entry;
import dev.lobatto.io.toml.Table;
import dev.lobatto.job.Keyword;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** {@code [time]}, {@code [eigen]} and {@code [continuation]}: the job. With none of them it is the steady state. */
final class JobTables {
    static final List<String> TIME_KEYS = List.of(
            "end", "start", "step", "tolerance", "cfl", "max_step", "scheme", "save_every", "checkpoint_seconds");

    private JobTables() {}

    static Job read(Table root, NumberReader numbers) {
        List<String> jobs = Stream.of("time", "eigen", "continuation")
                .filter(name -> root.find(name).isPresent())
                .toList();
        if (jobs.isEmpty()) {
            return Steady.state();
        } else if (jobs.size() > 1) {
            throw new InvalidInputException(
                    jobs.get(1),
                    "a file asks for one job; keep either [" + jobs.getFirst() + "] or [" + jobs.get(1) + "]");
        }
        Table table = root.table(jobs.getFirst());
        return switch (jobs.getFirst()) {
            case "time" -> time(table, numbers);
            case "eigen" -> eigen(table, numbers);
            default -> continuation(table, numbers);
        };
    }

    private static Time time(Table table, NumberReader numbers) {
        table.allowOnly(TIME_KEYS);
        Time time = Time.until(numbers.real(table.require("end", "end = 1")));
        time = table.apply("start", time, (job, entry) -> job.start(numbers.real(entry)));
        time = table.apply("scheme", time, (job, entry) -> job.scheme(entry.keyword(Scheme.class)));
        time = table.apply("save_every", time, (job, entry) -> job.saveEvery(numbers.real(entry)));
        time = table.apply("max_step", time, (job, entry) -> job.maxStep(numbers.real(entry)));
        String control = table.oneOf(List.of("step", "tolerance", "cfl")).orElse("step");
        return table.apply(control, time, (job, entry) -> switch (control) {
            case "step" -> job.step(numbers.real(entry));
            case "tolerance" -> job.tolerance(numbers.real(entry));
            default -> job.cfl(numbers.real(entry));
        });
    }

    private static Eigen eigen(Table table, NumberReader numbers) {
        table.allowOnly(List.of("value", "count", "which", "near"));
        Eigen eigen =
                Eigen.of(table.require("value", "value = \"lambda\"").text().strip());
        eigen = table.apply("count", eigen, (job, entry) -> job.count(numbers.whole(entry)));
        if (table.oneOf(List.of("which", "near")).orElse("which").equals("which")) {
            return table.apply("which", eigen, (job, entry) -> entry.keyword(orders(job)));
        }
        Complex target = numbers.complex(table.find("near").orElseThrow());
        return eigen.near(target.re(), target.im());
    }

    private static Map<String, Eigen> orders(Eigen job) {
        Map<String, Eigen> orders = new LinkedHashMap<>();
        for (Eigen.Which which : Eigen.Which.values()) {
            orders.put(Keyword.of(which), job.which(which));
        }
        orders.put("smallest-real", job.smallestReal());
        orders.put("smallest-imag", job.smallestImag());
        return orders;
    }

    /** Must be read after every number that may not vary along a branch. */
    private static Continuation continuation(Table table, NumberReader numbers) {
        table.allowOnly(List.of("parameter", "range", "switch", "at", "steps"));
        String parameter =
                table.require("parameter", "parameter = \"load\"").text().strip();
        numbers.refuseContinuationOf(Parser.canonical(parameter));
        Entry range = table.require("range", "range = [0, 10]");
        if (range.list().size() != 2) {
            throw range.error("must be two numbers, as in range = [0, 10]");
        }
        double[] ends = numbers.reals(range);
        Continuation branches = Continuation.of(parameter, ends[0], ends[1]);
        branches = table.apply("switch", branches, (job, entry) -> job.switching(numbers.whole(entry)));
        branches = table.apply("steps", branches, (job, entry) -> job.steps(numbers.whole(entry)));
        return table.apply("at", branches, (job, entry) -> job.at(numbers.reals(entry)));
    }
}

package dev.lobatto.io;

import dev.lobatto.fft.FftBackend;
import dev.lobatto.io.toml.Entry;
import dev.lobatto.io.toml.Table;
import dev.lobatto.problem.Solver;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** {@code [solver]}: choices that override the planner's. */
final class SolverTable {
    static final List<String> KEYS = List.of(
            "method",
            "form",
            "krylov",
            "preconditioner",
            "dealias",
            "filter",
            "filter_order",
            "shocks",
            "fft",
            "tolerance",
            "tuning",
            "precision",
            "checkpoint_seconds");

    private SolverTable() {}

    static Solver read(Table table, NumberReader numbers) {

        table.allowOnly(KEYS);
        Solver solver = Solver.auto();
        solver = table.apply("method", solver, (s, entry) -> s.method(entry.keyword(Solver.Method.class)));
        solver = table.apply("form", solver, (s, entry) -> s.form(entry.keyword(Solver.Form.class)));
        solver = table.apply("krylov", solver, (s, entry) -> s.krylov(entry.keyword(Solver.Krylov.class)));
        solver = table.apply(
                "preconditioner", solver, (s, entry) -> s.preconditioner(entry.keyword(Solver.Preconditioner.class)));
        solver = table.apply("dealias", solver, (s, entry) -> s.dealias(dealias(entry)));
        solver = table.apply("filter", solver, (s, entry) -> s.filter(entry.keyword(Solver.Filter.class)));
        solver = table.apply("filter_order", solver, (s, entry) -> s.filterOrder(numbers.whole(entry)));
        solver = table.apply("shocks", solver, (s, entry) -> s.shocks(entry.keyword(Solver.Shocks.class)));
        solver = table.apply("fft", solver, (s, entry) -> s.fft(entry.keyword(FftBackend.class)));
        solver = table.apply("tuning", solver, (s, entry) -> s.tuning(entry.keyword(Solver.Tuning.class)));
        solver = table.apply("precision", solver, (s, entry) -> s.precision(entry.keyword(Solver.Precision.class)));
        return table.apply("tolerance", solver, (s, entry) -> s.tolerance(numbers.real(entry)));
    }

    private static Solver.Dealias dealias(Entry entry) {
        Map<String, Solver.Dealias> rules = new LinkedHashMap<>();
        rules.put("exact", Solver.Dealias.EXACT);
        rules.put("3/2", Solver.Dealias.THREE_HALVES);
        rules.put("2/3", Solver.Dealias.TWO_THIRDS);
        rules.put("none", Solver.Dealias.NONE);
        return entry.isNumber() && entry.number() == 1.5 ? Solver.Dealias.THREE_HALVES : entry.keyword(rules);
    }
}

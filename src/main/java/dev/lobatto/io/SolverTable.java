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
            "checkpoint_seconds");

    private SolverTable() {}

    static Solver read(Table table, Numbers numbers) {

        table.allowOnly(KEYS);
        Solver solver = Solver.auto();
        solver = table.find("method")
                .map(entry -> entry.keyword(Solver.Method.class))
                .map(solver::method)
                .orElse(solver);
        solver = table.find("form")
                .map(entry -> entry.keyword(Solver.Form.class))
                .map(solver::form)
                .orElse(solver);
        solver = table.find("krylov")
                .map(entry -> entry.keyword(Solver.Krylov.class))
                .map(solver::krylov)
                .orElse(solver);
        solver = table.find("preconditioner")
                .map(entry -> entry.keyword(Solver.Preconditioner.class))
                .map(solver::preconditioner)
                .orElse(solver);
        solver = table.find("dealias")
                .map(SolverTable::dealias)
                .map(solver::dealias)
                .orElse(solver);
        solver = table.find("filter")
                .map(entry -> entry.keyword(Solver.Filter.class))
                .map(solver::filter)
                .orElse(solver);
        solver = table.find("filter_order")
                .map(numbers::whole)
                .map(solver::filterOrder)
                .orElse(solver);
        solver = table.find("shocks")
                .map(entry -> entry.keyword(Solver.Shocks.class))
                .map(solver::shocks)
                .orElse(solver);
        solver = table.find("fft")
                .map(entry -> entry.keyword(FftBackend.class))
                .map(solver::fft)
                .orElse(solver);
        solver = table.find("tuning")
                .map(entry -> entry.keyword(Solver.Tuning.class))
                .map(solver::tuning)
                .orElse(solver);
        return table.find("tolerance").map(numbers::real).map(solver::tolerance).orElse(solver);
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

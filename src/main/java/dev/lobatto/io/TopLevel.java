package dev.lobatto.io;

import dev.lobatto.io.toml.Entry;
import dev.lobatto.io.toml.Table;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Problem;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** The keys above the first table, and the tables that only name expressions. */
final class TopLevel {
    static final List<String> KEYS =
            List.of("title", "unknowns", "scalars", "equations", "conditions", "complex", "coordinates");
    static final List<String> TABLES = List.of(
            "domain",
            "parameters",
            "define",
            "data",
            "initial",
            "time",
            "eigen",
            "continuation",
            "sweep",
            "solver",
            "report");

    private TopLevel() {}

    /** Returns the problem without its axes and solver, whose numbers may depend on what is read here. */
    static Problem.Builder read(Table root) {
        root.allowOnly(Stream.concat(KEYS.stream(), TABLES.stream()).toList());
        refuseMisplacedKeys(root);

        Problem.Builder builder = Problem.builder();
        root.find("title").ifPresent(entry -> builder.title(entry.text()));
        root.find("complex").ifPresent(entry -> builder.complex(entry.flag()));
        root.find("coordinates").ifPresent(entry -> builder.coordinates(entry.keyword(Coordinates.class)));
        builder.unknown(names(root.require("unknowns", "unknowns = [\"u\"]")));
        builder.equation(texts(root.require("equations", "equations = [\"dt(u) = dxx(u)\"]")));
        root.find("scalars").ifPresent(entry -> builder.scalar(names(entry)));
        root.find("conditions").ifPresent(entry -> builder.condition(texts(entry)));
        expressions(root.table("parameters"), builder::parameter);
        expressions(root.table("define"), builder::define);
        expressions(root.table("initial"), builder::initial);
        expressions(root.table("report"), builder::report);
        return builder;
    }

    /** In TOML a key belongs to the last table header above it, however many blank lines lie between. */
    private static void refuseMisplacedKeys(Table root) {
        for (String table : TABLES) {
            for (String key : KEYS) {
                root.table(table).find(key).filter(entry -> !entry.isNumber()).ifPresent(entry -> {
                    throw entry.error("'" + key + "' stands under [" + table
                            + "] here; move it to the top of the file, above the first [table]");
                });
            }
        }
    }

    private static String[] names(Entry entry) {
        return Stream.of(texts(entry)).map(String::strip).toArray(String[]::new);
    }

    private static String[] texts(Entry entry) {
        return entry.list().stream().map(Entry::text).toArray(String[]::new);
    }

    private static void expressions(Table table, BiConsumer<String, String> add) {
        table.entries()
                .forEach((name, entry) -> add.accept(name, entry.expression().text()));
    }
}

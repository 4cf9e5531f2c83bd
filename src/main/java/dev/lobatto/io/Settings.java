package dev.lobatto.io;

import dev.lobatto.expr.NearNames;
import dev.lobatto.io.text.Wording;
import dev.lobatto.io.toml.Document;
import dev.lobatto.io.toml.Table;
import dev.lobatto.plan.InvalidInputException;
import java.util.List;
import java.util.stream.Stream;

/** Applies {@code --set KEY=VALUE}. A key without a dot is a parameter, a definition or a key of the top level. */
final class Settings {
    private Settings() {}

    static void apply(List<String> settings, Document document) {
        for (String setting : settings) {
            int equals = setting.indexOf('=');
            String value = setting.substring(equals + 1).strip();
            List<String> path = Stream.of(
                            setting.substring(0, Math.max(equals, 0)).split("\\.", -1))
                    .map(step -> step.strip().replace("\"", ""))
                    .toList();
            if (value.isEmpty() || path.contains("")) {
                throw fault(setting, "write KEY=VALUE, as in nu=0.1 or domain.x.n=64");
            }
            if (path.getLast().contains("[")) {
                throw fault(setting, "set the whole list, as in 'equations=[\"dt(u) = dxx(u)\"]'");
            }
            path = path.size() == 1 ? resolve(path.getFirst(), document.root()) : path;
            if (path.size() == 2 && path.getFirst().equals("parameters")) {
                setParameter(path.getLast(), value, setting, document);
            } else {
                document.set(path, value, setting);
            }
        }
    }

    private static List<String> resolve(String name, Table root) {
        if (root.table("define").find(name).isPresent()) {
            return List.of("define", name);
        }
        boolean topLevel = TopLevel.KEYS.contains(name) || TopLevel.TABLES.contains(name);
        return topLevel && root.table("parameters").find(name).isEmpty() ? List.of(name) : List.of("parameters", name);
    }

    /** A parameter that is swept is held at the value, since the sweep would otherwise override it. */
    private static void setParameter(String name, String value, String setting, Document document) {
        Table root = document.root();
        ParameterNames names = new ParameterNames(root);
        if (!names.contains(name)) {
            throw fault(setting, names.refusal(name) + tableHint(name, root));
        }
        document.set(List.of("parameters", name), value, setting);
        if (root.table("sweep").find(name).isPresent()) {
            document.set(List.of("sweep", name), value, setting);
        }
    }

    private static String tableHint(String name, Table root) {
        if (JobTables.TIME_KEYS.contains(name)) {
            return "; for the key of [time], write time." + name;
        }
        if (SolverTable.KEYS.contains(name)) {
            return "; for the key of [solver], write solver." + name;
        }
        return NearNames.nearest(name, DomainTable.KEYS)
                .flatMap(key -> root.table("domain").entries().keySet().stream()
                        .findFirst()
                        .map(axis -> "; for the key of an axis, write domain." + axis + "." + key))
                .orElse("");
    }

    private static InvalidInputException fault(String setting, String reason) {
        return new InvalidInputException("--set " + Wording.shortened(setting, 100) + ": " + reason);
    }
}

package dev.lobatto.io;

import dev.lobatto.basis.Basis;
import dev.lobatto.io.toml.Entry;
import dev.lobatto.io.toml.Table;
import dev.lobatto.plan.InvalidInputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** {@code [domain]}: an axis for each key. */
final class DomainTable {
    static final List<String> KEYS = List.of("basis", "range", "n", "alpha", "beta", "scale", "map");

    private DomainTable() {}

    static Map<String, Basis> read(Table domain, Numbers numbers) {
        Map<String, Basis> axes = new LinkedHashMap<>();
        domain.entries().forEach((name, entry) -> {
            if (!entry.isTable()) {
                throw entry.error("each key of [domain] names an axis, as in"
                        + " x = { basis = \"chebyshev\", range = [0, 1], n = 32 }");
            }
            axes.put(name, axis(entry.table(), numbers));
        });
        return axes;
    }

    private static Basis axis(Table table, Numbers numbers) {
        table.allowOnly(KEYS);
        Basis basis = Basis.of(table.require("basis", "basis = \"chebyshev\"").keyword(Basis.Family.class));
        boolean line = Double.isInfinite(basis.from());
        if (!line || table.find("range").isPresent()) {
            String example = Double.isInfinite(basis.to()) ? "range = [0, inf]" : "range = [0, \"2*pi\"]";
            basis = ranged(basis, table.require("range", example), numbers);
        }
        basis = mapped(scaled(basis, table, numbers), table, numbers);
        basis = indexed(basis, table, numbers);
        return sized(basis, table.find("n"), numbers);
    }

    private static Basis ranged(Basis basis, Entry range, Numbers numbers) {
        List<Entry> ends = range.list();
        if (ends.size() != 2) {
            throw range.error("must be a list of two ends, as in [0, \"2*pi\"]");
        }
        double from = numbers.real(ends.getFirst());
        double to = numbers.real(ends.getLast());
        return at(range, () -> basis.on(from, to));
    }

    private static Basis scaled(Basis basis, Table table, Numbers numbers) {
        return table.find("scale")
                .map(entry -> {
                    double scale = numbers.real(entry);
                    return at(entry, () -> basis.scale(scale));
                })
                .orElse(basis);
    }

    private static Basis mapped(Basis basis, Table table, Numbers numbers) {
        Optional<Entry> map = table.find("map");
        if (map.isEmpty()) {
            return basis;
        } else if (!map.get().isTable()) {
            throw map.get()
                    .error(
                            "say where the layer is and how wide, as in map = { at = 0, width = 0.01 }, or at = \"walls\" for one on each wall");
        }
        Table layer = map.get().table();
        layer.allowOnly(List.of("at", "width"));
        Entry where = layer.require("at", "at = \"walls\"");
        double width = numbers.real(layer.require("width", "width = 0.01"));
        if (where.isText() && where.word().equals("walls")) {
            return at(map.get(), () -> basis.withWallLayers(width));
        }
        double position = numbers.real(where);
        return at(map.get(), () -> basis.withLayerAt(position, width));
    }

    private static Basis indexed(Basis basis, Table table, Numbers numbers) {
        Optional<Entry> alpha = table.find("alpha");
        Optional<Entry> beta = table.find("beta");
        double alphaValue = alpha.map(numbers::real).orElse(basis.alpha());
        double betaValue = beta.map(numbers::real).orElse(basis.beta());
        return alpha.or(() -> beta)
                .map(entry -> at(entry, () -> basis.indices(alphaValue, betaValue)))
                .orElse(basis);
    }

    private static Basis sized(Basis basis, Optional<Entry> n, Numbers numbers) {
        if (n.isEmpty() || (n.get().isText() && n.get().word().equals("auto"))) {
            return basis;
        }
        int size = numbers.whole(n.get());
        return at(n.get(), () -> basis.size(size));
    }

    /** A basis does not know its key, so its errors get their place here. */
    private static Basis at(Entry entry, Supplier<Basis> change) {
        try {
            return change.get();
        } catch (InvalidInputException e) {
            throw entry.error(e.reason());
        }
    }
}

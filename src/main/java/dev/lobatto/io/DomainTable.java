package dev.lobatto.io;

import dev.lobatto.basis.Basis;
import dev.lobatto.io.toml.Entry;
import dev.lobatto.io.toml.Table;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Problem;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** {@code [domain]}: an axis for each key. */
final class DomainTable {
    static final List<String> KEYS = List.of("basis", "range", "n", "alpha", "beta", "scale", "map", "breaks");

    private DomainTable() {}

    /** Adds the axes. A range that depends on one of the {@code varied} parameters follows it. */
    static void read(Table domain, NumberReader numbers, Set<String> varied, Problem.Builder builder) {
        Map<String, Basis> axes = new LinkedHashMap<>();
        Map<String, List<Entry>> ranges = new LinkedHashMap<>();
        domain.entries().forEach((name, entry) -> {
            if (!entry.isTable()) {
                throw entry.error("each key of [domain] names an axis, as in"
                        + " x = { basis = \"chebyshev\", range = [0, 1], n = 32 }");
            }
            Table table = entry.table();
            table.allowOnly(KEYS);
            Set<String> followed = table.find("range")
                    .map(range -> numbers.usedBy(range, varied))
                    .orElse(Set.of());
            axes.put(name, axis(table, numbers, followed));
            table.find("range").filter(_ -> !followed.isEmpty()).ifPresent(range -> ranges.put(name, range.list()));
        });
        axes.forEach(builder::axis);
        ranges.forEach((name, ends) -> builder.range(name, text(ends.getFirst()), text(ends.getLast())));
    }

    private static String text(Entry end) {
        return end.isNumber() && Double.isInfinite(end.number())
                ? "inf"
                : end.expression().text();
    }

    private static Basis axis(Table table, NumberReader numbers, Set<String> followed) {
        Basis basis = numbers.following(followed, () -> placed(table, numbers));
        basis = table.apply("scale", basis, (plain, entry) -> scaled(plain, entry, numbers));
        return table.apply("n", indexed(basis, table, numbers), (open, entry) -> sized(open, entry, numbers));
    }

    /** Reads the family, and the positions that move with its range. */
    private static Basis placed(Table table, NumberReader numbers) {
        Basis basis = Basis.of(table.require("basis", "basis = \"chebyshev\"").keyword(Basis.Family.class));
        boolean line = Double.isInfinite(basis.from());
        if (!line || table.find("range").isPresent()) {
            String example = Double.isInfinite(basis.to()) ? "range = [0, inf]" : "range = [0, \"2*pi\"]";
            basis = ranged(basis, table.require("range", example), numbers);
        }
        basis = table.apply("map", basis, (plain, entry) -> mapped(plain, entry, numbers));
        return table.apply("breaks", basis, (whole, entry) -> broken(whole, entry, numbers));
    }

    private static Basis ranged(Basis basis, Entry range, NumberReader numbers) {
        if (range.list().size() != 2) {
            throw range.error("must be a list of two ends, as in [0, \"2*pi\"]");
        }
        double[] ends = numbers.reals(range);
        return at(range, () -> basis.on(ends[0], ends[1]));
    }

    private static Basis scaled(Basis basis, Entry entry, NumberReader numbers) {
        double scale = numbers.real(entry);
        return at(entry, () -> basis.scale(scale));
    }

    private static Basis broken(Basis basis, Entry entry, NumberReader numbers) {
        double[] positions = numbers.reals(entry);
        return at(entry, () -> basis.withBreaks(positions));
    }

    private static Basis mapped(Basis basis, Entry map, NumberReader numbers) {
        if (!map.isTable()) {
            throw map.error(
                    "say where the layer is and how wide, as in map = { at = 0, width = 0.01 }, or at = \"walls\" for one on each wall");
        }
        Table layer = map.table();
        layer.allowOnly(List.of("at", "width"));
        Entry where = layer.require("at", "at = \"walls\"");
        double width = numbers.real(layer.require("width", "width = 0.01"));
        if (where.isText() && where.word().equals("walls")) {
            return at(map, () -> basis.withWallLayers(width));
        }
        double position = numbers.real(where);
        return at(map, () -> basis.withLayerAt(position, width));
    }

    private static Basis indexed(Basis basis, Table table, NumberReader numbers) {
        Optional<Entry> alpha = table.find("alpha");
        Optional<Entry> beta = table.find("beta");
        double alphaValue = alpha.map(numbers::real).orElse(basis.alpha());
        double betaValue = beta.map(numbers::real).orElse(basis.beta());
        return alpha.or(() -> beta)
                .map(entry -> at(entry, () -> basis.indices(alphaValue, betaValue)))
                .orElse(basis);
    }

    private static Basis sized(Basis basis, Entry n, NumberReader numbers) {
        if (n.isText() && n.word().equals("auto")) {
            return basis;
        }
        int size = numbers.whole(n);
        return at(n, () -> basis.size(size));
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

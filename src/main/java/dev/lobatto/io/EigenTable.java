package dev.lobatto.io;

import dev.lobatto.field.Complex;
import dev.lobatto.io.toml.Entry;
import dev.lobatto.io.toml.Table;
import dev.lobatto.problem.Eigen;
import java.util.List;
import java.util.Optional;

/** {@code [eigen]}: the job of finding eigenvalues. */
final class EigenTable {
    private static final List<String> KEYS = List.of("value", "count", "which", "near");

    private EigenTable() {}

    static Eigen read(Table table, Numbers numbers) {
        table.allowOnly(KEYS);
        Eigen eigen =
                Eigen.of(table.require("value", "value = \"lambda\"").text().strip());
        eigen = table.find("count").map(numbers::whole).map(eigen::count).orElse(eigen);
        Optional<String> order = table.oneOf(List.of("which", "near"));
        if (order.isEmpty()) {
            return eigen;
        }
        Entry entry = table.find(order.get()).orElseThrow();
        if (order.get().equals("which")) {
            return eigen.which(entry.keyword(Eigen.Which.class));
        }
        Complex target = numbers.complex(entry);
        return eigen.near(target.re(), target.im());
    }
}

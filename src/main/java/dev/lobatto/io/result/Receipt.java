package dev.lobatto.io.result;

import dev.lobatto.io.netcdf.NetcdfWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * What a checkpoint knows of the result files, as a table of texts.
 *
 * @param withFields whether the run saves fields
 * @param records those of solution.nc, if it holds fields that the checkpoint does not
 * @param provenance the attributes of solution.nc that say where it comes from. A resumed run keeps them, since longer
 *     ones would not fit before the records
 */
record Receipt(boolean withFields, Optional<NetcdfWriter.Extent> records, Map<String, String> provenance) {
    private static final String FIELDS = "fields";
    private static final String RECORDS = "records";

    static Receipt of(Map<String, String> table) {
        Map<String, String> provenance = new LinkedHashMap<>(table);
        boolean withFields = !"no".equals(provenance.remove(FIELDS));
        Optional<NetcdfWriter.Extent> records = Optional.ofNullable(provenance.remove(RECORDS))
                .map(text -> Arrays.stream(text.split(" ", -1))
                        .mapToLong(Long::parseLong)
                        .toArray())
                .map(numbers -> new NetcdfWriter.Extent(numbers[0], numbers[1], (int) numbers[2], numbers[3]));
        return new Receipt(withFields, records, provenance);
    }

    Map<String, String> table() {
        Map<String, String> table = new LinkedHashMap<>();
        table.put(FIELDS, withFields ? "yes" : "no");
        records.ifPresent(kept -> {
            table.put(RECORDS, kept.start() + " " + kept.bytesEach() + " " + kept.records() + " " + kept.checksum());
            table.putAll(provenance);
        });
        return table;
    }
}

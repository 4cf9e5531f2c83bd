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
 * @param parts those of solution.parts, if they do
 * @param provenance the attributes of solution.nc that say where it comes from. A resumed run keeps them, since longer
 *     ones would not fit before the records
 */
record Receipt(
        boolean withFields,
        Optional<NetcdfWriter.Extent> records,
        Optional<Parts.Stock> parts,
        Map<String, String> provenance) {
    private static final String FIELDS = "fields";
    private static final String RECORDS = "records";
    private static final String PARTS = "parts";

    static Receipt of(Map<String, String> table) {
        Map<String, String> rest = new LinkedHashMap<>(table);
        boolean withFields = !"no".equals(rest.remove(FIELDS));
        String parts = rest.remove(PARTS);
        if (parts != null) {
            long[] numbers = numbers(parts);
            Map<Integer, Long> bytes = new LinkedHashMap<>();
            for (int at = 1; at < numbers.length; at += 2) {
                bytes.put((int) numbers[at], numbers[at + 1]);
            }
            return new Receipt(
                    withFields,
                    Optional.empty(),
                    Optional.of(new Parts.Stock((int) numbers[0], bytes, rest)),
                    Map.of());
        }
        Optional<NetcdfWriter.Extent> records = Optional.ofNullable(rest.remove(RECORDS))
                .map(Receipt::numbers)
                .map(numbers -> new NetcdfWriter.Extent(numbers[0], numbers[1], (int) numbers[2], numbers[3]));
        return new Receipt(withFields, records, Optional.empty(), rest);
    }

    private static long[] numbers(String text) {
        return Arrays.stream(text.split(" ", -1)).mapToLong(Long::parseLong).toArray();
    }

    Map<String, String> table() {
        Map<String, String> table = new LinkedHashMap<>();
        table.put(FIELDS, withFields ? "yes" : "no");
        records.ifPresent(kept -> {
            table.put(RECORDS, kept.start() + " " + kept.bytesEach() + " " + kept.records() + " " + kept.checksum());
            table.putAll(provenance);
        });
        parts.ifPresent(stock -> {
            StringBuilder text = new StringBuilder().append(stock.members());
            stock.bytes()
                    .forEach((first, length) ->
                            text.append(' ').append(first).append(' ').append(length));
            table.put(PARTS, text.toString());
            table.putAll(stock.moments());
        });
        return table;
    }
}

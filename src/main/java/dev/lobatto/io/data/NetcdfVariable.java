package dev.lobatto.io.data;

import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * A numeric variable of a NetCDF file of either kind.
 *
 * @param dimensions the names of its dimensions
 * @param shape their lengths
 * @param attributes its numeric attributes
 * @param values reads it
 */
record NetcdfVariable(List<String> dimensions, int[] shape, Map<String, double[]> attributes, Values values) {
    interface Values {
        /** Returns {@code count} stored numbers from a row-major index on. They lie in one record, or are all. */
        double[] read(long from, int count) throws IOException;
    }

    /** What the library writes where nothing was, in a float or a double that names no fill value of its own. */
    private static final double DEFAULT_FILL = 0x1.ep122;

    /** Reads values as the CF conventions mean them: missing ones become NaN, and packed ones are scaled. */
    double[] decoded(long from, int count) throws IOException {
        double[] numbers = values.read(from, count);
        for (String marker : List.of("_FillValue", "missing_value")) {
            for (double missing : attributes.getOrDefault(marker, new double[] {DEFAULT_FILL})) {
                for (int i = 0; i < numbers.length; i++) {
                    numbers[i] = numbers[i] == missing ? Double.NaN : numbers[i];
                }
            }
        }
        double scale = first("scale_factor", 1);
        double offset = first("add_offset", 0);
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = numbers[i] * scale + offset;
        }
        return numbers;
    }

    private double first(String attribute, double otherwise) {
        double[] numbers = attributes.get(attribute);
        return numbers == null || numbers.length == 0 ? otherwise : numbers[0];
    }
}

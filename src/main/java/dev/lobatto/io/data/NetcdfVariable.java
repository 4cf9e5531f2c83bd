package dev.lobatto.io.data;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * A numeric variable of a NetCDF file of either kind.
 *
 * @param dimensions the names of its dimensions
 * @param shape their lengths
 * @param element how it is stored
 * @param attributes its numeric attributes, and {@link #UNSIGNED} with no numbers if that is true
 * @param values reads it
 */
record NetcdfVariable(
        List<String> dimensions, int[] shape, Element element, Map<String, double[]> attributes, Values values) {
    interface Values {
        /** Returns {@code count} stored numbers from a row-major index on. They lie in one record, or are all. */
        double[] read(long from, int count) throws IOException;
    }

    /** The attribute that says that the signed integers of the classic formats stand for unsigned ones. */
    static final String UNSIGNED = "_Unsigned";

    /** Reads values as the CF conventions mean them: missing ones become NaN, and packed ones are scaled. */
    double[] decoded(long from, int count) throws IOException {
        double[] numbers = values.read(from, count);
        double[] missing = DoubleStream.concat(
                        Arrays.stream(attributes.getOrDefault("_FillValue", defaultFill())),
                        Arrays.stream(attributes.getOrDefault("missing_value", new double[0])))
                .map(marker -> element == Element.FLOAT32 ? (float) marker : marker)
                .toArray();
        boolean wraps = attributes.containsKey(UNSIGNED) && element.isSignedInteger();
        double span = wraps ? Math.scalb(1.0, Byte.SIZE * element.bytes) : 0;
        double scale = first("scale_factor", 1);
        double offset = first("add_offset", 0);
        for (int i = 0; i < numbers.length; i++) {
            double meant = numbers[i] < 0 ? numbers[i] + span : numbers[i];
            for (double marker : missing) {
                meant = numbers[i] == marker || meant == marker ? Double.NaN : meant;
            }
            numbers[i] = meant * scale + offset;
        }
        return numbers;
    }

    /** Returns what the library writes where nothing was. Packed and unsigned integers may use their whole range. */
    private double[] defaultFill() {
        boolean plain = !attributes.containsKey("scale_factor") && !attributes.containsKey(UNSIGNED);
        return switch (element) {
            case FLOAT32, FLOAT64 -> new double[] {0x1.ep122};
            case INT16 -> plain ? new double[] {-Short.MAX_VALUE} : new double[0];
            case INT32 -> plain ? new double[] {-Integer.MAX_VALUE} : new double[0];
            case INT64 -> plain ? new double[] {-0x1p63} : new double[0];
            default -> new double[0];
        };
    }

    private double first(String attribute, double otherwise) {
        double[] numbers = attributes.get(attribute);
        return numbers == null || numbers.length == 0 ? otherwise : numbers[0];
    }
}

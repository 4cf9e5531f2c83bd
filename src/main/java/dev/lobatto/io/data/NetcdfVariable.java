package dev.lobatto.io.data;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * A numeric variable of a NetCDF file of either kind.
 *
 * @param dimensions the names of its dimensions
 *
 * @param scales for each dimension the name of the variable that would hold its coordinates
 * @param shape their lengths
 * @param element how it is stored
 * @param attributes at least those of the {@link #CONVENTIONS} that it has
 * @param values reads it
 */
record NetcdfVariable(
        List<String> dimensions,
        List<String> scales,
        int[] shape,
        Element element,
        Map<String, Note> attributes,
        Values values) {
    interface Values {
        /** Returns {@code count} stored numbers from a row-major index on. They lie in one record, or are all. */
        double[] read(long from, int count) throws IOException;
    }

    /** An attribute: numbers, which were stored as floating-point ones or as integers, or else a text. */
    record Note(double[] numbers, boolean floating, String text) {
        static Note of(String text) {
            return new Note(new double[0], false, text.trim());
        }
    }

    /** The attributes that bear on the values, and on the direction of a coordinate. */
    static final List<String> CONVENTIONS = List.of(
            "_FillValue",
            "missing_value",
            "scale_factor",
            "add_offset",
            "_Unsigned",
            "valid_range",
            "valid_min",
            "valid_max",
            "axis");

    private static final Note ABSENT = Note.of("");

    /** Returns X, Y, Z or T if a coordinate states its direction, and otherwise the empty string. */
    String direction() {
        return attribute("axis").text;
    }

    /** Reads values as the CF conventions mean them: missing and invalid ones become NaN, and packed ones are scaled. */
    double[] decoded(long from, int count) throws IOException {
        double[] numbers = values.read(from, count);
        double[] missing = DoubleStream.concat(
                        Arrays.stream(
                                attribute("_FillValue").numbers.length > 0
                                        ? attribute("_FillValue").numbers
                                        : defaultFill()),
                        Arrays.stream(attribute("missing_value").numbers))
                .map(this::asStored)
                .toArray();
        boolean wraps = isUnsigned() && element.isSignedInteger();
        double span = wraps ? Math.scalb(1.0, Byte.SIZE * element.bytes) : 0;
        double scale = first("scale_factor", 1);
        double offset = first("add_offset", 0);
        boolean ranged = attribute("valid_range").numbers.length == 2;
        DoubleUnaryOperator least = bound(attribute(ranged ? "valid_range" : "valid_min"), 0, span);
        DoubleUnaryOperator most = bound(attribute(ranged ? "valid_range" : "valid_max"), ranged ? 1 : 0, span);
        for (int i = 0; i < numbers.length; i++) {
            double meant = numbers[i] < 0 ? numbers[i] + span : numbers[i];
            for (double marker : missing) {
                meant = numbers[i] == marker || meant == marker ? Double.NaN : meant;
            }
            numbers[i] = least.applyAsDouble(meant) < 0 || most.applyAsDouble(meant) > 0
                    ? Double.NaN
                    : meant * scale + offset;
        }
        return numbers;
    }

    /**
     * Returns by how much a stored number exceeds a bound, which is zero if there is none. A bound is in stored units, but a
     * floating-point one on packed integers is in the unpacked units, and holds to within the step of the packing.
     */
    private DoubleUnaryOperator bound(Note note, int index, double span) {
        if (note.numbers.length == 0) {
            return _ -> 0;
        }
        double bound = note.numbers[index];
        if (note.floating && !element.isFloating() && attributes.containsKey("scale_factor")) {
            double scale = first("scale_factor", 1);
            double offset = first("add_offset", 0);
            return stored -> Math.rint((stored * scale + offset - bound) / (2 * Math.abs(scale)));
        }
        double limit = asStored(bound < 0 && !note.floating ? bound + span : bound);
        return stored -> stored - limit;
    }

    private double asStored(double number) {
        return element == Element.FLOAT32 ? (float) number : number;
    }

    /** Returns whether the signed integers of the classic formats stand for unsigned ones. */
    private boolean isUnsigned() {
        return attribute("_Unsigned").text.equalsIgnoreCase("true");
    }

    private Note attribute(String name) {
        return attributes.getOrDefault(name, ABSENT);
    }

    /** Returns what the library writes where nothing was. Packed and unsigned integers may use their whole range. */
    private double[] defaultFill() {
        boolean plain = !attributes.containsKey("scale_factor") && !isUnsigned();
        return switch (element) {
            case FLOAT32, FLOAT64 -> new double[] {0x1.ep122};
            case INT16 -> plain ? new double[] {-Short.MAX_VALUE} : new double[0];
            case INT32 -> plain ? new double[] {-Integer.MAX_VALUE} : new double[0];
            case INT64 -> plain ? new double[] {-0x1p63} : new double[0];
            default -> new double[0];
        };
    }

    private double first(String attribute, double otherwise) {
        double[] numbers = attribute(attribute).numbers;
        return numbers.length == 0 ? otherwise : numbers[0];
    }
}

package dev.lobatto.io.netcdf;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What a file of the 64-bit offset format holds. All is big-endian:
 *
 * <pre>
 * file   = "CDF" 2 records dimensions attributes variables, free space, fixed variables, records
 * record = one slab of each variable whose first dimension is the unlimited one
 * </pre>
 */
public final class Header {
    static final int RECORD_COUNT_AT = 4;

    private static final int DIMENSION_TAG = 10;
    private static final int VARIABLE_TAG = 11;

    private final List<Dimension> dimensions = new ArrayList<>();
    private final List<OutputVariable> variables = new ArrayList<>();
    private final Attributes attributes = new Attributes();

    public Attributes attributes() {
        return attributes;
    }

    /** Adds a variable, and those of its dimensions that are new. */
    public OutputVariable add(String name, NumberType type, List<Dimension> shape) {
        shape.stream().filter(dimension -> !dimensions.contains(dimension)).forEach(dimensions::add);
        OutputVariable variable = new OutputVariable(name, type, shape);
        variables.add(variable);
        return variable;
    }

    /** Adds a variable over one fixed dimension, with its values. */
    public OutputVariable add(String name, NumberType type, Dimension over, double[] values) {
        OutputVariable variable = add(name, type, List.of(over));
        variable.known = values;
        return variable;
    }

    List<OutputVariable> variables() {
        return variables;
    }

    byte[] encode(int records) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.write(new byte[] {'C', 'D', 'F', 2});
        out.writeInt(records);
        startList(out, DIMENSION_TAG, dimensions.size());
        for (Dimension dimension : dimensions) {
            writeName(out, dimension.name());
            out.writeInt(dimension.length());
        }
        attributes.writeTo(out);
        startList(out, VARIABLE_TAG, variables.size());
        for (OutputVariable variable : variables) {
            writeName(out, variable.name);
            out.writeInt(variable.dimensions.size());
            for (Dimension dimension : variable.dimensions) {
                out.writeInt(dimensions.indexOf(dimension));
            }
            variable.attributes().writeTo(out);
            out.writeInt(variable.type.code);
            out.writeInt((int) variable.bytes());
            out.writeLong(variable.begin);
        }
        return bytes.toByteArray();
    }

    static void startList(DataOutputStream out, int tag, int size) throws IOException {
        out.writeInt(size == 0 ? 0 : tag);
        out.writeInt(size);
    }

    static void writeName(DataOutputStream out, String name) throws IOException {
        byte[] bytes = name.getBytes(UTF_8);
        out.writeInt(bytes.length);
        writePadded(out, bytes);
    }

    static void writePadded(DataOutputStream out, byte[] bytes) throws IOException {
        out.write(bytes);
        out.write(new byte[-bytes.length & 3]);
    }
}

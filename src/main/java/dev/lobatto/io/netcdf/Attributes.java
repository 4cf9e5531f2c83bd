package dev.lobatto.io.netcdf;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;

/** Named texts and numbers of a variable or a file. Naming one again replaces it. */
public final class Attributes {
    private static final int LIST_TAG = 12;
    private static final int CHAR = 2;

    private record Value(int type, int count, byte[] bytes) {}

    private final Map<String, Value> values = new LinkedHashMap<>();

    Attributes() {}

    /** Adds a text, in UTF-8. */
    public Attributes put(String name, String text) {
        // C readers would end the text at a zero byte.
        byte[] bytes = text.replace('\0', ' ').getBytes(UTF_8);
        values.put(name, new Value(CHAR, bytes.length, bytes));
        return this;
    }

    public Attributes put(String name, int... numbers) {
        ByteBuffer bytes = ByteBuffer.allocate(numbers.length * Integer.BYTES);
        bytes.asIntBuffer().put(numbers);
        values.put(name, new Value(NumberType.INT.code, numbers.length, bytes.array()));
        return this;
    }

    /** Adds one number of a given type, as the fill value of a variable must be. */
    public Attributes put(String name, NumberType type, double number) {
        ByteBuffer bytes = ByteBuffer.allocate(type.bytes);
        type.put(bytes, number);
        values.put(name, new Value(type.code, 1, bytes.array()));
        return this;
    }

    public Attributes put(String name, double... numbers) {
        ByteBuffer bytes = ByteBuffer.allocate(numbers.length * Double.BYTES);
        bytes.asDoubleBuffer().put(numbers);
        values.put(name, new Value(NumberType.DOUBLE.code, numbers.length, bytes.array()));
        return this;
    }

    void writeTo(DataOutputStream out) throws IOException {
        Header.startList(out, LIST_TAG, values.size());
        for (Map.Entry<String, Value> attribute : values.entrySet()) {
            Header.writeName(out, attribute.getKey());
            out.writeInt(attribute.getValue().type);
            out.writeInt(attribute.getValue().count);
            Header.writePadded(out, attribute.getValue().bytes);
        }
    }
}

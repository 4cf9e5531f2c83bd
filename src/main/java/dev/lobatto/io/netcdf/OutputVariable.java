package dev.lobatto.io.netcdf;

import java.util.List;

/** An array in a file that is being written, row-major over its dimensions. */
public final class OutputVariable {
    /** The most bytes in a variable, or in one record of it: the header states that size in 32 bits. */
    public static final long MOST_BYTES = (1L << 32) - 4;

    final String name;
    final NumberType type;
    final List<Dimension> dimensions;
    private final long count;
    private final boolean hasRecords;
    private final Attributes attributes = new Attributes();
    long begin;

    /** The values, if they are known before the file is created. */
    double[] known = {};

    OutputVariable(String name, NumberType type, List<Dimension> dimensions) {
        this.name = name;
        this.type = type;
        this.dimensions = List.copyOf(dimensions);
        count = dimensions.stream()
                .mapToLong(dimension -> Math.max(dimension.length(), 1))
                .reduce(1, Math::multiplyExact);
        hasRecords = !dimensions.isEmpty() && dimensions.getFirst().length() == 0;
    }

    public NumberType type() {
        return type;
    }

    public String name() {
        return name;
    }

    /** Returns the attributes, which may be added to until the file is created. */
    public Attributes attributes() {
        return attributes;
    }

    /** Returns the number of values, in one record if it has records. */
    public long count() {
        return count;
    }

    boolean hasRecords() {
        return hasRecords;
    }

    long bytes() {
        return count() * type.bytes;
    }
}

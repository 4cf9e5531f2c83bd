package dev.lobatto.io.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lobatto.io.data.NetcdfVariable.Note;
import dev.lobatto.plan.InvalidInputException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the classic, the 64-bit offset and the 64-bit data formats of NetCDF, whose versions are 1, 2 and 5. */
final class ClassicNetcdf {
    static final String SIGNATURE = "CDF";

    private static final int CHAR = 2;
    private static final int MOST_RANK = 32;

    /** By type code, from 1. */
    private static final List<Element> TYPES = List.of(
            Element.INT8,
            Element.UINT8,
            Element.INT16,
            Element.INT32,
            Element.FLOAT32,
            Element.FLOAT64,
            Element.UINT8,
            Element.UINT16,
            Element.UINT32,
            Element.INT64,
            Element.UINT64);

    private record Declared(String name, int[] dimensions, Map<String, Note> attributes, int type, long begin) {}

    private final FileChannel file;
    private final DataInputStream in;
    private final int version;
    private final List<String> dimensionNames = new ArrayList<>();
    private final List<Integer> lengths = new ArrayList<>();

    private ClassicNetcdf(FileChannel file) throws IOException {
        this.file = file;
        in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(file.position(SIGNATURE.length()))));
        version = in.readUnsignedByte();
        require(version == 1 || version == 2 || version == 5);
    }

    /** Returns the numeric variables, which can be read while the channel is open. */
    static Map<String, NetcdfVariable> variables(FileChannel file) throws IOException {
        try {
            return new ClassicNetcdf(file).readHeader();
        } catch (ArithmeticException sizesOverflow) {
            throw damaged();
        }
    }

    private Map<String, NetcdfVariable> readHeader() throws IOException {
        long statedRecords = word();
        for (int i = listLength(); i > 0; i--) {
            dimensionNames.add(name());
            lengths.add(natural());
        }
        attributes();
        List<Declared> declared = new ArrayList<>();
        for (int i = listLength(); i > 0; i--) {
            declared.add(declaration());
        }
        List<Declared> inRecords = declared.stream().filter(this::hasRecords).toList();
        // Slabs are padded to whole words, unless a record holds only one.
        long recordBytes = inRecords.stream()
                .mapToLong(variable -> Math.multiplyExact(slab(variable), element(variable.type).bytes))
                .map(bytes -> inRecords.size() == 1 ? bytes : bytes + (-bytes & 3))
                .reduce(0, Math::addExact);
        // A file written as a stream leaves the count to be found from its size.
        long records = statedRecords == -1 && recordBytes > 0
                ? (file.size() - inRecords.getFirst().begin) / recordBytes
                : statedRecords;
        require(inRecords.isEmpty() || records >= 0);
        Map<String, NetcdfVariable> variables = new LinkedHashMap<>();
        for (Declared variable : declared) {
            if (variable.type != CHAR) {
                variables.put(variable.name, open(variable, Math.toIntExact(records), recordBytes));
            }
        }
        return variables;
    }

    private NetcdfVariable open(Declared variable, int records, long recordBytes) {
        int[] shape = Arrays.stream(variable.dimensions).map(lengths::get).toArray();
        if (hasRecords(variable)) {
            shape[0] = records;
        }
        Element element = element(variable.type);
        long slab = slab(variable);
        NetcdfVariable.Values values = (from, count) -> {
            if ((long) count * element.bytes > file.size()) {
                throw new EOFException();
            }
            double[] numbers = new double[count];
            for (int done = 0; done < count; ) {
                long within = (from + done) % slab;
                int now = (int) Math.min(count - done, slab - within);
                long position = variable.begin + (from + done) / slab * recordBytes + within * element.bytes;
                require(position >= 0 && position <= Long.MAX_VALUE / 2);
                element.read(file, position, ByteOrder.BIG_ENDIAN, numbers, done, now);
                done += now;
            }
            return numbers;
        };
        List<String> names =
                Arrays.stream(variable.dimensions).mapToObj(dimensionNames::get).toList();
        return new NetcdfVariable(names, names, shape, element, variable.attributes, values);
    }

    private boolean hasRecords(Declared variable) {
        return variable.dimensions.length > 0 && lengths.get(variable.dimensions[0]) == 0;
    }

    /** Returns the number of values in one record, or in all of a fixed variable. */
    private long slab(Declared variable) {
        return Arrays.stream(variable.dimensions)
                .mapToLong(dimension -> Math.max(lengths.get(dimension), 1))
                .reduce(1, Math::multiplyExact);
    }

    private Declared declaration() throws IOException {
        String name = name();
        int rank = natural();
        require(rank <= MOST_RANK);
        int[] dimensions = new int[rank];
        for (int i = 0; i < rank; i++) {
            dimensions[i] = natural();
            require(dimensions[i] < lengths.size() && (i == 0 || lengths.get(dimensions[i]) > 0));
        }
        Map<String, Note> attributes = attributes();
        int type = in.readInt();
        // The stated size is redundant, and wrong for a variable above 4 GiB.
        word();
        return new Declared(name, dimensions, attributes, type, version == 1 ? in.readInt() : in.readLong());
    }

    private Map<String, Note> attributes() throws IOException {
        Map<String, Note> notes = new HashMap<>();
        for (int i = listLength(); i > 0; i--) {
            String name = name();
            int type = in.readInt();
            Element element = element(type);
            int count = natural();
            ByteBuffer bytes = ByteBuffer.wrap(padded((long) count * element.bytes));
            if (type != CHAR) {
                double[] numbers = new double[count];
                Arrays.setAll(numbers, _ -> element.next(bytes));
                notes.put(name, new Note(numbers, element.isFloating(), ""));
            } else {
                notes.put(name, Note.of(new String(bytes.array(), UTF_8)));
            }
        }
        return notes;
    }

    private int listLength() throws IOException {
        in.skipNBytes(Integer.BYTES);
        return natural();
    }

    private String name() throws IOException {
        return new String(padded(natural()), UTF_8);
    }

    private byte[] padded(long length) throws IOException {
        if (length > file.size()) {
            throw new EOFException();
        }
        byte[] bytes = new byte[Math.toIntExact(length)];
        in.readFully(bytes);
        in.skipNBytes(-length & 3);
        return bytes;
    }

    private int natural() throws IOException {
        long value = word();
        require(value >= 0);
        return Math.toIntExact(value);
    }

    private long word() throws IOException {
        return version == 5 ? in.readLong() : in.readInt();
    }

    private static Element element(int type) {
        require(type >= 1 && type <= TYPES.size());
        return TYPES.get(type - 1);
    }

    private static void require(boolean sound) {
        if (!sound) {
            throw damaged();
        }
    }

    private static InvalidInputException damaged() {
        return new InvalidInputException("the NetCDF header is damaged");
    }
}

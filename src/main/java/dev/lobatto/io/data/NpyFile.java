package dev.lobatto.io.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lobatto.field.series.AxisMatch;
import dev.lobatto.io.data.StoredArray.Extent;
import dev.lobatto.io.text.Wording;
import dev.lobatto.plan.InvalidInputException;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * NumPy's format, versions 1 to 3. The header is matched as text, so pickled objects are refused and never loaded.
 *
 * <pre>file = 0x93 "NUMPY" major minor length "{'descr': '&lt;f8', 'fortran_order': False, 'shape': (3, 4)}" values</pre>
 */
final class NpyFile {
    static final String SIGNATURE = "\u0093NUMPY";

    private static final int LONGEST_HEADER = 1 << 16;

    private NpyFile() {}

    static StoredArray read(FileChannel file) throws IOException {
        String header = header(file);
        String type = entry(header, "descr", "['\"]([^'\"]*+)['\"]");
        boolean columnMajor = entry(header, "fortran_order", "(True|False)").equals("True");
        int[] shape = Stream.of(entry(header, "shape", "\\(((?:\\s*+\\d{1,9}+L?\\s*+(?:,|(?=\\)))){0,8}+)\\s*+\\)")
                        .split("\\D+"))
                .filter(length -> !length.isEmpty())
                .mapToInt(Integer::parseInt)
                .toArray();
        Element element = element(type);
        int parts = type.contains("c") ? 2 : 1;
        int count = Element.count(Element.count(shape), parts);
        if ((long) count * element.bytes > file.size() - file.position()) {
            throw new EOFException();
        }
        double[] values = new double[count];
        ByteOrder order = type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        element.read(file, file.position(), order, values, 0, count);
        return new StoredArray(
                Arrays.stream(shape)
                        .mapToObj(length -> new Extent("", "", length, Optional.empty()))
                        .toList(),
                split(values, parts).stream()
                        .map(part -> columnMajor ? toRowMajor(part, shape) : part)
                        .toList());
    }

    private static String header(FileChannel file) throws IOException {
        DataInputStream in = new DataInputStream(Channels.newInputStream(file.position(SIGNATURE.length())));
        int major = in.readUnsignedShort() >> 8;
        if (major < 1 || major > 3) {
            throw new InvalidInputException("version " + major + " of the .npy format is not supported");
        }
        int length = major == 1
                ? Short.toUnsignedInt(Short.reverseBytes(in.readShort()))
                : Integer.reverseBytes(in.readInt());
        byte[] text = new byte[Math.clamp(length, 0, LONGEST_HEADER)];
        in.readFully(text);
        return text.length == length ? new String(text, ISO_8859_1) : "";
    }

    private static String entry(String header, String key, String value) {
        Matcher matcher =
                Pattern.compile("['\"]" + key + "['\"]\\s*+:\\s*+" + value).matcher(header);
        if (!matcher.find()) {
            throw new InvalidInputException(
                    "the header has no plain '" + key + "'; save an array of numbers with numpy.save");
        }
        return matcher.group(1);
    }

    private static Element element(String type) {
        return switch (type.replaceFirst("^[<>|=]", "")) {
            case "f2" -> Element.FLOAT16;
            case "f4", "c8" -> Element.FLOAT32;
            case "f8", "c16" -> Element.FLOAT64;
            case "i1" -> Element.INT8;
            case "u1", "b1" -> Element.UINT8;
            case "i2" -> Element.INT16;
            case "u2" -> Element.UINT16;
            case "i4" -> Element.INT32;
            case "u4" -> Element.UINT32;
            case "i8" -> Element.INT64;
            case "u8" -> Element.UINT64;
            default ->
                throw new InvalidInputException(
                        "the type " + Wording.quoted(type) + " is not supported; save the array as float64");
        };
    }

    private static List<double[]> split(double[] interleaved, int parts) {
        return IntStream.range(0, parts)
                .mapToObj(part -> IntStream.range(0, interleaved.length / parts)
                        .mapToDouble(i -> interleaved[i * parts + part])
                        .toArray())
                .toList();
    }

    private static double[] toRowMajor(double[] values, int[] shape) {
        int[] reversal =
                IntStream.range(0, shape.length).map(i -> shape.length - 1 - i).toArray();
        return AxisMatch.permuted(
                values, Arrays.stream(reversal).map(i -> shape[i]).toArray(), reversal);
    }
}

package dev.lobatto.io.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lobatto.io.netcdf.Dimension;
import dev.lobatto.io.netcdf.Header;
import dev.lobatto.io.netcdf.NetcdfWriter;
import dev.lobatto.io.netcdf.NumberType;
import dev.lobatto.io.netcdf.OutputVariable;
import dev.lobatto.plan.InvalidInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that other programs wrote are tested from Python; here are the ends of files. */
class DataFileTest {
    @TempDir
    Path folder;

    private double[] read(byte[] bytes, Integer... indices) throws IOException {
        Path file = Files.write(folder.resolve("data"), bytes);
        return DataFile.read(file, "u", List.of(indices), List.of("x")).parts().getFirst();
    }

    /** Returns a file with two records and the start of a third. */
    private byte[] netcdf(int length) throws IOException {
        Header header = new Header();
        OutputVariable u =
                header.add("u", NumberType.DOUBLE, List.of(Dimension.unlimited("time"), new Dimension("x", length)));
        u.attributes().put("_FillValue", -1.0);
        Path file = folder.resolve("written.nc");
        try (NetcdfWriter writer = new NetcdfWriter(file, header)) {
            for (int record = 0; record < 2; record++) {
                writer.blank(u, 0, length - 2L);
                writer.write(u, length - 2L, record, record + 0.5);
                writer.endRecord();
            }
            writer.write(u, 0, 99);
        }
        return Files.readAllBytes(file);
    }

    private static byte[] npy() {
        String header = "{'descr': '>i2', 'fortran_order': True, 'shape': (2, 3), }\n";
        ByteBuffer bytes = ByteBuffer.allocate(22 + header.length());
        bytes.put((NpyFile.SIGNATURE + "\1\0" + (char) header.length() + "\0" + header).getBytes(ISO_8859_1));
        bytes.asShortBuffer().put(new short[] {1, 4, 2, 5, 3, -6});
        return bytes.array();
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 70_000})
    void anUnfinishedRecordIsNotPartOfTheFile(int length) throws IOException {
        byte[] file = netcdf(length);
        assertArrayEquals(new double[] {Double.NaN, 1, 1.5}, Arrays.copyOfRange(read(file), length - 3, length));
        assertArrayEquals(new double[] {Double.NaN, 0, 0.5}, Arrays.copyOfRange(read(file, -2), length - 3, length));
        assertThrows(InvalidInputException.class, () -> read(file, 2));
    }

    @Test
    void columnMajorNpyComesOutRowMajor() throws IOException {
        assertArrayEquals(new double[] {1, 2, 3, 4, 5, -6}, read(npy()));
    }
}

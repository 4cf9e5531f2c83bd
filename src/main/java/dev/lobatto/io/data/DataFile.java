package dev.lobatto.io.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lobatto.io.text.Wording;
import dev.lobatto.plan.InvalidInputException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;

/** Reads an array from a file, whose first bytes tell its format. */
public final class DataFile {
    private DataFile() {}

    /**
     * Reads an array. The reason of an error does not repeat the file's name.
     *
     * @param path the file
     * @param variable the name of the array, where the format has names
     * @param indices pick from the leading dimensions of a NetCDF variable
     * @param axes the names of the problem's axes
     */
    public static StoredArray read(Path path, String variable, Indices indices, List<String> axes) {
        try (FileChannel file = FileChannel.open(path)) {
            String start = new String(Channels.newInputStream(file).readNBytes(8), ISO_8859_1);
            if (start.startsWith(NpyFile.SIGNATURE)) {
                if (!indices.leading().isEmpty()) {
                    throw new InvalidInputException("a .npy file is read whole; leave out the indices");
                }
                return withMembers(NpyFile.read(file), axes.size());
            }
            if (start.startsWith(ClassicNetcdf.SIGNATURE)) {
                return new NetcdfSelection(ClassicNetcdf.variables(file), axes).read(variable, indices);
            }
            if (start.startsWith(Netcdf4.SIGNATURE)) {
                try (Netcdf4 hdf = new Netcdf4(path)) {
                    return new NetcdfSelection(hdf.variables(variable), axes).read(variable, indices);
                }
            }
            throw new InvalidInputException("this is not NetCDF, HDF5 or .npy; write it with numpy.save or to_netcdf");
        } catch (EOFException e) {
            throw new InvalidInputException("the file ends too early: it is cut short or damaged");
        } catch (IOException e) {
            throw new InvalidInputException("cannot be read: " + Wording.reason(e));
        }
    }

    /** Reads an array, and all of a series that it may be. */
    public static StoredArray read(Path path, String variable, List<Integer> indices, List<String> axes) {
        return read(path, variable, new Indices(indices, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY), axes);
    }

    /** Dimensions without names are told apart by their number: one more than there are axes counts the members. */
    private static StoredArray withMembers(StoredArray array, int axes) {
        return array.extents().size() == axes + 1 && array.parts().getFirst().length > 1
                ? new StoredArray(
                        array.extents().subList(1, axes + 1), array.parts(), StoredArray.Stack.MEMBERS, array.times())
                : array;
    }
}

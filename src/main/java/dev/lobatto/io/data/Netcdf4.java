package dev.lobatto.io.data;

import dev.lobatto.io.data.NetcdfVariable.Note;
import dev.lobatto.plan.InvalidInputException;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.CompoundDataType.CompoundDataMember;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Reads HDF5 through jhdf. A variable is named by its path, such as {@code tasks/b}. Each of its dimensions may have a
 * label, and a dataset attached as its scale; NetCDF-4 is HDF5 with a scale for every dimension.
 */
final class Netcdf4 implements AutoCloseable {
    static final String SIGNATURE = "\u0089HDF\r\n";

    private static final String BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable";

    /** The members of a complex number, as h5py, netCDF4 and others name them. */
    private static final Map<String, String> PARTS =
            Map.of("r", "_re", "re", "_re", "real", "_re", "i", "_im", "im", "_im", "imag", "_im");

    private final HdfFile file;
    private final Map<Long, DatasetBase> byAddress = new HashMap<>();
    private final List<DatasetBase> datasets = new ArrayList<>();

    /** By the path of a scale, the greatest length that any dataset has reached along it. */
    private final Map<String, Integer> reached = new HashMap<>();

    Netcdf4(Path path) {
        file = guarded(() -> new HdfFile(path));
    }

    /** Returns the numeric variables, which can be read until this is closed. Links are not followed. */
    Map<String, NetcdfVariable> variables(String wanted) {
        return guarded(() -> {
            List<HdfException> faults = new ArrayList<>();
            collect(file, new HashSet<>(Set.of(file.getAddress())), faults);
            // A group that jhdf cannot read matters only if it may hold what is wanted.
            String path = "/" + wanted.replaceFirst("^/+", "");
            if (!faults.isEmpty()
                    && datasets.stream()
                            .map(Dataset::getPath)
                            .noneMatch(found -> found.endsWith(path) || found.endsWith(path + "_re"))) {
                throw faults.getFirst();
            }
            for (Dataset dataset : datasets) {
                int[] shape = dataset.getDimensions();
                for (int i = 0; i < shape.length; i++) {
                    int length = shape[i];
                    scale(dataset, i).ifPresent(scale -> reached.merge(path(scale), length, Math::max));
                }
            }
            Map<String, NetcdfVariable> variables = new TreeMap<>();
            datasets.forEach(dataset -> add(dataset, variables));
            return variables;
        });
    }

    @Override
    public void close() {
        file.close();
    }

    private void collect(Group group, Set<Long> visited, List<HdfException> faults) {
        for (Node node : group.getChildren().values()) {
            if (node instanceof DatasetBase dataset) {
                byAddress.put(node.getAddress(), dataset);
                datasets.add(dataset);
            } else if (!node.isLink() && node instanceof Group inner && visited.add(node.getAddress())) {
                try {
                    collect(inner, visited, faults);
                } catch (HdfException unreadable) {
                    faults.add(unreadable);
                }
            }
        }
    }

    private void add(DatasetBase dataset, Map<String, NetcdfVariable> variables) {
        if (items(dataset, "NAME").stream().anyMatch(name -> name.toString().startsWith(BARE_DIMENSION))) {
            return;
        }
        if (dataset.getDataType() instanceof CompoundDataType compound) {
            for (CompoundDataMember member : compound.getMembers()) {
                String suffix = PARTS.get(member.getName().toLowerCase(Locale.ROOT));
                if (suffix != null && compound.getMembers().size() == 2) {
                    open(dataset, member.getDataType(), member.getOffset())
                            .ifPresent(part -> variables.putIfAbsent(path(dataset) + suffix, part));
                }
            }
        } else {
            open(dataset, dataset.getDataType(), 0).ifPresent(whole -> variables.put(path(dataset), whole));
        }
    }

    private Optional<NetcdfVariable> open(DatasetBase dataset, DataType type, int offset) {
        return element(type).map(element -> {
            int[] shape = dataset.getDimensions().clone();
            List<Object> labels = items(dataset, "DIMENSION_LABELS");
            List<String> dimensions = new ArrayList<>();
            List<String> scales = new ArrayList<>();
            for (int i = 0; i < shape.length; i++) {
                Optional<Dataset> scale = scale(dataset, i);
                String label = i < labels.size() ? labels.get(i).toString() : "";
                dimensions.add(label.isEmpty() ? scale.map(Netcdf4::nameOfScale).orElse("") : label);
                scales.add(scale.map(Netcdf4::path).orElse(""));
                // A dataset grows along an unlimited dimension only as far as it was itself written.
                if (dataset.getMaxSize()[i] != shape[i]) {
                    shape[i] = reached.getOrDefault(scales.get(i), shape[i]);
                }
            }
            Hdf5Values values =
                    new Hdf5Values(dataset, shape, element, ((OrderedDataType) type).getByteOrder(), offset);
            return new NetcdfVariable(
                    dimensions,
                    scales,
                    shape,
                    element,
                    notes(dataset),
                    (from, count) -> guarded(() -> {
                        // Dedalus says so of each dimension.
                        if (items(dataset, "grid_space").contains("FALSE")) {
                            throw new InvalidInputException("'" + path(dataset)
                                    + "' holds coefficients; save its values on the grid, with layout='g'");
                        }
                        return values.read(from, count);
                    }));
        });
    }

    private static Optional<Element> element(DataType type) {
        String kind = switch (type) {
            case FixedPoint whole -> whole.isSigned() ? "INT" : "UINT";
            case FloatingPoint _ -> "FLOAT";
            default -> "";
        };
        return Arrays.stream(Element.values())
                .filter(element -> element.name().equals(kind + Byte.SIZE * type.getSize()))
                .findFirst();
    }

    /** Returns the first scale of a dimension. A scale is its own. */
    private Optional<Dataset> scale(Dataset dataset, int dimension) {
        List<Object> lists = items(dataset, "DIMENSION_LIST");
        if (dimension >= lists.size()) {
            return Optional.of(dataset)
                    .filter(_ -> dataset.getDimensions().length == 1 && dataset.getAttribute("CLASS") != null);
        }
        Object references = lists.get(dimension);
        return Array.getLength(references) == 0
                ? Optional.empty()
                : Optional.ofNullable(byAddress.get(Array.getLong(references, 0)));
    }

    private static String nameOfScale(Dataset scale) {
        return items(scale, "NAME").stream()
                .map(Object::toString)
                .filter(name -> !name.isEmpty() && !name.startsWith(BARE_DIMENSION))
                .findFirst()
                .orElse(scale.getName());
    }

    private static String path(Dataset dataset) {
        return dataset.getPath().substring(1);
    }

    private static Map<String, Note> notes(Dataset dataset) {
        Map<String, Note> notes = new HashMap<>();
        for (String name : NetcdfVariable.CONVENTIONS) {
            List<Object> items = items(dataset, name);
            if (!items.isEmpty() && items.getFirst() instanceof Number first) {
                double[] numbers = items.stream()
                        .mapToDouble(item -> ((Number) item).doubleValue())
                        .toArray();
                notes.put(name, new Note(numbers, first instanceof Double || first instanceof Float, ""));
            } else if (!items.isEmpty()) {
                notes.put(name, Note.of(items.getFirst().toString()));
            }
        }
        return notes;
    }

    /** Returns what an attribute holds, which is nothing if there is no such attribute. */
    private static List<Object> items(Dataset dataset, String name) {
        Attribute attribute = dataset.getAttribute(name);
        if (attribute == null || attribute.isEmpty()) {
            return List.of();
        }
        Object data = attribute.getData();
        return data.getClass().isArray()
                ? IntStream.range(0, Array.getLength(data))
                        .mapToObj(i -> Optional.ofNullable(Array.get(data, i)).orElse(""))
                        .toList()
                : List.of(data);
    }

    /** A damaged file can make jhdf throw anything. */
    private static <T> T guarded(Supplier<T> read) {
        try {
            return read.get();
        } catch (InvalidInputException explained) {
            throw explained;
        } catch (RuntimeException e) {
            throw new InvalidInputException(
                    "this NetCDF-4 or HDF5 file is damaged or uses a feature that is not supported;"
                            + " save it in the classic format, as with to_netcdf(format=\"NETCDF3_64BIT\")");
        }
    }
}

package dev.lobatto.io.data;

import dev.lobatto.plan.InvalidInputException;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Node;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Reads the top group of a NetCDF-4 file, which is HDF5 with a dataset for each dimension, through jhdf. */
final class Netcdf4 implements AutoCloseable {
    static final String SIGNATURE = "\u0089HDF\r\n";

    private static final String BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable";
    private static final List<String> NUMERIC_ATTRIBUTES =
            List.of("_FillValue", "missing_value", "scale_factor", "add_offset");

    /** jhdf widens unsigned integers, which are then never negative. */
    private static final Map<Class<?>, Element> ELEMENTS = Map.of(
            byte.class,
            Element.INT8,
            short.class,
            Element.INT16,
            int.class,
            Element.INT32,
            long.class,
            Element.INT64,
            float.class,
            Element.FLOAT32);

    private final HdfFile file;

    Netcdf4(Path path) {
        file = guarded(() -> new HdfFile(path));
    }

    /** Returns the numeric variables, which can be read until this is closed. Links to other files are not followed. */
    Map<String, NetcdfVariable> variables() {
        return guarded(() -> {
            Map<Long, String> namesByAddress = new HashMap<>();
            List<Dataset> datasets = new ArrayList<>();
            for (Node node : file.getChildren().values()) {
                if (!node.isLink() && node instanceof Dataset dataset) {
                    namesByAddress.put(node.getAddress(), node.getName());
                    datasets.add(dataset);
                }
            }
            Map<String, NetcdfVariable> variables = new TreeMap<>();
            datasets.stream()
                    .filter(Netcdf4::isNumericVariable)
                    .forEach(dataset -> variables.put(dataset.getName(), open(dataset, namesByAddress)));
            return variables;
        });
    }

    @Override
    public void close() {
        file.close();
    }

    private static boolean isNumericVariable(Dataset dataset) {
        Attribute name = dataset.getAttribute("NAME");
        boolean bare = name != null && String.valueOf(name.getData()).startsWith(BARE_DIMENSION);
        return !bare && (dataset.getJavaType().isPrimitive() || Number.class.isAssignableFrom(dataset.getJavaType()));
    }

    private static NetcdfVariable open(Dataset dataset, Map<Long, String> namesByAddress) {
        Map<String, double[]> attributes = new HashMap<>();
        for (String name : NUMERIC_ATTRIBUTES) {
            Attribute attribute = dataset.getAttribute(name);
            if (attribute != null
                    && !attribute.isEmpty()
                    && !attribute.getJavaType().equals(String.class)) {
                Object data = attribute.getData();
                attributes.put(name, numbers(data, 0, data.getClass().isArray() ? Array.getLength(data) : 1));
            }
        }
        Attribute unsigned = dataset.getAttribute(NetcdfVariable.UNSIGNED);
        if (unsigned != null && String.valueOf(unsigned.getData()).equalsIgnoreCase("true")) {
            attributes.put(NetcdfVariable.UNSIGNED, new double[0]);
        }
        int[] shape = dataset.getDimensions();
        Element element = ELEMENTS.getOrDefault(dataset.getJavaType(), Element.FLOAT64);
        return new NetcdfVariable(dimensions(dataset, namesByAddress), shape, element, attributes, (from, count) -> {
            Element.count(shape);
            if (guarded(dataset::isEmpty)) {
                throw new InvalidInputException("'" + dataset.getName() + "' was never given values");
            }
            return guarded(
                    () -> numbers(shape.length == 0 ? dataset.getData() : dataset.getDataFlat(), (int) from, count));
        });
    }

    private static List<String> dimensions(Dataset dataset, Map<Long, String> namesByAddress) {
        int rank = dataset.getDimensions().length;
        Attribute references = dataset.getAttribute("DIMENSION_LIST");
        if (references == null) {
            boolean coordinate = rank == 1 && dataset.getAttribute("CLASS") != null;
            return Collections.nCopies(rank, coordinate ? dataset.getName() : "");
        }
        List<String> names = new ArrayList<>();
        for (int i = 0; i < rank; i++) {
            names.add(namesByAddress.getOrDefault(Array.getLong(Array.get(references.getData(), i), 0), ""));
        }
        return names;
    }

    private static double[] numbers(Object data, int from, int count) {
        double[] numbers = new double[count];
        for (int i = 0; i < count; i++) {
            numbers[i] = ((Number) (data instanceof Number ? data : Array.get(data, from + i))).doubleValue();
        }
        return numbers;
    }

    /** A damaged file can make jhdf throw anything. */
    private static <T> T guarded(Supplier<T> read) {
        try {
            return read.get();
        } catch (RuntimeException e) {
            throw new InvalidInputException("this NetCDF-4 file is damaged or uses a feature that is not supported;"
                    + " save it in the classic format, as with to_netcdf(format=\"NETCDF3_64BIT\")");
        }
    }
}

package dev.lobatto.io.data;

import dev.lobatto.expr.NearNames;
import dev.lobatto.io.data.StoredArray.Extent;
import dev.lobatto.io.text.Wording;
import dev.lobatto.plan.InvalidInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Picks one field, with its coordinates, from the variables of a NetCDF file. */
record NetcdfSelection(Map<String, NetcdfVariable> variables, List<String> axes) {
    /**
     * Reads a variable, or the pair {@code name_re} and {@code name_im}. The indices fix its leading dimensions,
     * negative ones counting from the end; after them a dimension of time is fixed at its last index.
     */
    StoredArray read(String name, List<Integer> indices) throws IOException {
        List<NetcdfVariable> parts = parts(located(name));
        NetcdfVariable variable = parts.getFirst();
        int[] shape = variable.shape();
        if (indices.size() > shape.length) {
            throw new InvalidInputException(
                    "there are " + indices.size() + " indices for " + shape.length + " dimensions");
        }
        int fixed = 0;
        long offset = 0;
        for (; fixed < shape.length && (fixed < indices.size() || isImplied(variable, fixed)); fixed++) {
            int index = fixed < indices.size() ? indices.get(fixed) : -1;
            if (index >= shape[fixed] || index < -shape[fixed]) {
                throw new InvalidInputException("there is no index " + index + " along '"
                        + variable.dimensions().get(fixed) + "', whose length is " + shape[fixed]);
            }
            offset = offset * shape[fixed] + Math.floorMod(index, shape[fixed]);
        }
        int count = Element.count(Arrays.copyOfRange(shape, fixed, shape.length));
        List<double[]> values = new ArrayList<>();
        for (NetcdfVariable part : parts) {
            values.add(part.decoded(offset * count, count));
        }
        if (fixed > indices.size()
                && shape[fixed - 1] > 1
                && Arrays.stream(values.getFirst()).allMatch(Double::isNaN)) {
            throw new InvalidInputException("the values of " + Wording.quoted(name)
                    + " are missing at the last index along '"
                    + variable.dimensions().get(fixed - 1) + "'; pick an earlier one, as in \"solution.nc:u[-2]\"");
        }
        List<Extent> extents = new ArrayList<>();
        for (int i = fixed; i < shape.length; i++) {
            extents.add(new Extent(
                    variable.dimensions().get(i),
                    direction(variable, i),
                    shape[i],
                    coordinates(variable.scales().get(i), shape[i])));
        }
        return new StoredArray(extents, values);
    }

    private boolean isImplied(NetcdfVariable variable, int dimension) {
        String name = variable.dimensions().get(dimension);
        boolean single = variable.shape()[dimension] == 1 && variable.shape().length - dimension > axes.size();
        String direction = direction(variable, dimension);
        boolean time = name.matches("t|(?i:(?:sim_)?time)") || direction.equalsIgnoreCase("T");
        // One that is left over may also be spelled as a temperature is.
        boolean spare = name.equals("T") && variable.shape().length - dimension > axes.size();
        return axes.stream().noneMatch(axis -> axis.equals(name) || (!name.equals("t") && axis.equalsIgnoreCase(name)))
                && (single || time || spare);
    }

    private String direction(NetcdfVariable variable, int dimension) {
        NetcdfVariable scale = variables.get(variable.scales().get(dimension));
        return scale == null ? "" : scale.direction();
    }

    /** Returns the path of a variable. Its groups may be left out if no other variable has its name. */
    private String located(String name) {
        String path = name.replaceFirst("^/+", "");
        if (variables.containsKey(path) || variables.containsKey(path + "_re")) {
            return path;
        }
        List<String> found = variables.keySet().stream()
                .map(key -> key.endsWith("/" + path + "_re") ? key.substring(0, key.length() - "_re".length()) : key)
                .filter(key -> key.endsWith("/" + path))
                .distinct()
                .toList();
        if (found.size() > 1) {
            throw new InvalidInputException(
                    Wording.quoted(name) + " may be " + Wording.listed(found, "or") + "; give its group");
        }
        return found.isEmpty() ? path : found.getFirst();
    }

    private List<NetcdfVariable> parts(String name) {
        NetcdfVariable whole = variables.get(name);
        if (whole != null) {
            return List.of(whole);
        }
        NetcdfVariable re = variables.get(name + "_re");
        NetcdfVariable im = variables.get(name + "_im");
        if (re != null
                && im != null
                && Arrays.equals(re.shape(), im.shape())
                && re.dimensions().equals(im.dimensions())) {
            return List.of(re, im);
        }
        String hint = NearNames.hint(name, variables.keySet());
        throw new InvalidInputException("there is no variable " + Wording.quoted(name)
                + (hint.isEmpty() ? "; the file has " + Wording.listed(variables.keySet(), "and") : hint));
    }

    private Optional<double[]> coordinates(String scale, int length) throws IOException {
        NetcdfVariable variable = variables.get(scale);
        return variable != null && Arrays.equals(variable.shape(), new int[] {length})
                ? Optional.of(variable.decoded(0, Element.count(length)))
                : Optional.empty();
    }
}

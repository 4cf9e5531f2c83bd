package dev.lobatto.io.data;

import dev.lobatto.expr.NearNames;
import dev.lobatto.field.series.TimeInterpolation;
import dev.lobatto.io.data.StoredArray.Extent;
import dev.lobatto.io.data.StoredArray.Stack;
import dev.lobatto.io.text.Wording;
import dev.lobatto.plan.InvalidInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Picks one field, with its coordinates, from the variables of a NetCDF file. */
record NetcdfSelection(Map<String, NetcdfVariable> variables, List<String> axes) {
    /**
     * Reads a variable, or the pair {@code name_re} and {@code name_im}. The indices pick from its leading dimensions. After
     * them a dimension of members is read whole, and one of time is fixed at its last index.
     */
    StoredArray read(String name, Indices indices) throws IOException {
        List<NetcdfVariable> parts = parts(located(name));
        NetcdfVariable variable = parts.getFirst();
        int[] shape = variable.shape();
        int given = indices.leading().size();
        if (given > shape.length) {
            throw new InvalidInputException("there are " + given + " indices for " + shape.length + " dimensions");
        }
        int fixed = 0;
        int whole = -1;
        long offset = 0;
        long stride = 0;
        for (;
                fixed < shape.length && (fixed < given || isImplied(variable, fixed) || isOfMembers(variable, fixed));
                fixed++) {
            int index = fixed < given ? indices.leading().get(fixed) : isImplied(variable, fixed) ? -1 : Indices.ALL;
            if (index == Indices.ALL) {
                requireStack(variable, fixed, whole);
                whole = fixed;
            } else if (index >= shape[fixed] || index < -shape[fixed]) {
                throw new InvalidInputException("there is no index " + index + " along '"
                        + variable.dimensions().get(fixed) + "', whose length is " + shape[fixed]);
            }
            offset = offset * shape[fixed] + (index == Indices.ALL ? 0 : Math.floorMod(index, shape[fixed]));
            stride = index == Indices.ALL ? 1 : stride * shape[fixed];
        }
        boolean last = fixed > given && whole != fixed - 1 && shape[fixed - 1] > 1;
        Stack stack = whole < 0
                ? (last ? Stack.LAST : Stack.ONE)
                : isOfMembers(variable, whole) ? Stack.MEMBERS : Stack.TIMES;
        double[] times = stack == Stack.TIMES ? times(variable, whole) : new double[0];
        int first = 0;
        int end = whole < 0 ? 1 : shape[whole];
        if (stack == Stack.TIMES) {
            first = Math.max(0, TimeInterpolation.interval(times, indices.from()) - TimeInterpolation.REACH);
            end = Math.min(end, TimeInterpolation.interval(times, indices.to()) + 2 + TimeInterpolation.REACH);
            end = Math.max(end, first + 2);
            times = Arrays.copyOfRange(times, first, end);
        }
        int count = Element.count(Arrays.copyOfRange(shape, fixed, shape.length));
        List<double[]> values = new ArrayList<>();
        for (NetcdfVariable part : parts) {
            values.add(records(part, offset + first * stride, stride, end - first, count));
        }
        if (last && Arrays.stream(values.getFirst()).allMatch(Double::isNaN)) {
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
        return new StoredArray(extents, values, stack, times);
    }

    /** Reads records of {@code count} values each; the first and the stride are counted in records. */
    private static double[] records(NetcdfVariable variable, long first, long stride, int records, int count)
            throws IOException {
        if (records == 1) {
            return variable.decoded(first * count, count);
        }
        double[] all = new double[Element.count(records, count)];
        for (int record = 0; record < records; record++) {
            System.arraycopy(variable.decoded((first + record * stride) * count, count), 0, all, record * count, count);
        }
        return all;
    }

    private void requireStack(NetcdfVariable variable, int dimension, int earlier) {
        String name = Wording.quoted(variable.dimensions().get(dimension));
        if (!isOfMembers(variable, dimension) && !isOfTime(variable, dimension)) {
            throw new InvalidInputException(
                    "the indices must list whole numbers, or ':' for all times or all members, but " + name
                            + " is neither; the axes need no index");
        } else if (earlier >= 0) {
            throw new InvalidInputException(
                    "a field may vary in time or between members, but not both; pick one index along " + name);
        }
    }

    private double[] times(NetcdfVariable variable, int dimension) throws IOException {
        String name = Wording.quoted(variable.dimensions().get(dimension));
        double[] times = coordinates(variable.scales().get(dimension), variable.shape()[dimension])
                .orElseThrow(() ->
                        new InvalidInputException("the dimension " + name + " has no coordinate that gives the times"));
        if (times.length < 2 || !IntStream.range(1, times.length).allMatch(i -> times[i] > times[i - 1])) {
            throw new InvalidInputException("the times along " + name + " must be two or more, and rising");
        }
        return times;
    }

    private boolean isOfMembers(NetcdfVariable variable, int dimension) {
        return variable.dimensions().get(dimension).equals("member") && !isAxis("member");
    }

    private boolean isOfTime(NetcdfVariable variable, int dimension) {
        String name = variable.dimensions().get(dimension);
        // One that is left over may also be spelled as a temperature is.
        boolean spare = name.equals("T") && variable.shape().length - dimension > axes.size();
        return !isAxis(name)
                && (spare
                        || name.matches("t|(?i:(?:sim_)?time)")
                        || direction(variable, dimension).equalsIgnoreCase("T"));
    }

    private boolean isImplied(NetcdfVariable variable, int dimension) {
        boolean single = variable.shape()[dimension] == 1 && variable.shape().length - dimension > axes.size();
        return (single && !isAxis(variable.dimensions().get(dimension))) || isOfTime(variable, dimension);
    }

    private boolean isAxis(String name) {
        return axes.stream().anyMatch(axis -> axis.equals(name) || (!name.equals("t") && axis.equalsIgnoreCase(name)));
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

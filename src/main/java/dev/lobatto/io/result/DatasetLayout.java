package dev.lobatto.io.result;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.evolve.SaveTimes;
import dev.lobatto.field.Field;
import dev.lobatto.field.series.SeriesField;
import dev.lobatto.field.series.Stretch;
import dev.lobatto.io.netcdf.Dimension;
import dev.lobatto.io.netcdf.Header;
import dev.lobatto.io.netcdf.NumberType;
import dev.lobatto.io.netcdf.OutputVariable;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Time;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The variables of solution.nc, and where each takes its values from. A field lies over {@code [member] [time | mode]
 * axes...}, and the first of member, time and mode that there is counts the records.
 */
final class DatasetLayout {

    /** What a file holds of the fields of a sweep. */
    enum Role {
        /** Their values, and their means and spreads. */
        WHOLE,
        /** The values of some members. */
        PART,
        /** The means and spreads of all parts. */
        INDEX
    }

    record PerMember(OutputVariable variable, ToDoubleFunction<ResultRow> value) {}

    /** A field for each frame, and whether its mean and spread over the members are kept. */
    record PerField(OutputVariable variable, Function<SavedState, double[]> values, boolean averaged)
            implements PerFrame {}

    record PerNumber(OutputVariable variable, ToDoubleFunction<SavedState> value) implements PerFrame {}

    sealed interface PerFrame {}

    record Moments(String field, OutputVariable mean, OutputVariable spread) {}

    /** The name of {@link Solution#stepError}: a variable over the members of a sweep, or an attribute of a single run. */
    static final String STEP_ERROR = "step_error";

    /** Follows the name of an axis whose range varies, for its nodes in each member or point. */
    static final String POSITION = "_position";

    final Header header = new Header();

    /** The variables of a record, in their order. */
    final List<PerMember> perMember = new ArrayList<>();

    final List<PerFrame> perFrame = new ArrayList<>();
    final List<PerMember> afterFrames = new ArrayList<>();

    final List<Moments> moments = new ArrayList<>();

    private final Contents contents;
    private final Role role;
    private final UniqueNames names;
    private final Map<String, String> usersNames = new HashMap<>();
    private final Map<String, Dimension> axes = new LinkedHashMap<>();
    private final List<Dimension> members = new ArrayList<>();
    private final List<Dimension> frames = new ArrayList<>();
    private final List<String> coordinates = new ArrayList<>();

    /** Lays out results like {@code example}; without one there are no fields. */
    DatasetLayout(Contents contents, Role role, Optional<Solution> example, Map<String, String> provenance) {
        this.contents = contents;
        this.role = role;
        names = new UniqueNames(contents, UniqueNames.labels(contents));
        describeRun(header, provenance);
        if (role != Role.WHOLE) {
            header.attributes().put("lobatto_parts", Parts.VERSION);
        }
        if (role == Role.PART) {
            header.attributes().put("status", "part");
        }
        reserveUsersNames();
        if (contents.isSweep()) {
            addMembers();
        }
        switch (contents.file().job()) {
            case Time time -> addTimes(time);
            case Eigen eigen -> addModes(eigen);
            default -> {}
        }
        if (contents.withFields() && example.isPresent()) {

            example.get()
                    .fieldNames()
                    .forEach(name -> addField(name, example.get().field(name)));
        }
        ReportColumn.all(contents, example).forEach(this::addReport);
        if (contents.isSweep() && contents.file().job() instanceof Time time && time.control() == Time.Control.STEP) {
            OutputVariable variable = header.add(names.take(STEP_ERROR), NumberType.DOUBLE, members);
            describe(variable, "estimated relative error of the time steps");
            afterFrames.add(new PerMember(
                    variable,
                    row -> row.result() == null
                            ? Double.NaN
                            : row.result().stepError().orElse(Double.NaN)));
        }
    }

    int framesInRecord() {
        return contents.isSweep() && !frames.isEmpty() ? frames.getFirst().length() : 1;
    }

    static void describeRun(Header header, Map<String, String> provenance) {
        header.attributes().put("lobatto_format", Contents.FORMAT_VERSION);
        provenance.forEach(header.attributes()::put);
        header.attributes().put("status", "unfinished");
    }

    /** A user's own name keeps its spelling, unless it is one of the documented labels. */
    private void reserveUsersNames() {
        Stream.of(
                        List.copyOf(contents.problem().axes().keySet()),
                        contents.problem().unknowns(),
                        contents.problem().scalars(),
                        contents.swept())
                .flatMap(List::stream)
                .forEach(name -> usersNames.put(name, names.take(name)));
    }

    private String usersName(String name) {
        return usersNames.computeIfAbsent(name, names::take);
    }

    private void addMembers() {
        Dimension dimension = Dimension.unlimited("member");
        members.add(dimension);
        perMember.add(new PerMember(header.add(dimension.name(), NumberType.INT, members), ResultRow::member));
        for (String name : contents.swept()) {
            OutputVariable variable = header.add(usersName(name), NumberType.DOUBLE, members);
            int index = contents.swept().indexOf(name);
            perMember.add(new PerMember(variable, row -> row.parameters()[index]));
            coordinates.add(variable.name());
        }
        OutputVariable status = header.add("status", NumberType.INT, members);
        status.attributes().put("flag_values", 0, 1).put("flag_meanings", "ok failed");
        perMember.add(new PerMember(status, row -> row.isFailed() ? 1 : 0));
    }

    private void addTimes(Time time) {
        String name = "time";
        OutputVariable variable;
        if (contents.isSweep() && contents.savesHistory()) {
            int count = Math.toIntExact(contents.frames());
            frames.add(new Dimension(name, count));
            double[] times = IntStream.range(0, count)
                    .mapToDouble(new SaveTimes(time)::time)
                    .toArray();
            variable = header.add(name, NumberType.DOUBLE, frames.getFirst(), times);
        } else {
            if (contents.isSweep()) {
                coordinates.add(name);
            } else {
                frames.add(Dimension.unlimited(name));
            }
            variable = addNumber(name, NumberType.DOUBLE, SavedState::time);
        }
        // VTK takes a dimension for time only if its units start with that word; no calendar is meant.
        variable.attributes().put("units", "time").put("axis", "T");
    }

    private void addModes(Eigen eigen) {
        String name = "mode";
        if (contents.isSweep()) {
            frames.add(new Dimension(name, eigen.count()));
            double[] numbers =
                    IntStream.range(0, eigen.count()).asDoubleStream().toArray();
            header.add(name, NumberType.INT, frames.getFirst(), numbers);
        } else {
            frames.add(Dimension.unlimited(name));
            addNumber(name, NumberType.INT, SavedState::mode);
        }
        for (ComplexPart part : ComplexPart.all(true)) {
            String partName = part.name("eigenvalue");
            describe(
                    addNumber(partName, NumberType.DOUBLE, frame -> part.of(frame.eigenvalue())),
                    part.describe(eigen.value()));
        }
    }

    /** Adds an axis of a field, with its nodes, under a name that is safe. One that varies runs from 0, and if it is bounded to 1. */
    static Dimension addAxis(Header header, String safeName, String name, Field field, boolean varies) {
        Basis own = field.basis(name);
        Basis basis = varies ? Stretch.on(own, 0, Double.isFinite(own.to()) ? 1 : own.to()) : own;
        double[] nodes = Stretch.carry(field.nodes(name), own, basis);
        Dimension dimension = new Dimension(safeName, nodes.length);
        OutputVariable variable = header.add(dimension.name(), NumberType.DOUBLE, dimension, nodes);
        if (varies) {
            variable.attributes()
                    .put(
                            "long_name",
                            Double.isFinite(own.to())
                                    ? "share of the range of " + name
                                    : name + " from the start of its range");
        }
        variable.attributes().put("basis", AxisTraits.of(basis).keyword()).put("range", basis.from(), basis.to());
        if (AxisTraits.of(basis).hasFreeWeight()) {
            variable.attributes().put("alpha", basis.alpha()).put("beta", basis.beta());
        } else if (Double.isInfinite(basis.to())) {
            variable.attributes().put("basis_scale", basis.scale());
        }
        if (!basis.breaks().isEmpty()) {
            variable.attributes()
                    .put("breaks", basis.breaks().stream().mapToDouble(at -> at).toArray());
        }
        basis.layerWidth().ifPresent(width -> variable.attributes().put("map_width", width));
        basis.layerPosition().ifPresent(position -> variable.attributes().put("map_at", position));

        return dimension;
    }

    private Dimension addAxis(String axis, String owner, Field example) {
        Dimension dimension = addAxis(header, usersName(axis), axis, example, contents.varies(axis));
        if (contents.varies(axis)) {
            String name = names.take(axis + POSITION);
            if (role != Role.INDEX) {
                OutputVariable positions =
                        header.add(name, NumberType.DOUBLE, join(members, frames, List.of(dimension)));
                describe(positions, axis);
                perFrame.add(new PerField(
                        positions, frame -> frame.solution().field(owner).nodes(axis), false));
            }
        }
        return dimension;
    }

    private void addField(String name, Field field) {
        List<Dimension> space = field.axes().stream()
                .map(axis -> axes.computeIfAbsent(axis, _ -> addAxis(axis, name, field)))
                .toList();
        for (ComplexPart part : ComplexPart.all(field.isComplex() || contents.mayTurnComplex())) {
            String partName = part == ComplexPart.WHOLE ? usersName(name) : names.take(part.name(name));
            // An eigenfunction has no fixed sign or phase, so a mean over members would say nothing.
            boolean averaged = contents.isSweep() && !contents.isEigen();
            if (role != Role.INDEX) {
                OutputVariable variable = header.add(partName, contents.fieldType(), join(members, frames, space));
                describe(variable, part.describe(name));
                perFrame.add(new PerField(
                        variable, frame -> values(part.of(frame.solution().field(name))), averaged));
            }
            if (averaged) {
                // Taken in a part too, so that every other name is the same there.
                String mean = names.take(partName + "_mean");
                String spread = names.take(partName + "_spread");
                if (role != Role.PART) {
                    moments.add(new Moments(
                            partName,
                            addMoment(mean, "mean of " + partName, space),
                            addMoment(spread, "standard deviation of " + partName, space)));
                }
            }
        }
    }

    private double[] values(Field field) {
        double[] values =
                contents.isSweep() && field instanceof SeriesField series ? series.valuesInBulk() : field.values();
        // The statistics take the values as they are stored, which is how a resumed sweep finds them.
        return contents.fieldType() == NumberType.FLOAT
                ? Arrays.stream(values).map(value -> (float) value).toArray()
                : values;
    }

    private OutputVariable addMoment(String name, String meaning, List<Dimension> space) {
        OutputVariable variable = header.add(name, contents.fieldType(), join(List.of(), frames, space));
        variable.attributes()
                .put("long_name", meaning + " over the members that did not fail")
                .put("_FillValue", variable.type(), Double.NaN);
        return variable;
    }

    private void addReport(ReportColumn reported) {
        OutputVariable variable =
                addNumber(names.take(reported.name()), NumberType.DOUBLE, frame -> reported.of(frame.solution()));
        describe(variable, reported.part().describe(reported.report()));
        variable.attributes().put("expression", contents.problem().reports().getOrDefault(reported.report(), ""));
    }

    private OutputVariable addNumber(String name, NumberType type, ToDoubleFunction<SavedState> value) {
        OutputVariable variable = header.add(name, type, join(members, frames, List.of()));
        perFrame.add(new PerNumber(variable, value));
        return variable;
    }

    private void describe(OutputVariable variable, String longName) {
        variable.attributes().put("long_name", longName).put("_FillValue", variable.type(), Double.NaN);
        if (!coordinates.isEmpty()) {
            variable.attributes().put("coordinates", String.join(" ", coordinates));
        }
    }

    private static List<Dimension> join(List<Dimension> outer, List<Dimension> middle, List<Dimension> inner) {
        return Stream.of(outer, middle, inner).flatMap(List::stream).toList();
    }
}

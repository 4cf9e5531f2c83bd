package dev.lobatto.io.result;

import static java.nio.file.StandardOpenOption.CREATE_NEW;

import dev.lobatto.io.netcdf.Dimension;
import dev.lobatto.io.netcdf.Header;
import dev.lobatto.io.netcdf.NetcdfWriter;
import dev.lobatto.io.netcdf.NumberType;
import dev.lobatto.io.netcdf.OutputVariable;
import dev.lobatto.io.result.BranchTable.Column;
import dev.lobatto.io.result.BranchTable.Step;
import dev.lobatto.job.Keyword;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Solution;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The files of a continuation. branches.csv has a line for every point and report.csv for every special one. In solution.nc
 * the same numbers lie over {@code step}, and the fields over {@code point}, which runs over the special points and the ends
 * of the branches.
 */
final class BranchFiles implements Closeable {
    private static final int MOST_VALUES_IN_MEMORY = 1 << 22;

    private final ResultFolder folder;
    private final Contents contents;
    private final BranchTable table;
    private final List<Member> failed = new ArrayList<>();

    /** The names of the fields that are saved, and their arrays for each point that has them. */
    private final List<String> fields;

    private final Spool arrays;
    private Optional<Solution> example = Optional.empty();

    BranchFiles(ResultFolder folder, Contents contents, Continuation job) {
        this.folder = folder;
        this.arrays = new Spool(folder, MOST_VALUES_IN_MEMORY);
        this.fields = contents.problem().axes().isEmpty() || !contents.withFields()
                ? List.of()
                : contents.problem().unknowns();
        this.contents = contents;
        this.table = new BranchTable(contents, job);
    }

    void add(Optional<Member> member, List<Solution> diagrams) {
        member.filter(each -> each.failure().isPresent()).ifPresent(failed::add);
        try {
            for (Solution diagram : diagrams) {
                for (Solution landmark : table.add(member, diagram)) {
                    keep(landmark);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Keeps the arrays of a point in the order of their variables: the positions along each axis that moves, then the fields. */
    private void keep(Solution landmark) throws IOException {
        if (fields.isEmpty()) {
            return;
        }
        example = example.or(() -> Optional.of(landmark));
        for (String axis : contents.problem().axes().keySet()) {
            if (contents.varies(axis)) {
                arrays.add(landmark.field(fields.getFirst()).nodes(axis));
            }
        }
        for (String name : fields) {
            for (ComplexPart part : ComplexPart.all(contents.problem().isComplex())) {
                arrays.add(part.of(landmark.field(name)).values());
            }
        }
    }

    @Override
    public void close() throws IOException {
        arrays.close();
    }

    void write(Optional<String> error, List<Warning> warnings) throws IOException {
        if (!table.steps.isEmpty()) {
            writeDataset(folder.newFile("solution", "nc"), error, warnings);
            writeCsv(
                    folder.newFile("report", "csv"),
                    table.steps.stream().filter(Step::isSpecial).toList(),
                    failed);
            writeCsv(folder.newFile("branches", "csv"), table.steps, List.of());
        }
    }

    /** A member that failed has a line of its own at the end, with its parameters and the kind {@code failed}. */
    private void writeCsv(Path file, List<Step> steps, List<Member> failures) throws IOException {
        List<Column> columns = table.columns(new UniqueNames(contents, table.documented()));
        try (Writer out = Files.newBufferedWriter(file, CREATE_NEW)) {
            out.write(ReportCsv.line(columns.stream().map(Column::name)));
            for (Step step : steps) {
                out.write(ReportCsv.line(columns.stream().map(column -> column.text(step))));
            }
            for (Member member : failures) {
                Step blank =
                        new Step(Optional.of(member), table.steps.getFirst().point(), false);
                out.write(ReportCsv.line(IntStream.range(0, columns.size())
                        .mapToObj(i -> i <= contents.swept().size()
                                ? columns.get(i).text(blank)
                                : columns.get(i).type() == BranchTable.Type.KIND ? "failed" : "")));
            }
        }
    }

    private void writeDataset(Path file, Optional<String> error, List<Warning> warnings) throws IOException {
        Header header = new Header();
        DatasetLayout.describeRun(header, contents.provenance());
        Dataset.describeEnd(header, error, warnings);
        List<String> documented = new ArrayList<>(List.of("step", "point", "point_step"));
        table.documented().forEach(name -> documented.addAll(List.of(name, "point_" + name)));
        UniqueNames names = new UniqueNames(contents, documented);

        List<Dimension> shape = new ArrayList<>();
        for (String axis :
                fields.isEmpty() ? Set.<String>of() : contents.problem().axes().keySet()) {
            shape.add(DatasetLayout.addAxis(
                    header,
                    names.take(axis),
                    axis,
                    example.orElseThrow().field(fields.getFirst()),
                    contents.varies(axis)));
        }
        List<String> parts = new ArrayList<>();
        fields.forEach(name -> ComplexPart.all(contents.problem().isComplex())
                .forEach(part -> parts.add(names.take(part.name(name)))));

        List<Column> columns = table.columns(names);
        Dimension steps = new Dimension("step", table.steps.size());
        Dimension points = Dimension.unlimited("point");
        OutputVariable index = header.add("point_step", NumberType.INT, List.of(points));
        index.attributes().put("long_name", "position of the point along " + steps.name());
        Map<OutputVariable, Column> ofPoints = new LinkedHashMap<>();
        List<OutputVariable> spooled = new ArrayList<>();
        for (Column column : columns) {
            NumberType type = column.type() == BranchTable.Type.NUMBER ? NumberType.DOUBLE : NumberType.INT;
            double[] values = table.steps.stream().mapToDouble(column.value()).toArray();
            describe(header.add(column.name(), type, steps, values), column);
            String ofPoint = "point_" + column.name();
            OutputVariable variable =
                    header.add(documented.contains(ofPoint) ? ofPoint : names.take(ofPoint), type, List.of(points));
            describe(variable, column);
            ofPoints.put(variable, column);
        }
        List<String> axes = List.copyOf(contents.problem().axes().keySet());
        for (int at = 0; at < shape.size(); at++) {
            String axis = axes.get(at);
            if (contents.varies(axis)) {
                spooled.add(header.add(
                        names.take(axis + DatasetLayout.POSITION), NumberType.DOUBLE, List.of(points, shape.get(at))));
            }
        }
        shape.addFirst(points);
        parts.forEach(name -> spooled.add(header.add(name, NumberType.DOUBLE, shape)));

        try (NetcdfWriter writer = new NetcdfWriter(file, header)) {

            for (int i = 0; i < table.steps.size(); i++) {
                Step step = table.steps.get(i);
                if (step.whole() || step.isSpecial()) {
                    writer.write(index, 0, i);
                    for (var entry : ofPoints.entrySet()) {
                        writer.write(entry.getKey(), 0, entry.getValue().value().applyAsDouble(step));
                    }
                    for (OutputVariable variable : spooled) {
                        writer.write(variable, 0, arrays.take());
                    }
                    writer.endRecord();
                }
            }
        }
    }

    private static void describe(OutputVariable variable, Column column) {
        variable.attributes().put("long_name", column.meaning());
        if (column.type() == BranchTable.Type.NUMBER) {
            variable.attributes().put("_FillValue", Double.NaN);
        } else if (column.type() == BranchTable.Type.KIND) {
            int[] numbers = IntStream.range(0, BranchTable.KINDS.size()).toArray();
            String words = BranchTable.KINDS.stream().map(Keyword::of).collect(Collectors.joining(" "));
            variable.attributes().put("flag_values", numbers).put("flag_meanings", words);
        }
    }
}

package dev.lobatto.batch.checkpoint;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Padding;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.field.Complex;
import dev.lobatto.field.Field;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.Sampler;
import dev.lobatto.field.series.SeriesField;
import dev.lobatto.job.Outcome;
import dev.lobatto.job.TracedBranch;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Branch;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Writes solutions of one problem and reads them back, to the bit. */
public final class ResultCodec {
    private static final int DEEPEST = 4;

    /** The bits of the first byte of a brief solution. Anything else begins with a count, whose first byte is zero. */
    private static final int BRIEF = 1;

    private static final int TIMED = 2;
    private static final int WITH_STEP_ERROR = 4;

    private final Problem problem;
    private final Map<List<Long>, Sampler> samplers = new HashMap<>();
    private Outcome.ReportNames lastNames = new Outcome.ReportNames(List.of(), List.of());

    private Outcome.@Nullable ReportNames lastWritten;

    public ResultCodec(Problem problem) {
        this.problem = problem;
    }

    /** Returns the bytes of some entries, for their way to another process. */
    public byte[] encode(List<Journal.Entry> entries) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Encoder out = new Encoder(new DataOutputStream(bytes), new CRC32C());
        lastWritten = null;
        try {
            for (Journal.Entry entry : entries) {
                write(out, entry);
            }
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    public List<Journal.Entry> decode(byte[] bytes) {
        List<Journal.Entry> entries = new ArrayList<>();
        try {
            read(new Decoder(bytes), entries::add);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return entries;
    }

    void write(Encoder out, Journal.Entry entry) throws IOException {
        if (entry.failure().isEmpty()
                && entry.solutions().size() == 1
                && isBrief((Outcome) entry.solutions().getFirst())) {
            writeBriefly(out, (Outcome) entry.solutions().getFirst());
        } else {
            out.text(entry.failure());
            write(out, entry.solutions());
        }
    }

    /** A solution is written briefly if it is only a few numbers, and the one before it has told their names. */
    private boolean isBrief(Outcome outcome) {
        return outcome.fields().isEmpty()
                && outcome.isPlain()
                && outcome.names().equals(lastWritten);
    }

    private static void writeBriefly(Encoder out, Outcome outcome) throws IOException {
        out.octet(BRIEF
                | (outcome.time().isPresent() ? TIMED : 0)
                | (outcome.stepError().isPresent() ? WITH_STEP_ERROR : 0));
        for (int at = 0;
                at < outcome.values().length;
                at += outcome.names().complex().isEmpty() ? 2 : 1) {
            out.number(outcome.values()[at]);
        }
        if (outcome.time().isPresent()) {
            out.number(outcome.time().getAsDouble());
        }
        out.small(outcome.steps());
        if (outcome.stepError().isPresent()) {
            out.number(outcome.stepError().getAsDouble());
        }
    }

    private Outcome readBriefly(Decoder in) throws IOException {
        int flags = in.octet();
        double[] values = new double[2 * lastNames.all().size()];
        for (int at = 0; at < values.length; at += lastNames.complex().isEmpty() ? 2 : 1) {
            values[at] = in.number();
        }
        OptionalDouble time = (flags & TIMED) == 0 ? OptionalDouble.empty() : OptionalDouble.of(in.number());
        Outcome outcome = new Outcome(Map.of(), lastNames, values, List.of(), time, in.small(), List.of(), List.of());
        return (flags & WITH_STEP_ERROR) == 0 ? outcome : outcome.withStepError(in.number());
    }

    private void write(Encoder out, List<? extends Solution> solutions) throws IOException {
        out.whole(solutions.size());
        for (Solution solution : solutions) {
            write(out, (Outcome) solution);
        }
    }

    private void write(Encoder out, Outcome outcome) throws IOException {
        if (isBrief(outcome)) {
            writeBriefly(out, outcome);
            return;
        }
        lastWritten = outcome.names();
        out.texts(outcome.fields().keySet());
        for (Field field : outcome.fields().values()) {
            write(out, (SeriesField) field);
        }
        out.texts(outcome.names().all());
        out.texts(outcome.names().complex());
        out.numbers(DoubleStream.concat(Arrays.stream(outcome.values()), outcome.stepError().stream())
                .toArray());
        out.whole(outcome.warnings().size());
        for (Warning warning : outcome.warnings()) {
            out.text(warning.code());
            out.text(warning.message());
        }
        out.number(outcome.time().orElse(Double.NaN));
        out.whole(outcome.steps());
        out.whole(outcome.eigenvalues().size());
        for (Complex eigenvalue : outcome.eigenvalues()) {
            out.number(eigenvalue.re());
            out.number(eigenvalue.im());
        }
        write(out, outcome.modes());
        out.whole(outcome.branches().size());
        for (Branch branch : outcome.branches()) {
            write(out, branch);
        }
    }

    private void write(Encoder out, Branch branch) throws IOException {
        out.whole(branch.parent().orElse(-1));
        out.texts(branch.endings());
        out.whole(branch.isComplete() ? 1 : 0);
        out.whole(branch.points().size());
        for (BranchPoint point : branch.points()) {
            out.text(point.kind().name());
            out.numbers(new double[] {
                point.parameter(), point.unstable(), point.frequency().orElse(Double.NaN), point.norm()
            });
            out.numbers(point.values());
            write(out, (Outcome) point.solution());
        }
    }

    private void write(Encoder out, SeriesField field) throws IOException {
        out.whole(field.domain().dimension());
        for (Axis axis : field.domain().axes()) {
            out.whole(axis.piece(0).size());
            out.whole(axis.modes());
        }
        out.texts(field.symmetries().stream().map(ResultCodec::storedName).toList());
        out.numbers(field.real().stored());
        out.numbers(field.isComplex() ? field.imaginary().stored() : new double[0]);
        if (!problem.ranges().isEmpty()) {
            out.numbers(field.axes().stream()
                    .map(field::basis)
                    .flatMapToDouble(basis -> DoubleStream.of(basis.from(), basis.to()))
                    .toArray());
        }
    }

    /** Hands over the entries up to the end of the input. */
    void read(Decoder in, Consumer<Journal.Entry> recipient) throws IOException {
        while (in.left() > 0) {
            recipient.accept(read(in));
        }
    }

    Journal.Entry read(Decoder in) throws IOException {
        return in.peek() == 0
                ? new Journal.Entry(in.text(), read(in, 0))
                : new Journal.Entry("", List.of(readBriefly(in)));
    }

    private List<Solution> read(Decoder in, int depth) throws IOException {
        List<Solution> solutions = new ArrayList<>();
        for (int left = in.count(1); left > 0; left--) {
            require(depth < DEEPEST);
            solutions.add(readOutcome(in, depth));
        }
        return List.copyOf(solutions);
    }

    private Outcome readOutcome(Decoder in, int depth) throws IOException {
        if (in.peek() != 0) {
            return readBriefly(in);
        }
        Map<String, Field> fields = new LinkedHashMap<>();
        for (String name : in.texts()) {
            fields.put(name, readField(in));
        }
        Outcome.ReportNames names = new Outcome.ReportNames(in.texts(), in.texts());
        lastNames = names.equals(lastNames) ? lastNames : names;
        double[] numbers = in.numbers();
        require(numbers.length / 2 == names.all().size());
        double[] values = Arrays.copyOf(numbers, 2 * names.all().size());
        List<Warning> warnings = new ArrayList<>();
        for (int left = in.count(Long.BYTES); left > 0; left--) {
            warnings.add(new Warning(in.text(), in.text()));
        }
        double time = in.number();
        long steps = in.whole();
        List<Complex> eigenvalues = new ArrayList<>();
        for (int left = in.count(Long.BYTES); left > 0; left--) {
            eigenvalues.add(new Complex(in.number(), in.number()));
        }
        return new Outcome(
                fields,
                lastNames,
                values,
                List.copyOf(warnings),
                Double.isNaN(time) ? OptionalDouble.empty() : OptionalDouble.of(time),
                steps,
                List.copyOf(eigenvalues),
                read(in, depth + 1),
                readBranches(in, depth + 1),
                Arrays.stream(numbers).skip(values.length).findFirst());
    }

    private List<Branch> readBranches(Decoder in, int depth) throws IOException {
        List<Branch> branches = new ArrayList<>();
        for (int left = in.count(Long.BYTES); left > 0; left--) {
            require(depth < DEEPEST);
            int parent = (int) in.whole();
            List<String> endings = in.texts();
            boolean complete = in.whole() != 0;
            List<BranchPoint> points = new ArrayList<>();
            for (int more = in.count(Long.BYTES); more > 0; more--) {
                points.add(readPoint(in, branches.size(), depth));
            }
            OptionalInt from = parent < 0 ? OptionalInt.empty() : OptionalInt.of(parent);
            branches.add(new TracedBranch(branches.size(), from, List.copyOf(points), endings, complete));
        }
        return List.copyOf(branches);
    }

    private BranchPoint readPoint(Decoder in, int branch, int depth) throws IOException {
        BranchPoint.Kind kind = named(in.text(), BranchPoint.Kind.values(), Enum::name);
        double[] facts = in.numbers();
        require(facts.length == 4);
        OptionalDouble frequency = Double.isNaN(facts[2]) ? OptionalDouble.empty() : OptionalDouble.of(facts[2]);
        return new TracedBranch.Point(
                kind, branch, facts[0], (int) facts[1], frequency, facts[3], in.numbers(), readOutcome(in, depth));
    }

    private Field readField(Decoder in) throws IOException {
        int dimension = in.count(2 * Long.BYTES);
        require(dimension == 0 || dimension == problem.axes().size());
        long left = in.left();
        List<Long> shape = new ArrayList<>();
        for (int i = 0; i < 2 * dimension; i++) {
            shape.add(in.whole());
            require(shape.getLast() > 0 && shape.getLast() < Integer.MAX_VALUE);
        }
        List<Symmetry> symmetries = new ArrayList<>();
        for (String name : in.texts()) {
            symmetries.add(named(name, Symmetry.values(), ResultCodec::storedName));
        }
        double[] real = in.numbers();
        double[] imaginary = in.numbers();
        require(real.length == 0 || shape.stream().allMatch(size -> size < left));
        if (!samplers.containsKey(shape)) {
            samplers.put(shape, new Sampler(domain(shape)));
        }
        SeriesField field = new SeriesField(
                Objects.requireNonNull(samplers.get(shape)),
                List.copyOf(symmetries),
                imaginary.length == 0 ? List.of(real) : List.of(real, imaginary));
        require(symmetries.size() >= dimension);
        require(field.isOutline()
                || (real.length >= field.domain().size(field.domain().all())
                        && (imaginary.length == 0 || imaginary.length == real.length)));
        if (problem.ranges().isEmpty()) {
            return field;
        }
        double[] ends = in.numbers();
        require(ends.length == 2 * dimension);
        return field.between(ends);
    }

    /** The shape has the grid values and the modes of each axis, and any padding that keeps so many modes will do. */
    private Domain domain(List<Long> shape) throws IOException {
        List<Basis> bases = List.copyOf(problem.axes().values());
        List<Axis> axes = new ArrayList<>();
        for (int axis = 0; 2 * axis < shape.size(); axis++) {
            Basis basis = bases.get(axis).size(Math.toIntExact(shape.get(2 * axis)));
            long modes = shape.get(2 * axis + 1);
            Arrays.stream(Padding.values())
                    .map(padding -> Axis.of(basis, padding))
                    .filter(candidate -> candidate.modes() == modes)
                    .findFirst()
                    .ifPresent(axes::add);
            require(axes.size() == axis + 1);
        }
        return new Domain(List.copyOf(problem.axes().keySet()).subList(0, axes.size()), List.copyOf(axes));
    }

    /** These words are part of the format, whatever the constants are called. */
    private static String storedName(Symmetry symmetry) {
        return switch (symmetry) {
            case NONE -> "NONE";
            case COSINE -> "COSINE";
            case SINE -> "SINE";
            case QUARTER_COSINE -> "QUARTER_COSINE";
            case QUARTER_SINE -> "QUARTER_SINE";
        };
    }

    private static <T> T named(String name, T[] choices, Function<T, String> nameOf) throws Decoder.Damaged {
        int index = Arrays.stream(choices).map(nameOf).toList().indexOf(name);
        require(index >= 0);
        return choices[index];
    }

    private static void require(boolean sound) throws Decoder.Damaged {
        if (!sound) {
            throw new Decoder.Damaged("a result in it does not fit the problem");
        }
    }
}

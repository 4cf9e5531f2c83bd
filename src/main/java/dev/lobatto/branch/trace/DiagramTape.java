package dev.lobatto.branch.trace;

import dev.lobatto.branch.trace.Diagram.Arc;
import dev.lobatto.branch.trace.Diagram.BranchingPoint;
import dev.lobatto.branch.trace.Diagram.Front;
import dev.lobatto.branch.trace.Diagram.Origin;
import dev.lobatto.branch.trace.Sample.Count;
import dev.lobatto.branch.trace.Sample.Critical;
import dev.lobatto.branch.trace.Sample.Event;
import dev.lobatto.job.Snapshot;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.BranchPoint;
import java.nio.BufferUnderflowException;
import java.nio.DoubleBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a diagram in a checkpoint of version 1: one run of numbers and one of texts. An array or a list is its
 * length and then its items. A group is 1 and then its members, or 0 if it is absent. The names and the order here belong to
 * the format, and stay as they are whatever becomes of the records.
 */
final class DiagramTape {
    private static final String KEY = "atlas";
    private static final String SEPARATOR = "\u001f";
    private static final String ORIGIN = "(junction level family stateScale)";
    private static final String POINT = "(z tangent)";
    private static final String SCALES = "(state parameter rate undamped ringing limits)";
    private static final String SAMPLE =
            "(point" + POINT + " spectrum(modes[(re im error real imaginary)] rate certain)"
                    + " unstable before(least most) after(least most)"
                    + " critical(events[(kind frequency)] kernel[] modes turning undamped))";

    /** Stored beside the tape, so that one of another form is refused. */
    private static final String FORM = "(start arcs[(branch parent origin" + ORIGIN + " departure" + POINT
            + " stops[(z kind unstable frequency mode)] crossings[" + SAMPLE + "] ending complete)]"
            + " junctions[(sample" + SAMPLE + " scales" + SCALES + " branch level rays[] open)]"
            + " fronts[(origin" + ORIGIN + " earlier" + SAMPLE + " last" + SAMPLE + " next" + POINT
            + " scales" + SCALES + " step steps)] warnings[(code message)])";

    private final DoubleStream.Builder written = DoubleStream.builder();
    private final Deque<String> texts = new ArrayDeque<>();
    private DoubleBuffer numbers = DoubleBuffer.allocate(0);

    private DiagramTape() {}

    /** Takes a diagram and returns it, or returns the stored one, whose lists can be changed. */
    static Diagram transfer(Snapshot snapshot, Diagram diagram) {
        if (!snapshot.text(KEY + ".form", FORM).equals(FORM)) {
            throw new InvalidInputException("the checkpoint does not fit this run: another version wrote it");
        }
        DiagramTape tape = new DiagramTape();
        if (!snapshot.isRestoring()) {
            tape.write(diagram);
            snapshot.array(KEY, tape.written.build().toArray());
            snapshot.text(KEY, String.join(SEPARATOR, tape.texts));
            return diagram;
        }
        tape.numbers = DoubleBuffer.wrap(snapshot.array(KEY, new double[0]));
        tape.texts.addAll(List.of(snapshot.text(KEY, "").split(SEPARATOR, -1)));
        try {
            return tape.one(tape::diagram);
        } catch (BufferUnderflowException | NoSuchElementException | IllegalArgumentException e) {
            throw damaged();
        }
    }

    private void write(@Nullable Object value) {
        switch (value) {
            case null -> written.add(0);
            case Number number -> written.add(number.doubleValue());
            case Boolean flag -> written.add(flag ? 1 : 0);
            case String text -> texts.add(text);
            case BranchPoint.Kind kind -> texts.add(kind.name());
            case double[] array -> Arrays.stream(array).forEach(written.add(array.length));
            case List<?> list -> {
                written.add(list.size());
                list.forEach(this::write);
            }
            case Diagram it -> group(it.start(), it.arcs(), it.branchings(), it.fronts(), it.warnings());
            case Arc it ->
                group(
                        it.branch(),
                        it.parent(),
                        it.origin(),
                        it.departure(),
                        it.points(),
                        it.crossings(),
                        it.ending(),
                        it.complete());
            case Origin it -> group(it.branching(), it.level(), it.family(), it.stateScale());
            case Point it -> group(it.z(), it.tangent());
            case CurvePoint it -> group(it.z(), it.kind(), it.unstable(), it.frequency(), it.mode());
            case Sample it -> group(it.point(), it.spectrum(), it.unstable(), it.before(), it.after(), it.critical());
            case Spectrum it -> group(it.modes(), it.rate(), it.certain());
            case Mode it -> group(it.re(), it.im(), it.error(), it.real(), it.imaginary());
            case Count it -> group(it.least(), it.most());
            case Critical it -> group(it.events(), it.kernel(), it.modes(), it.turning(), it.undamped());
            case Event it -> group(it.kind(), it.frequency());
            case BranchingPoint it -> group(it.sample(), it.scales(), it.branch(), it.level(), it.rays(), it.open());
            case Scales it -> group(it.state(), it.parameter(), it.rate(), it.undamped(), it.ringing(), it.limits());
            case Front it -> group(it.origin(), it.earlier(), it.last(), it.next(), it.scales(), it.step(), it.steps());
            case Warning it -> group(it.code(), it.message());
            default -> throw new IllegalStateException("no stored form for " + value.getClass());
        }
    }

    private void group(@Nullable Object... members) {
        written.add(1);
        Arrays.stream(members).forEach(this::write);
    }

    private Diagram diagram() {
        return new Diagram(
                array(),
                groups(this::arc),
                groups(this::branching),
                groups(this::front),
                groups(() -> new Warning(text(), text())));
    }

    private Arc arc() {
        Supplier<CurvePoint> point = () -> new CurvePoint(array(), kind(), integer(), number(), array());
        return new Arc(
                integer(),
                integer(),
                one(this::origin),
                one(this::point),
                groups(point),
                groups(this::sample),
                text(),
                flag());
    }

    private BranchingPoint branching() {
        return new BranchingPoint(
                one(this::sample), one(this::scales), integer(), integer(), list(this::array), flag());
    }

    private Front front() {
        return new Front(
                one(this::origin),
                optional(this::sample),
                one(this::sample),
                optional(this::point),
                one(this::scales),
                number(),
                integer());
    }

    private Origin origin() {
        return new Origin(integer(), integer(), integer(), number());
    }

    private Point point() {
        return new Point(array(), array());
    }

    private Scales scales() {
        return new Scales(number(), number(), number(), flag(), flag(), array());
    }

    private Sample sample() {
        Supplier<Mode> mode = () -> new Mode(number(), number(), number(), array(), array());
        Supplier<Spectrum> spectrum = () -> new Spectrum(groups(mode), number(), flag());
        Supplier<Count> count = () -> new Count(integer(), integer());
        Supplier<Event> event = () -> new Event(kind(), number());
        Supplier<Critical> critical = () -> new Critical(groups(event), list(this::array), integer(), flag(), flag());
        return new Sample(one(this::point), one(spectrum), integer(), one(count), one(count), optional(critical));
    }

    private <T> @Nullable T optional(Supplier<T> group) {
        return flag() ? group.get() : null;
    }

    private <T> T one(Supplier<T> group) {
        if (!flag()) {
            throw damaged();
        }
        return group.get();
    }

    private <T> List<T> groups(Supplier<T> group) {
        return list(() -> one(group));
    }

    private <T> List<T> list(Supplier<T> item) {
        return Stream.generate(item).limit(length()).collect(Collectors.toCollection(ArrayList::new));
    }

    private double[] array() {
        double[] array = new double[length()];
        numbers.get(array);
        return array;
    }

    private int length() {
        double length = number();
        if (!(length >= 0 && length <= numbers.remaining())) {
            throw damaged();
        }
        return (int) length;
    }

    private double number() {
        return numbers.get();
    }

    private int integer() {
        return (int) number();
    }

    private boolean flag() {
        return number() != 0;
    }

    private String text() {
        return texts.removeFirst();
    }

    private BranchPoint.Kind kind() {
        return BranchPoint.Kind.valueOf(text());
    }

    private static InvalidInputException damaged() {
        return new InvalidInputException("the checkpoint is damaged: its branches cannot be read");
    }
}

package dev.lobatto.plot;

import dev.lobatto.field.Complex;
import dev.lobatto.field.Field;
import dev.lobatto.io.text.Wording;
import dev.lobatto.plot.chart.Panel;
import dev.lobatto.plot.chart.Panel.Curve;
import dev.lobatto.plot.chart.Panel.Marks;
import dev.lobatto.plot.chart.Panel.Scale;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Summary;
import dev.lobatto.problem.Time;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Decides which pictures a result deserves. */
final class Pictures {
    private static final int LEAST_ROWS_OF_A_HISTORY = 8;
    private static final int MOST_EIGENVALUES_FOLLOWED = 3;
    private static final int MOST_FIELDS = 24;

    /** Imaginary parts below this, beside the largest eigenvalue, are the error of the eigensolver and not worth an axis. */
    private static final double REAL_SPECTRUM = 1e-10;

    /** A solution, with its place among all that were received, and the member that it belongs to in a sweep. */
    record Kept(int ordinal, Optional<Member> member, Solution solution) {}

    /** A picture by name. One with no panels is left out. */
    record Picture(String name, Supplier<List<Panel>> panels) {}

    private final Job job;
    private final Coordinates coordinates;
    private final List<Summary> summaries;
    private final Optional<SweepPanels> sweep;
    private final Solution example;
    private final List<LabelledSolution> series;

    Pictures(Job job, Coordinates coordinates, List<Kept> kept, List<Summary> summaries, List<Member> members) {
        this.job = job;
        this.coordinates = coordinates;
        this.summaries = summaries;
        sweep = members.isEmpty() ? Optional.empty() : Optional.of(new SweepPanels(members));
        example = kept.getLast().solution;
        if (job instanceof Eigen eigen && sweep.isEmpty()) {
            series = IntStream.range(0, Math.min(example.modes().size(), FieldPanels.MOST_SHOWN))
                    .mapToObj(i -> new LabelledSolution(
                            eigen.value() + " = "
                                    + LabelledSolution.rounded(
                                            example.eigenvalues().get(i)),
                            i,
                            example.modes().get(i)))
                    .toList();
        } else {
            series = kept.stream()
                    .map(this::snapshot)
                    .sorted(Comparator.comparingDouble(LabelledSolution::position))
                    .toList();
        }
    }

    List<Picture> all() {
        List<Picture> pictures = new ArrayList<>();
        if (job instanceof Eigen eigen) {
            pictures.add(new Picture("eigenvalues", () -> eigenvalues(eigen.value())));
        }
        pictures.add(new Picture("report", this::reports));
        if (series.isEmpty()) {
            return pictures;
        }
        List<FieldPanels> fields = example.fieldNames().stream()
                .map(name -> new FieldPanels(name, series, job instanceof Steady, coordinates))
                .filter(field -> field.dimensions() > 0)
                .limit(MOST_FIELDS)
                .toList();
        for (FieldPanels field : fields) {
            pictures.add(new Picture(field.name(), field::states));
            if (field.dimensions() == 1 && series.size() >= LEAST_ROWS_OF_A_HISTORY) {
                position()
                        .ifPresent(scale -> pictures.add(new Picture(
                                field.name() + (sweep.isPresent() ? "-sweep" : "-history"),
                                () -> List.of(field.history(scale)))));
            }
        }
        pictures.add(new Picture("spectrum", () -> spectra(fields, series.getLast())));
        pictures.add(new Picture("scalars", this::scalars));
        return pictures;
    }

    private LabelledSolution snapshot(Kept kept) {
        if (kept.member.isEmpty()) {
            double time = kept.solution.time().orElse(0);
            return new LabelledSolution(
                    job instanceof Time ? "t = " + LabelledSolution.rounded(time) : "", time, kept.solution);
        }
        return new LabelledSolution(
                label(kept.member.get()),
                sweep.orElseThrow().position(kept.member.get().index()),
                kept.solution);
    }

    static String label(Member member) {
        return member.parameters().isEmpty()
                ? "member " + member.index()
                : Wording.assignments(member.parameters(), LabelledSolution::rounded);
    }

    /** Returns the axis along which the series lies, if it lies along one. */
    private Optional<Scale> position() {
        if (sweep.isPresent()) {
            return sweep.get().onlyParameter();
        }
        return job instanceof Time ? Optional.of(Scale.linear("t")) : Optional.empty();
    }

    private List<Panel> eigenvalues(String name) {
        List<Complex> values = example.eigenvalues();
        if (sweep.isPresent()) {
            return IntStream.range(0, Math.min(values.size(), MOST_EIGENVALUES_FOLLOWED))
                    .mapToObj(i -> Quantity.eigenvalue(values.size() > 1 ? name + "[" + i + "]" : name, i))
                    .flatMap(List::stream)
                    .flatMap(quantity -> sweep.get().of(quantity).stream())
                    .toList();
        }
        double[] re = values.stream().mapToDouble(Complex::re).toArray();
        double[] im = values.stream().mapToDouble(Complex::im).toArray();
        double size = values.stream().mapToDouble(Complex::abs).max().orElse(0);
        if (values.stream().allMatch(value -> Math.abs(value.im()) <= REAL_SPECTRUM * size)) {
            double[] modes = IntStream.range(0, re.length).asDoubleStream().toArray();
            return List.of(lines(Scale.linear("mode"), name, new Curve("", modes, re), Marks.DOTS));
        }
        return List.of(lines(
                Scale.linear(View.REAL.label(name)), View.IMAGINARY.label(name), new Curve("", re, im), Marks.DOTS));
    }

    private List<Panel> reports() {
        List<Quantity> quantities = Quantity.reports(example);
        if (sweep.isPresent()) {
            return quantities.stream()
                    .flatMap(quantity -> sweep.get().of(quantity).stream())
                    .toList();
        }
        // The start and the end alone say nothing about what lies between them.
        if (summaries.size() < 3) {
            return List.of();
        }
        double[] times =
                summaries.stream().mapToDouble(s -> s.time().orElseThrow()).toArray();
        return quantities.stream()
                .map(quantity -> over(
                        Scale.linear("t"),
                        times,
                        quantity.label(),
                        summaries.stream().mapToDouble(quantity.value()).toArray()))
                .toList();
    }

    private List<Panel> scalars() {
        List<Panel> panels = new ArrayList<>();
        double[] positions =
                series.stream().mapToDouble(LabelledSolution::position).toArray();
        for (String name : example.fieldNames()) {
            Field field = example.field(name);
            if (field.axes().isEmpty() && series.size() > 1 && position().isPresent() && panels.size() < MOST_FIELDS) {
                for (View view : View.all(field)) {
                    double[] values = series.stream()
                            .mapToDouble(snapshot -> view.on(snapshot.solution().field(name))[0])
                            .toArray();
                    panels.add(over(position().get(), positions, view.label(name), values));
                }
            }
        }
        return panels;
    }

    static List<Panel> spectra(List<FieldPanels> fields, LabelledSolution last) {
        if (fields.isEmpty()) {
            return List.of();
        }
        return last.solution().field(fields.getFirst().name()).axes().stream()
                .<Panel>map(axis -> new Panel.Lines(
                        last.label(),
                        Scale.linear("mode in " + axis),
                        new Scale("amplitude", true),
                        fields.stream().map(field -> field.spectrum(axis)).toList(),
                        Marks.LINE))
                .toList();
    }

    private static Panel over(Scale scale, double[] positions, String label, double[] values) {
        return lines(
                scale, label, new Curve("", positions, values), values.length < 30 ? Marks.LINE_AND_DOTS : Marks.LINE);
    }

    private static Panel lines(Scale x, String y, Curve curve, Marks marks) {
        return new Panel.Lines("", x, Scale.fitting(y, curve.y()), List.of(curve), marks);
    }
}

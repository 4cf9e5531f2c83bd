package dev.lobatto.plot;

import dev.lobatto.plot.chart.Panel;
import dev.lobatto.plot.chart.Panel.Curve;
import dev.lobatto.plot.chart.Panel.Scale;
import dev.lobatto.problem.Branch;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The pictures of a continuation: its diagram in each reported number, and the fields at its special points.
 *
 * @param kept the one result of a single run, or a sample of the members of a sweep
 */
record BranchPictures(Problem problem, Continuation job, List<Pictures.Kept> kept) {
    private static final int MOST_QUANTITIES = 6;
    private static final int MOST_MEMBERS = 8;

    private record Measure(String label, ToDoubleFunction<BranchPoint> value) {}

    BranchPictures {
        kept = Decimator.spread(kept, MOST_MEMBERS);
    }

    List<Pictures.Picture> all() {
        List<Pictures.Picture> pictures = new ArrayList<>();
        pictures.add(new Pictures.Picture("diagram", this::diagrams));
        List<LabelledSolution> series = snapshots();
        if (!problem.axes().isEmpty() && !series.isEmpty()) {
            List<FieldPanels> fields = problem.unknowns().stream()
                    .map(name -> new FieldPanels(name, series, true, problem.coordinates()))
                    .toList();
            fields.forEach(field -> pictures.add(new Pictures.Picture(field.name(), field::states)));
            pictures.add(new Pictures.Picture("spectrum", () -> Pictures.spectra(fields, series.getLast())));
        }
        return pictures;
    }

    /** A sweep shows its first measure for each member, and a single run shows them all. */
    private List<Panel> diagrams() {
        List<Measure> measures = new ArrayList<>();
        for (Quantity quantity : Quantity.reports(kept.getFirst().solution())) {
            measures.add(new Measure(quantity.label(), point -> quantity.value().applyAsDouble(point.solution())));
        }
        if (measures.isEmpty()
                && problem.axes().isEmpty()
                && !problem.isComplex()
                && problem.unknowns().size() <= MOST_QUANTITIES) {
            for (String name : problem.unknowns()) {
                measures.add(new Measure(
                        name, point -> point.values()[problem.unknowns().indexOf(name)]));
            }
        } else if (measures.isEmpty()) {
            measures.add(new Measure("norm", BranchPoint::norm));
        }
        return kept.stream()
                .flatMap(each -> measures.stream()
                        .limit(kept.size() > 1 ? 1 : MOST_QUANTITIES)
                        .map(measure -> diagram(each, measure)))
                .toList();
    }

    private Panel diagram(Pictures.Kept diagram, Measure measure) {
        boolean dynamic = diagram.solution().branches().stream()
                .flatMap(branch -> branch.points().stream())
                .anyMatch(point -> point.unstable() > 0);
        List<Panel.Stretch> stretches = new ArrayList<>();
        DashOverlap dashes = new DashOverlap(extent(diagram, BranchPoint::parameter), extent(diagram, measure.value));
        for (Branch branch : diagram.solution().branches()) {
            List<BranchPoint> points = branch.points();
            int first = 0;
            for (int end = 1; end < points.size(); end++) {
                boolean stable = isStable(points, end);
                BranchPoint from = points.get(end - 1);
                BranchPoint to = points.get(end);
                if (!stable
                        && !dashes.draw(
                                from.parameter(),
                                measure.value.applyAsDouble(from),
                                to.parameter(),
                                measure.value.applyAsDouble(to))) {
                    add(stretches, branch, first, end - 1, dynamic, measure);
                    first = end;
                } else if (end == points.size() - 1 || stable != isStable(points, end + 1)) {
                    add(stretches, branch, first, end, dynamic, measure);
                    first = end;
                }
            }
        }
        List<Curve> marks = List.of(
                marks("fold", BranchPoint.Kind.FOLD, diagram, measure),
                marks("branch point", BranchPoint.Kind.BRANCH, diagram, measure),
                marks("Hopf point", BranchPoint.Kind.HOPF, diagram, measure));
        String caption = diagram.member().map(Pictures::label).orElse("");
        return new Panel.Diagram(caption, Scale.linear(job.parameter()), Scale.linear(measure.label), stretches, marks);
    }

    private static DoubleSummaryStatistics extent(Pictures.Kept diagram, ToDoubleFunction<BranchPoint> value) {
        return diagram.solution().branches().stream()
                .flatMap(branch -> branch.points().stream())
                .mapToDouble(value)
                .filter(Double::isFinite)
                .summaryStatistics();
    }

    private static void add(
            List<Panel.Stretch> stretches, Branch branch, int first, int last, boolean labelled, Measure measure) {
        if (last > first) {
            boolean stable = isStable(branch.points(), last);
            String label = !labelled ? "" : stable ? "stable" : "unstable";
            stretches.add(new Panel.Stretch(
                    branch.number(), stable, curve(label, branch.points().subList(first, last + 1), measure)));
        }
    }

    /** Returns whether the piece that ends at a point is stable. A special point counts no mode that is critical there. */
    private static boolean isStable(List<BranchPoint> points, int end) {
        return points.get(end - 1).unstable() == 0 && points.get(end).unstable() == 0;
    }

    private static Curve marks(String label, BranchPoint.Kind kind, Pictures.Kept diagram, Measure measure) {
        return curve(
                label,
                diagram.solution().points().stream()
                        .filter(point -> point.kind() == kind)
                        .toList(),
                measure);
    }

    private static Curve curve(String label, List<BranchPoint> points, Measure measure) {
        return new Curve(
                label,
                points.stream().mapToDouble(BranchPoint::parameter).toArray(),
                points.stream().mapToDouble(measure.value).toArray());
    }

    /** Returns the points that were asked for, or else the other special ones and the ends; a zero state shows nothing. */
    private List<LabelledSolution> snapshots() {
        Solution diagram = kept.getLast().solution();
        List<BranchPoint> points = new ArrayList<>(diagram.points());
        points.removeIf(point -> point.norm() == 0);
        if (points.stream().anyMatch(point -> point.kind() == BranchPoint.Kind.AT)) {
            points.removeIf(point -> point.kind() != BranchPoint.Kind.AT);
        } else {
            diagram.branches().forEach(branch -> points.add(branch.points().getLast()));
        }
        return points.stream()
                .map(point -> new LabelledSolution(
                        "branch " + point.branch() + ", " + job.parameter() + " = "
                                + LabelledSolution.rounded(point.parameter()),
                        point.parameter(),
                        point.solution()))
                .toList();
    }
}

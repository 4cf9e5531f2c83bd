package dev.lobatto.plot;

import dev.lobatto.plot.chart.Panel;
import dev.lobatto.plot.chart.Panel.Curve;
import dev.lobatto.plot.chart.Panel.Marks;
import dev.lobatto.plot.chart.Panel.Raster;
import dev.lobatto.plot.chart.Panel.Scale;
import dev.lobatto.problem.Member;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Numbers against the swept parameters: a curve for one; for a product of two, a few curves or else a map; and dots
 * against each parameter otherwise.
 */
final class SweepPanels {
    private static final int MOST_CURVES = 8;
    private static final int MOST_DOTS_ON_A_LINE = 60;

    private record Parameter(String name, double[] values, double[] distinct) {
        /** Logarithmic if the values span decades and their median lies far below the middle. */
        Scale scale() {
            double least = distinct[0];
            double most = distinct[distinct.length - 1];
            double median = distinct[(distinct.length - 1) / 2];
            return new Scale(name, least > 0 && most >= 50 * least && median < 0.25 * most);
        }

        int rank(int member) {
            return Arrays.binarySearch(distinct, values[member]);
        }
    }

    private final List<Member> members;

    /** Those that vary, the one with the most values first. */
    private final List<Parameter> parameters = new ArrayList<>();

    SweepPanels(List<Member> members) {
        this.members = members;
        for (String name : members.getFirst().parameters().keySet()) {
            double[] values = members.stream()
                    .mapToDouble(
                            member -> Objects.requireNonNull(member.parameters().get(name)))
                    .toArray();
            parameters.add(new Parameter(
                    name, values, Arrays.stream(values).distinct().sorted().toArray()));
        }
        parameters.sort(Comparator.comparingInt(parameter -> -parameter.distinct.length));
        while (parameters.size() > 1 && parameters.getLast().distinct.length == 1) {
            parameters.removeLast();
        }
    }

    /** Returns the axis of the parameter, if only one varies. */
    Optional<Scale> onlyParameter() {
        return parameters.size() == 1 ? Optional.of(parameters.getFirst().scale()) : Optional.empty();
    }

    double position(int member) {
        return parameters.getFirst().values[member];
    }

    List<Panel> of(Quantity quantity) {
        double[] values = members.stream()
                .mapToDouble(m ->
                        m.failure().isPresent() ? Double.NaN : quantity.value().applyAsDouble(m.summary()))
                .toArray();
        Parameter first = parameters.getFirst();
        if (parameters.size() == 1) {
            return List.of(
                    lines(quantity, first, List.of(curve("", first, values, IntStream.range(0, values.length)))));
        }
        Parameter second = parameters.get(1);
        if (parameters.size() > 2 || (long) first.distinct.length * second.distinct.length != members.size()) {
            return parameters.stream()
                    .<Panel>map(p -> new Panel.Lines(
                            "",
                            p.scale(),
                            Scale.linear(quantity.label()),
                            List.of(new Curve("", p.values, values)),
                            Marks.DOTS))
                    .toList();
        }
        return List.of(
                second.distinct.length <= MOST_CURVES
                        ? family(quantity, first, second, values)
                        : map(quantity, first, second, values));
    }

    private static Panel family(Quantity quantity, Parameter first, Parameter second, double[] values) {
        List<Curve> curves = new ArrayList<>();
        for (double value : second.distinct) {
            IntStream chosen = IntStream.range(0, values.length).filter(i -> second.values[i] == value);
            curves.add(curve(second.name + " = " + LabelledSolution.rounded(value), first, values, chosen));
        }
        return lines(quantity, first, curves);
    }

    private static Panel map(Quantity quantity, Parameter first, Parameter second, double[] values) {
        double[] table = new double[values.length];
        Arrays.fill(table, Double.NaN);
        for (int i = 0; i < values.length; i++) {
            table[first.rank(i) * second.distinct.length + second.rank(i)] = values[i];
        }
        return new Panel.Colours(
                "",
                quantity.label(),
                first.scale(),
                second.scale(),
                new Raster(first.distinct, second.distinct, table),
                Panel.Look.TABLE);
    }

    private static Panel lines(Quantity quantity, Parameter across, List<Curve> curves) {
        Marks marks = across.distinct.length <= MOST_DOTS_ON_A_LINE ? Marks.LINE_AND_DOTS : Marks.LINE;
        double[] values = curves.stream()
                .flatMapToDouble(curve -> Arrays.stream(curve.y()))
                .toArray();
        return new Panel.Lines("", across.scale(), Scale.fitting(quantity.label(), values), curves, marks);
    }

    private static Curve curve(String label, Parameter across, double[] values, IntStream chosen) {
        List<Integer> order = chosen.boxed()
                .sorted(Comparator.comparingDouble(i -> across.values[i]))
                .toList();
        return new Curve(
                label,
                order.stream().mapToDouble(i -> across.values[i]).toArray(),
                order.stream().mapToDouble(i -> values[i]).toArray());
    }
}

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
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Numbers against the swept parameters: a curve for one; for two, a map with its zero contour, and also curves if one of
 * them has few values; and dots against each parameter otherwise.
 */
final class SweepPanels {
    private static final int MOST_CURVES = 8;
    private static final int MOST_DOTS_ON_A_LINE = 60;

    /** Scattered members make a map if there are so many, and if they do not lie along a line. */
    private static final int FEWEST_FOR_A_MAP = 16;

    private static final double MOST_CORRELATION = 0.9;
    private static final int RASTER_POINTS = 201;

    private record Parameter(String name, double[] values, double[] distinct) {
        /** Logarithmic if the values span decades and their median lies far below the middle. */
        Scale scale() {
            double least = distinct[0];
            double most = distinct[distinct.length - 1];
            double median = distinct[(distinct.length - 1) / 2];
            return new Scale(name, least > 0 && most >= 50 * least && median < 0.25 * most);
        }

        /** Returns how far along its axis each member lies, from 0 to 1. */
        double[] fractions() {
            DoubleUnaryOperator position = scale().logarithmic() ? Math::log : value -> value;
            double from = position.applyAsDouble(distinct[0]);
            double length = position.applyAsDouble(distinct[distinct.length - 1]) - from;
            return Arrays.stream(values)
                    .map(value -> (position.applyAsDouble(value) - from) / length)
                    .toArray();
        }

        /** Returns the values at equal steps along its axis. */
        double[] raster() {
            double least = distinct[0];
            double most = distinct[distinct.length - 1];
            boolean logarithmic = scale().logarithmic();
            return IntStream.range(0, RASTER_POINTS)
                    .mapToDouble(i -> i / (RASTER_POINTS - 1.0))
                    .map(part -> logarithmic ? least * Math.pow(most / least, part) : least + (most - least) * part)
                    .toArray();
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
            parameters.add(new Parameter(name, values, distinct(values)));
        }
        if (parameters.isEmpty()) {
            double[] indices = members.stream().mapToDouble(Member::index).toArray();
            parameters.add(new Parameter("member", indices, indices));
        }
        parameters.sort(Comparator.comparingInt(parameter -> -parameter.distinct.length));
        while (parameters.size() > 1 && parameters.getLast().distinct.length == 1) {
            parameters.removeLast();
        }
    }

    private static double[] distinct(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return IntStream.range(0, sorted.length)
                .filter(i -> i == 0 || Double.compare(sorted[i - 1], sorted[i]) != 0)
                .mapToDouble(i -> sorted[i])
                .toArray();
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
        boolean gridded = (long) first.distinct.length * second.distinct.length == members.size();
        if (parameters.size() == 2 && !gridded && fillThePlane(first.fractions(), second.fractions())) {
            return List.of(scatteredMap(quantity, first, second, values));
        } else if (parameters.size() > 2 || !gridded) {
            return parameters.stream()
                    .<Panel>map(p -> new Panel.Lines(
                            "",
                            p.scale(),
                            Scale.linear(quantity.label()),
                            List.of(new Curve("", p.values, values)),
                            Marks.DOTS))
                    .toList();
        }
        Panel map = map(quantity, first, second, values);
        return second.distinct.length <= MOST_CURVES
                ? List.of(family(quantity, first, second, values), map)
                : List.of(map);
    }

    private static boolean fillThePlane(double[] x, double[] y) {
        return x.length >= FEWEST_FOR_A_MAP
                && Math.abs(covariance(x, y)) < MOST_CORRELATION * Math.sqrt(covariance(x, x) * covariance(y, y));
    }

    private static double covariance(double[] x, double[] y) {
        double products =
                IntStream.range(0, x.length).mapToDouble(i -> x[i] * y[i]).sum();
        return (products - Arrays.stream(x).sum() * Arrays.stream(y).sum() / x.length) / x.length;
    }

    private static Panel scatteredMap(Quantity quantity, Parameter first, Parameter second, double[] values) {
        ScatteredValues scattered = new ScatteredValues(first.fractions(), second.fractions(), values);
        // A fit may overshoot, and would then draw a zero contour where no member has changed its sign.
        DoubleSummaryStatistics range =
                Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        double step = 1.0 / (RASTER_POINTS - 1);
        double[] table = new double[RASTER_POINTS * RASTER_POINTS];
        for (int i = 0; i < RASTER_POINTS; i++) {
            for (int j = 0; j < RASTER_POINTS; j++) {
                table[i * RASTER_POINTS + j] =
                        Math.max(range.getMin(), Math.min(range.getMax(), scattered.at(i * step, j * step)));
            }
        }
        return colours(quantity, first, second, new Raster(first.raster(), second.raster(), table));
    }

    private static Panel colours(Quantity quantity, Parameter first, Parameter second, Raster raster) {
        return new Panel.Colours("", quantity.label(), first.scale(), second.scale(), raster, Panel.Look.TABLE);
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
        return colours(quantity, first, second, new Raster(first.distinct, second.distinct, table));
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

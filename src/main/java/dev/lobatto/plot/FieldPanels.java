package dev.lobatto.plot;

import dev.lobatto.basis.Basis;
import dev.lobatto.field.Field;
import dev.lobatto.field.series.Stretch;
import dev.lobatto.plot.chart.Panel;
import dev.lobatto.plot.chart.Panel.Curve;
import dev.lobatto.plot.chart.Panel.Marks;
import dev.lobatto.plot.chart.Panel.Raster;
import dev.lobatto.plot.chart.Panel.Scale;
import dev.lobatto.problem.Coordinates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The panels that show one field in a series of solutions.
 *
 * @param contours whether maps have contour lines, which suit steady states and would clutter turbulence
 */
record FieldPanels(String name, List<LabelledSolution> series, boolean contours, Coordinates coordinates) {
    static final int MOST_SHOWN = 6;

    private static final int POINTS_OF_A_LINE = 1000;
    private static final int POINTS_OF_A_MAP = 256;
    private static final int MOST_POINTS_OF_A_HISTORY = 2048;

    /** Modes that vanish by symmetry would break the line, or drag the axis down to the smallest double. */
    private static final double SPECTRUM_FLOOR = 1e-18;

    int dimensions() {
        return last().axes().size();
    }

    /** Returns profiles in 1-D, maps in 2-D and slices through the middle in 3-D, of a few of the solutions. */
    List<Panel> states() {
        List<View> views = View.all(last());
        return switch (dimensions()) {
            case 1 -> views.stream().map(this::profiles).toList();
            case 2 -> maps(views);
            default ->
                Decimator.spread(series, 2).stream()
                        .flatMap(snapshot ->
                                IntStream.of(2, 1, 0).mapToObj(across -> slice(snapshot, views.getFirst(), across)))
                        .toList();
        };
    }

    /** Returns a 1-D field over its axis and the position in the series. */
    Panel history(Scale position) {
        String axis = last().axes().getFirst();
        View view = View.all(last()).getFirst();
        double[] fine = View.points(last(), axis, POINTS_OF_A_MAP);
        int stride = Math.ceilDiv(fine.length, MOST_POINTS_OF_A_HISTORY);
        double[] x = every(stride, fine);
        double[] values = new double[x.length * series.size()];
        Basis reference = last().basis(axis);
        boolean moves = false;
        for (int j = 0; j < series.size(); j++) {
            Field field = field(series.get(j));
            Basis own = field.basis(axis);
            double[] row = own.equals(reference)
                    ? every(stride, view.on(field, fine))
                    : view.on(field, Stretch.carry(x, reference, own));
            moves |= own.from() != reference.from() || own.to() != reference.to();
            for (int i = 0; i < x.length; i++) {
                values[i * series.size() + j] = row[i];
            }
        }
        double[] positions =
                series.stream().mapToDouble(LabelledSolution::position).toArray();
        boolean bounded = Double.isFinite(reference.to());
        Scale across =
                Scale.linear(!moves ? axis : bounded ? "share of the range of " + axis : axis + " from its start");
        double[] shown =
                moves ? Stretch.carry(x, reference, Stretch.on(reference, 0, bounded ? 1 : reference.to())) : x;
        return new Panel.Colours(
                "", view.label(name), across, position, new Raster(shown, positions, values), Panel.Look.TABLE);
    }

    /** Returns the amplitudes of the modes of one axis in the last solution. */
    Curve spectrum(String axis) {
        double[] amplitudes = last().spectrum(axis);

        double floor = SPECTRUM_FLOOR * Arrays.stream(amplitudes).max().orElse(0);
        return new Curve(
                name,
                IntStream.range(0, amplitudes.length).asDoubleStream().toArray(),
                Arrays.stream(amplitudes).map(a -> Math.max(a, floor)).toArray());
    }

    private Panel profiles(View view) {
        String axis = last().axes().getFirst();
        List<Curve> curves = new ArrayList<>();
        for (LabelledSolution snapshot : Decimator.spread(series, MOST_SHOWN)) {
            double[] x = View.points(field(snapshot), axis, POINTS_OF_A_LINE);
            curves.add(new Curve(snapshot.label(), x, view.on(field(snapshot), x)));
        }
        return new Panel.Lines("", Scale.linear(axis), Scale.linear(view.label(name)), curves, Marks.LINE);
    }

    private List<Panel> maps(List<View> views) {
        List<Panel> panels = new ArrayList<>();
        for (LabelledSolution snapshot : Decimator.spread(series, views.size() > 1 ? 2 : MOST_SHOWN)) {
            Field field = field(snapshot);
            double[][] points = points(field);
            views.forEach(view -> panels.add(map(snapshot.label(), field, view, points, 0, 1)));
        }
        return panels;
    }

    private Panel slice(LabelledSolution snapshot, View view, int across) {
        Field field = field(snapshot);
        double[][] points = points(field);
        double middle = points[across][points[across].length / 2];
        points[across] = new double[] {middle};
        String caption = field.axes().get(across) + " = " + LabelledSolution.rounded(middle)
                + (snapshot.label().isEmpty() ? "" : ", " + snapshot.label());
        return map(caption, field, view, points, across == 0 ? 1 : 0, across == 2 ? 1 : 2);
    }

    private Panel map(String caption, Field field, View view, double[][] points, int first, int second) {
        Panel.Look look = contours ? Panel.Look.CONTOURS : Panel.Look.MAP;
        boolean disk = coordinates == Coordinates.CYLINDRICAL && Disk.spans(field, first, second);
        Raster raster = disk
                ? Disk.raster(field, view, points, first, second)
                : new Raster(points[first], points[second], view.on(field, points));
        Scale x = Scale.linear(disk ? "x" : field.axes().get(first));
        Scale y = Scale.linear(disk ? "y" : field.axes().get(second));
        return new Panel.Colours(caption, view.label(name), x, y, raster, look);
    }

    private static double[][] points(Field field) {
        return field.axes().stream()
                .map(axis -> View.points(field, axis, POINTS_OF_A_MAP))
                .toArray(double[][]::new);
    }

    private static double[] every(int stride, double[] values) {
        return IntStream.range(0, Math.ceilDiv(values.length, stride))
                .mapToDouble(i -> values[i * stride])
                .toArray();
    }

    private Field field(LabelledSolution snapshot) {
        return snapshot.solution().field(name);
    }

    private Field last() {
        return field(series.getLast());
    }
}

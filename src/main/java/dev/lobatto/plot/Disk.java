package dev.lobatto.plot;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.field.Field;
import dev.lobatto.plot.chart.Panel;
import dev.lobatto.plot.chart.Panel.Raster;
import dev.lobatto.plot.chart.Panel.Scale;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Draws a field over a radius and an angle as what it is: a disk, an annulus or a sector, over x and y. */
final class Disk {
    private static final int PIXELS = 601;

    private final double[] radii;
    private final double[] angles;
    private final double[] values;
    private final boolean radiusFirst;
    private final double period;

    /** Samples a field; {@code points} has those of each axis, and only one of any that is neither r nor the angle. */
    private Disk(Field field, View view, double[][] points, int radius, int angle) {
        Basis around = field.basis(field.axes().get(angle));
        period = AxisTraits.of(around).isPeriodic() ? around.to() - around.from() : 2 * Math.PI;
        double[][] closed = points.clone();
        closed[angle] = equallySpaced(around.from(), around.to(), Math.max(PIXELS / 2, points[angle].length + 1));
        radii = closed[radius];
        angles = closed[angle];
        values = view.on(field, closed);
        radiusFirst = radius < angle;
    }

    /** Returns whether two axes of a field in cylindrical coordinates are its radius and its angle. */
    static boolean spans(Field field, int first, int second) {
        return !field.axes().get(first).equals("z") && !field.axes().get(second).equals("z");
    }

    /** Returns the panel of a field over two axes that span a disk. */
    static Panel.Colours panel(
            String caption, String label, Field field, View view, double[][] points, int first, int second) {
        int radius = field.axes().indexOf("r");
        Disk disk = new Disk(field, view, points, radius, first + second - radius);
        double outer = disk.radii[disk.radii.length - 1];
        double[] line = equallySpaced(-outer, outer, PIXELS);
        double[] image = new double[PIXELS * PIXELS];
        Arrays.setAll(image, at -> disk.valueAt(line[at / PIXELS], line[at % PIXELS]));
        return new Panel.Colours(
                caption, label, Scale.linear("x"), Scale.linear("y"), new Raster(line, line, image), true);
    }

    private static double[] equallySpaced(double from, double to, int count) {
        return IntStream.range(0, count)
                .mapToDouble(i -> i == count - 1 ? to : from + (to - from) * i / (count - 1))
                .toArray();
    }

    /** Interpolates bilinearly in the radius and the angle; outside the domain there is no number. */
    private double valueAt(double x, double y) {
        double turns = (Math.atan2(y, x) - angles[0]) / period;
        double across = fraction(radii, Math.hypot(x, y));
        double around = fraction(angles, angles[0] + (turns - Math.floor(turns)) * period);
        if (Double.isNaN(across + around)) {
            return Double.NaN;
        }
        int ring = Math.min((int) across, radii.length - 2);
        return (ring + 1 - across) * onRing(ring, around) + (across - ring) * onRing(ring + 1, around);
    }

    private double onRing(int ring, double around) {
        int ray = Math.min((int) around, angles.length - 2);
        int at = radiusFirst ? ring * angles.length + ray : ray * radii.length + ring;
        return (ray + 1 - around) * values[at] + (around - ray) * values[at + (radiusFirst ? 1 : radii.length)];
    }

    /** Returns the fractional index of a position among rising points. */
    private static double fraction(double[] points, double position) {
        int found = Arrays.binarySearch(points, position);
        int below = -found - 2;
        if (found >= 0) {
            return found;
        } else if (below < 0 || below == points.length - 1) {
            return Double.NaN;
        }
        return below + (position - points[below]) / (points[below + 1] - points[below]);
    }
}

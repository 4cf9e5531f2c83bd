package dev.lobatto.plot;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.field.Field;
import dev.lobatto.plot.chart.Panel.Raster;
import java.util.Arrays;

/** Draws a field over a radius and an angle as what it is: a disk, an annulus or a sector, over x and y. */
final class Disk {
    private static final int PIXELS = 601;

    private final double[] radii;
    private final double[] angles;
    private final Raster raster;
    private final boolean radiusFirst;
    private final double period;

    /** Samples a field; {@code points} has those of each axis, and only one of any that is neither r nor the angle. */
    private Disk(Field field, View view, double[][] points, int radius, int angle) {
        Basis around = field.basis(field.axes().get(angle));
        period = AxisTraits.of(around).isPeriodic() ? around.to() - around.from() : 2 * Math.PI;
        double[][] closed = points.clone();
        closed[angle] = View.equallySpaced(around.from(), around.to(), Math.max(PIXELS / 2, points[angle].length + 1));
        radii = closed[radius];
        angles = closed[angle];
        raster = new Raster(closed[Math.min(radius, angle)], closed[Math.max(radius, angle)], view.on(field, closed));
        radiusFirst = radius < angle;
    }

    /** Returns whether two axes of a field in cylindrical coordinates are its radius and its angle. */
    static boolean spans(Field field, int first, int second) {
        return !field.axes().get(first).equals("z") && !field.axes().get(second).equals("z");
    }

    /** Returns over x and y the values of a field whose two axes span a disk. */
    static Raster raster(Field field, View view, double[][] points, int first, int second) {
        int radius = field.axes().indexOf("r");
        Disk disk = new Disk(field, view, points, radius, first + second - radius);
        double outer = disk.radii[disk.radii.length - 1];
        double[] line = View.equallySpaced(-outer, outer, PIXELS);
        double[] image = new double[PIXELS * PIXELS];
        Arrays.setAll(image, at -> disk.valueAt(line[at / PIXELS], line[at % PIXELS]));
        return new Raster(line, line, image);
    }

    /** Interpolates bilinearly in the radius and the angle; outside the domain there is no number. */
    private double valueAt(double x, double y) {
        double turns = (Math.atan2(y, x) - angles[0]) / period;
        double radius = Math.hypot(x, y);
        double angle = angles[0] + (turns - Math.floor(turns)) * period;
        if (radius < radii[0] || radius > radii[radii.length - 1] || angle > angles[angles.length - 1]) {
            return Double.NaN;
        }
        double across = Raster.index(radii, radius);
        double around = Raster.index(angles, angle);
        return radiusFirst ? raster.at(across, around) : raster.at(around, across);
    }
}

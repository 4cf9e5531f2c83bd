package dev.lobatto.plot.chart;

import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plot.chart.Panel.Raster;
import dev.lobatto.plot.chart.Panel.Scale;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.AbstractXYAnnotation;
import org.jfree.chart.axis.AxisLocation;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.PlotRenderingInfo;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.data.Range;

/** Draws a raster, interpolated bilinearly at each pixel, with a colour bar. */
final class ColourChart extends AbstractXYAnnotation {
    /** About what the labels and the colour bar take from a panel. */
    private static final int MARGIN_ACROSS = 215;

    private static final int MARGIN_UP = 105;

    /** Odd, so that no line lies on zero, where a field may be rounding noise along a wall. */
    private static final int BANDS = 13;

    /** Half the width of the zero contour, in pixels. */
    private static final double ZERO_HALF_WIDTH = 1.6;

    private static final int OUTSIDE = 0xFFFFFF;

    private static final long serialVersionUID = 1;

    private final transient Raster raster;
    private final double[] x;
    private final double[] y;
    private final transient ColourScale colours;

    private final Panel.Look look;
    private final boolean marksZero;

    private ColourChart(Panel.Colours panel) {
        look = panel.look();
        raster = panel.raster();
        x = Arrays.stream(raster.x()).map(panel.x()::position).toArray();
        y = Arrays.stream(raster.y()).map(panel.y()::position).toArray();
        colours = new ColourScale(raster.values());
        var range = Arrays.stream(raster.values()).filter(Double::isFinite).summaryStatistics();
        double noise = Tolerances.SAME_NUMBER * Math.max(-range.getMin(), range.getMax());
        marksZero = look == Panel.Look.TABLE && range.getMin() < -noise && range.getMax() > noise;
    }

    static JFreeChart of(Panel.Colours panel) {
        ColourChart image = new ColourChart(panel);
        XYPlot plot = new XYPlot(
                null,
                Style.axis(panel.x(), span(image.x)),
                Style.axis(panel.y(), span(image.y)),
                new XYLineAndShapeRenderer());
        plot.addAnnotation(image);
        JFreeChart chart = Style.chart(
                image.marksZero ? "black line: " + panel.quantity() + " = 0" : panel.caption(), plot, false);
        PaintScaleLegend bar =
                new PaintScaleLegend(image.colours, Style.axis(Scale.linear(panel.quantity()), image.colours.range()));
        bar.setPosition(RectangleEdge.RIGHT);
        bar.setAxisLocation(AxisLocation.BOTTOM_OR_RIGHT);
        bar.getAxis().setLabelAngle(Math.PI);
        bar.setSubdivisionCount(256);
        bar.setStripWidth(18);
        bar.setMargin(6, 12, 64, 0);
        chart.addSubtitle(bar);
        return chart;
    }

    /** Returns the height at which a panel shows its domain undistorted, unless that is very flat or tall. */
    static int heightToScale(Panel.Colours panel, int width) {
        double ratio =
                span(panel.raster().y()).getLength() / span(panel.raster().x()).getLength();
        return MARGIN_UP + (int) ((width - MARGIN_ACROSS) * Math.clamp(ratio, 0.25, 1.5));
    }

    @Override
    public void draw(
            Graphics2D graphics,
            XYPlot plot,
            Rectangle2D area,
            ValueAxis across,
            ValueAxis up,
            int rendererIndex,
            PlotRenderingInfo info) {
        Rectangle pixels = area.getBounds();
        BufferedImage image = new BufferedImage(pixels.width, pixels.height, BufferedImage.TYPE_INT_RGB);
        double[] columns = indices(x, across.getRange(), pixels.width);
        double[] rows = indices(y, up.getRange(), pixels.height);
        int[] line = new int[pixels.width];
        for (int row = 0; row < rows.length; row++) {
            for (int column = 0; column < columns.length; column++) {
                double value = raster.at(columns[column], rows[row]);
                // In a map, no number means no domain.
                int rgb = look != Panel.Look.TABLE && Double.isNaN(value) ? OUTSIDE : colours.rgb(value);
                line[column] = look == Panel.Look.CONTOURS
                        ? darkened(rgb, ink(value, slope(value, columns, column, rows, row)))
                        : marksZero ? darkened(rgb, zeroInk(value, slope(value, columns, column, rows, row))) : rgb;
            }
            image.getRaster().setDataElements(0, rows.length - 1 - row, line.length, 1, line);
        }
        graphics.drawImage(image, pixels.x, pixels.y, null);
    }

    /** Returns by how much the raster changes over one pixel. */
    private double slope(double value, double[] columns, int column, double[] rows, int row) {
        return Math.hypot(
                raster.at(columns[column > 0 ? column - 1 : 1], rows[row]) - value,
                raster.at(columns[column], rows[row > 0 ? row - 1 : 1]) - value);
    }

    private static double zeroInk(double value, double slope) {
        double pixels = Math.abs(value) / slope;
        return pixels < ZERO_HALF_WIDTH ? Math.min(1, ZERO_HALF_WIDTH - pixels) : 0;
    }

    /** Returns how much of a pixel a contour covers, from its distance to the nearest level and the slope there. */
    private double ink(double value, double slope) {
        double band = colours.range().getLength() / BANDS;
        double level = (value - colours.range().getLowerBound()) / band;
        double pixels = Math.abs(level - Math.clamp(Math.rint(level), 1, BANDS - 1)) * band / slope;
        return pixels < 1 ? 0.8 * (1 - pixels) : 0;
    }

    private static int darkened(int rgb, double ink) {
        int darker = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            darker |= (int) ((rgb >> shift & 0xFF) * (1 - ink)) << shift;
        }
        return darker;
    }

    private static Range span(double[] coordinates) {
        return Style.range(Arrays.stream(coordinates).summaryStatistics(), 0);
    }

    /** Returns for the centre of each pixel its fractional index among rising or falling coordinates. */
    private static double[] indices(double[] coordinates, Range range, int pixels) {
        int last = coordinates.length - 1;
        double sign = coordinates[last] < coordinates[0] ? -1 : 1;
        double[] rising = Arrays.stream(coordinates).map(c -> sign * c).toArray();
        double[] indices = new double[pixels];
        for (int pixel = 0; pixel < pixels && last > 0; pixel++) {
            double position = sign * (range.getLowerBound() + range.getLength() * (pixel + 0.5) / pixels);
            indices[pixel] = Raster.index(rising, position);
        }
        return indices;
    }
}

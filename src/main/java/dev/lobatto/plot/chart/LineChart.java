package dev.lobatto.plot.chart;

import dev.lobatto.plot.chart.Panel.Curve;
import dev.lobatto.plot.chart.Panel.Marks;
import dev.lobatto.plot.chart.Panel.Scale;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.geom.Ellipse2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.DefaultXYDataset;

/** Draws curves. */
final class LineChart {
    /** The palette of Okabe and Ito, which colour-blind readers can tell apart. */
    private static final int[] COLOURS = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000, 0x999999
    };

    private static final int BUCKETS = 2000;
    private static final Color GRID = new Color(0xE6E6E6);

    final XYLineAndShapeRenderer renderer;
    private final DefaultXYDataset data = new DefaultXYDataset();
    private final DoubleSummaryStatistics across = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics up = new DoubleSummaryStatistics();

    LineChart(boolean lines, boolean dots) {
        renderer = new XYLineAndShapeRenderer(lines, dots);
        renderer.setDrawSeriesLineAsPath(true);
    }

    static JFreeChart of(Panel.Lines panel) {
        boolean dots = panel.marks() != Marks.LINE;
        LineChart chart = new LineChart(panel.marks() != Marks.DOTS, dots);
        XYLineAndShapeRenderer renderer = chart.renderer;
        renderer.setLegendItemLabelGenerator(
                (_, i) -> Style.label(panel.curves().get(i).label()));
        for (int i = 0; i < panel.curves().size(); i++) {
            Curve curve = panel.curves().get(i);
            int[] shown = shown(curve.y());
            chart.add(curve, shown, panel.x(), panel.y());
            double radius = shown.length > 300 ? 1.5 : 3.5;
            renderer.setSeriesPaint(i, colour(i));
            renderer.setSeriesStroke(i, new BasicStroke(2, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
            renderer.setSeriesShape(i, new Ellipse2D.Double(-radius, -radius, 2 * radius, 2 * radius));
        }
        XYPlot plot = chart.plot(panel.x(), dots ? 0.04 : 0, panel.y());
        boolean legend =
                panel.curves().stream().anyMatch(curve -> !curve.label().isEmpty());
        return Style.chart(panel.caption(), plot, legend);
    }

    /** Adds some points of a curve, and returns the number of their series. */
    int add(Curve curve, int[] points, Scale horizontal, Scale vertical) {
        double[] x = Arrays.stream(points)
                .mapToDouble(j -> horizontal.position(curve.x()[j]))
                .toArray();
        double[] y = Arrays.stream(points)
                .mapToDouble(j -> vertical.position(curve.y()[j]))
                .toArray();
        Arrays.stream(x).filter(Double::isFinite).forEach(across);
        Arrays.stream(y).filter(Double::isFinite).forEach(up);
        data.addSeries(data.getSeriesCount(), new double[][] {x, y});
        return data.getSeriesCount() - 1;
    }

    /** Returns the curves on a grid, with a margin on the left and right that is a fraction of their width. */
    XYPlot plot(Scale x, double margin, Scale y) {
        XYPlot plot = new XYPlot(
                data, Style.axis(x, Style.range(across, margin)), Style.axis(y, Style.range(up, 0.05)), renderer);
        plot.setDomainGridlinePaint(GRID);
        plot.setRangeGridlinePaint(GRID);
        plot.setDomainGridlineStroke(new BasicStroke(1));
        plot.setRangeGridlineStroke(new BasicStroke(1));
        return plot;
    }

    static Color colour(int series) {
        return new Color(COLOURS[series % COLOURS.length]);
    }

    /** Thins a long series to the ends and the extremes of each of its stretches, which keeps its outline. */
    private static int[] shown(double[] y) {
        if (y.length <= 4 * BUCKETS) {
            return IntStream.range(0, y.length).toArray();
        }
        int stretch = Math.ceilDiv(y.length, BUCKETS);
        IntStream.Builder kept = IntStream.builder();
        for (int from = 0; from < y.length; from += stretch) {
            int to = Math.min(from + stretch, y.length);
            int lowest = from;
            int highest = from;
            for (int i = from; i < to; i++) {
                lowest = y[i] < y[lowest] ? i : lowest;
                highest = y[i] > y[highest] ? i : highest;
            }
            kept.add(from)
                    .add(Math.min(lowest, highest))
                    .add(Math.max(lowest, highest))
                    .add(to - 1);
        }
        return kept.build().toArray();
    }
}

package dev.lobatto.plot.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.stream.IntStream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.plot.SeriesRenderingOrder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.util.ShapeUtils;

/** Draws a bifurcation diagram: a colour for each branch, solid where stable and dashed where not, with marks on top. */
final class DiagramChart {
    private static final BasicStroke STABLE = new BasicStroke(3, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
    private static final BasicStroke UNSTABLE =
            new BasicStroke(1.4f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {6, 4}, 0);
    private static final Shape SAMPLE = new Line2D.Double(-14, 0, 14, 0);
    private static final List<Shape> SHAPES = List.of(
            new Ellipse2D.Double(-5, -5, 10, 10),
            new Rectangle2D.Double(-3.5, -3.5, 7, 7),
            ShapeUtils.createDiamond(6));
    private static final List<Color> FILLS = List.of(Color.WHITE, Color.BLACK, new Color(0xF0E442));

    private DiagramChart() {}

    static JFreeChart of(Panel.Diagram panel) {
        LineChart chart = new LineChart(true, false);
        XYLineAndShapeRenderer renderer = chart.renderer;
        LegendItemCollection legend = new LegendItemCollection();

        renderer.setUseOutlinePaint(true);
        renderer.setDefaultOutlinePaint(Color.BLACK);
        for (boolean stable : new boolean[] {false, true}) {
            List<Panel.Stretch> stretches = panel.stretches().stream()
                    .filter(stretch -> stretch.stable() == stable)
                    .toList();
            for (Panel.Stretch stretch : stretches) {
                int series = add(chart, panel, stretch.curve());
                renderer.setSeriesPaint(series, LineChart.colour(stretch.branch()));
                renderer.setSeriesStroke(series, stable ? STABLE : UNSTABLE);
            }
            String label =
                    stretches.isEmpty() ? "" : stretches.getFirst().curve().label();
            if (!label.isEmpty()) {
                legend.add(new LegendItem(label, "", "", "", SAMPLE, stable ? STABLE : UNSTABLE, Color.BLACK));
            }
        }
        for (int kind = 0; kind < panel.marks().size(); kind++) {
            Panel.Curve marks = panel.marks().get(kind);
            if (marks.x().length > 0) {
                int series = add(chart, panel, marks);
                renderer.setSeriesLinesVisible(series, false);
                renderer.setSeriesShapesVisible(series, true);
                renderer.setSeriesShape(series, SHAPES.get(kind));
                renderer.setSeriesPaint(series, FILLS.get(kind));
                renderer.setSeriesOutlinePaint(series, Color.BLACK);
                legend.add(new LegendItem(
                        marks.label(), "", "", "", SHAPES.get(kind), FILLS.get(kind), new BasicStroke(1), Color.BLACK));
            }
        }
        XYPlot plot = chart.plot(panel.x(), 0.02, panel.y());
        plot.setSeriesRenderingOrder(SeriesRenderingOrder.FORWARD);
        plot.setFixedLegendItems(legend);

        return Style.chart(panel.caption(), plot, legend.getItemCount() > 0);
    }

    private static int add(LineChart chart, Panel.Diagram panel, Panel.Curve curve) {
        return chart.add(curve, IntStream.range(0, curve.x().length).toArray(), panel.x(), panel.y());
    }
}

package dev.lobatto.plot.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.plot.SeriesRenderingOrder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.xy.DefaultXYDataset;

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

    private final DefaultXYDataset data = new DefaultXYDataset();
    private final XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
    private final DoubleSummaryStatistics across = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics up = new DoubleSummaryStatistics();

    private DiagramChart() {}

    static JFreeChart of(Panel.Diagram panel) {
        return new DiagramChart().chart(panel);
    }

    private JFreeChart chart(Panel.Diagram panel) {
        LegendItemCollection legend = new LegendItemCollection();
        renderer.setDrawSeriesLineAsPath(true);
        renderer.setUseOutlinePaint(true);
        renderer.setDefaultOutlinePaint(Color.BLACK);
        for (boolean stable : new boolean[] {false, true}) {
            List<Panel.Stretch> stretches = panel.stretches().stream()
                    .filter(stretch -> stretch.stable() == stable)
                    .toList();
            for (Panel.Stretch stretch : stretches) {
                int series = add(stretch.curve());
                renderer.setSeriesPaint(series, LineChart.colour(stretch.branch()));
                renderer.setSeriesStroke(series, stable ? STABLE : UNSTABLE);
            }
            if (!stretches.isEmpty() && !stretches.getFirst().curve().label().isEmpty()) {
                legend.add(new LegendItem(
                        stretches.getFirst().curve().label(),
                        "",
                        "",
                        "",
                        SAMPLE,
                        stable ? STABLE : UNSTABLE,
                        Color.BLACK));
            }
        }
        for (int kind = 0; kind < panel.marks().size(); kind++) {
            Panel.Curve marks = panel.marks().get(kind);
            if (marks.x().length > 0) {
                int series = add(marks);
                renderer.setSeriesLinesVisible(series, false);
                renderer.setSeriesShapesVisible(series, true);
                renderer.setSeriesShape(series, SHAPES.get(kind));
                renderer.setSeriesPaint(series, FILLS.get(kind));
                renderer.setSeriesOutlinePaint(series, Color.BLACK);
                legend.add(new LegendItem(
                        marks.label(), "", "", "", SHAPES.get(kind), FILLS.get(kind), new BasicStroke(1), Color.BLACK));
            }
        }
        XYPlot plot = new XYPlot(
                data,
                Style.axis(panel.x(), Style.range(across, 0.02)),
                Style.axis(panel.y(), Style.range(up, 0.05)),
                renderer);
        plot.setSeriesRenderingOrder(SeriesRenderingOrder.FORWARD);
        plot.setFixedLegendItems(legend);
        LineChart.addGrid(plot);
        return Style.chart(panel.caption(), plot, legend.getItemCount() > 0);
    }

    private int add(Panel.Curve curve) {
        double[] y = Arrays.stream(curve.y())
                .map(value -> Double.isFinite(value) ? value : Double.NaN)
                .toArray();
        Arrays.stream(curve.x()).forEach(across);
        Arrays.stream(y).filter(Double::isFinite).forEach(up);
        data.addSeries(data.getSeriesCount(), new double[][] {curve.x(), y});
        return data.getSeriesCount() - 1;
    }
}

package dev.lobatto.plot.chart;

import dev.lobatto.io.text.Wording;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.util.DoubleSummaryStatistics;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.text.TextUtils;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.Range;

/** The look that all panels share. */
final class Style {
    static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 14);

    private static final Font LABEL = TEXT.deriveFont(16f);
    private static final Color INK = new Color(0x222222);
    private static final int LONGEST_LABEL = 70;

    /** Differences below this fraction of the values are rounding, and are not blown up to fill an axis. */
    private static final double FLAT = 1e-11;

    /** An axis ends here, so that its length and its margins do not overflow. */
    private static final double LARGEST = 1e300;

    /** Smaller values count as zero, so that the spacing of the ticks does not underflow. */
    private static final double SMALLEST = 1e-290;

    private Style() {}

    static void drawHeading(Graphics2D graphics, String text, float centre, float baseline) {
        graphics.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        graphics.setFont(TEXT.deriveFont(Font.BOLD, 19f));
        graphics.setPaint(INK);
        TextUtils.drawAlignedString(label(text), graphics, centre, baseline, TextAnchor.BASELINE_CENTER);
    }

    static JFreeChart chart(String caption, XYPlot plot, boolean legend) {
        plot.setBackgroundPaint(Color.WHITE);
        plot.setOutlinePaint(Color.GRAY);
        JFreeChart chart = new JFreeChart(caption.isEmpty() ? null : label(caption), LABEL, plot, legend);
        chart.setBackgroundPaint(Color.WHITE);
        chart.setPadding(new RectangleInsets(6, 6, 4, 14));
        if (legend) {
            chart.getLegend().setItemFont(TEXT);
            chart.getLegend().setItemLabelPadding(new RectangleInsets(2, 3, 2, 12));
        }
        return chart;
    }

    static NumberAxis axis(Panel.Scale scale, Range range) {
        NumberAxis axis = new NumberAxis(label(scale.label()));
        axis.setRange(range);
        axis.setStandardTickUnits(new Ticks(range, scale.logarithmic()));
        axis.setLabelFont(LABEL);
        axis.setTickLabelFont(TEXT);
        axis.setLabelPaint(INK);
        axis.setTickLabelPaint(INK);
        axis.setTickLabelInsets(new RectangleInsets(8, 10, 8, 6));
        axis.setAxisLineVisible(false);
        return axis;
    }

    /** Returns a range that is never empty, wider on each side by {@code margin} times its length. */
    static Range range(DoubleSummaryStatistics values, double margin) {
        if (values.getCount() == 0) {
            return new Range(-1, 1);
        }
        double low = Math.clamp(values.getMin(), -LARGEST, LARGEST);
        double high = Math.clamp(values.getMax(), -LARGEST, LARGEST);
        double size = Math.max(Math.abs(low), Math.abs(high));
        if (size < SMALLEST) {
            return new Range(-1, 1);
        }
        double pad = high - low <= FLAT * size ? 0.05 * size : margin * (high - low);
        return new Range(low - pad, high + pad);
    }

    static String label(String text) {
        return Wording.shortened(text.replaceAll("[\\p{Cc}\\s]+", " "), LONGEST_LABEL);
    }
}

package dev.lobatto.plot.chart;

import java.awt.Color;
import java.awt.Paint;
import java.util.Arrays;
import org.jfree.chart.renderer.PaintScale;
import org.jfree.data.Range;

/** Blue to red about zero for values of both signs, otherwise dark to light. Grey marks what is not finite. */
final class ColourScale implements PaintScale {
    private static final int[] DIVERGING = {0x0B3068, 0x2F74B5, 0x9CC8E2, 0xF7F6F4, 0xF5B08C, 0xC8453A, 0x6A0620};
    private static final int[] SEQUENTIAL = {0x3B0F5C, 0x41418A, 0x2D6C8F, 0x21928C, 0x3DB977, 0x95D742, 0xFBE726};
    private static final int MISSING = 0xB0B0B0;

    /** A sign that reaches less than this fraction of the other's extreme does not make the scale symmetric. */
    private static final double LEAST_BALANCE = 0.1;

    private final Range range;
    private final int[] anchors;

    ColourScale(double[] values) {
        Range actual =
                Style.range(Arrays.stream(values).filter(Double::isFinite).summaryStatistics(), 0);
        double reach = Math.max(-actual.getLowerBound(), actual.getUpperBound());
        boolean bothSigns = Math.min(-actual.getLowerBound(), actual.getUpperBound()) > LEAST_BALANCE * reach;
        range = bothSigns ? new Range(-reach, reach) : actual;
        anchors = bothSigns ? DIVERGING : SEQUENTIAL;
    }

    Range range() {
        return range;
    }

    int rgb(double value) {
        if (!Double.isFinite(value)) {
            return MISSING;
        }
        double position = Math.clamp((value - range.getLowerBound()) / range.getLength(), 0, 1) * (anchors.length - 1);
        int below = Math.min((int) position, anchors.length - 2);
        double weight = position - below;
        int rgb = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            int from = (anchors[below] >> shift) & 0xFF;
            int to = (anchors[below + 1] >> shift) & 0xFF;
            rgb |= (int) Math.round(from + weight * (to - from)) << shift;
        }
        return rgb;
    }

    @Override
    public double getLowerBound() {
        return range.getLowerBound();
    }

    @Override
    public double getUpperBound() {
        return range.getUpperBound();
    }

    @Override
    public Paint getPaint(double value) {
        return new Color(rgb(value));
    }
}

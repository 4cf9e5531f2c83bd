package dev.lobatto.plot.chart;

import java.util.Arrays;
import java.util.List;

/** One pair of axes with its content. */
public sealed interface Panel {
    /**
     * A labelled axis.
     *
     * @param label what it measures
     * @param logarithmic whether it shows powers of ten; values that are not positive are then left out
     */
    record Scale(String label, boolean logarithmic) {
        public static Scale linear(String label) {
            return new Scale(label, false);
        }

        /** Returns a logarithmic axis if the values are positive and span three decades, and else a linear one. */
        public static Scale fitting(String label, double[] values) {
            var range = Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
            return new Scale(label, range.getMin() > 0 && range.getMax() >= 1e3 * range.getMin());
        }

        double position(double value) {
            double position = logarithmic ? Math.log10(value) : value;
            return Double.isFinite(position) ? position : Double.NaN;
        }
    }

    /**
     * A series of points; one that is not finite leaves a gap.
     *
     * @param label the entry in the legend, or the empty string
     * @param x the abscissae
     * @param y the ordinates
     */
    record Curve(String label, double[] x, double[] y) {}

    /** How the points of a curve are shown. */
    enum Marks {
        LINE,
        DOTS,
        LINE_AND_DOTS
    }

    /**
     * A table shows its zero contour. In a map, plain or with contour lines, both axes are lengths, and the panel keeps their
     * ratio as far as it can.
     */
    enum Look {
        TABLE,
        MAP,
        CONTOURS
    }

    /**
     * Curves.
     *
     * @param caption the text above the panel
     * @param x the horizontal axis
     * @param y the vertical axis
     * @param curves the series
     * @param marks how they are shown
     */
    record Lines(String caption, Scale x, Scale y, List<Curve> curves, Marks marks) implements Panel {}

    /**
     * A function of two variables, in colour.
     *
     * @param caption the text above the panel
     * @param quantity the label of the colour bar
     * @param x the horizontal axis
     * @param y the vertical axis
     * @param raster the values
     * @param look how they are shown
     */
    record Colours(String caption, String quantity, Scale x, Scale y, Raster raster, Look look) implements Panel {}

    /**
     * A part of a branch that is stable or unstable throughout.
     *
     * @param branch chooses the colour
     * @param stable chooses the stroke
     * @param curve its points, and the name of the stroke in the legend
     */
    record Stretch(int branch, boolean stable, Curve curve) {}

    /**
     * A bifurcation diagram.
     *
     * @param caption the text above the panel
     * @param x the parameter
     * @param y a measure of the solution
     * @param stretches the branches
     * @param marks up to three kinds of special points
     */
    record Diagram(String caption, Scale x, Scale y, List<Stretch> stretches, List<Curve> marks) implements Panel {}

    /**
     * Values on a product of monotonic coordinates, which need not be equally spaced.
     *
     * @param x the first coordinate
     * @param y the second coordinate
     * @param values row-major, {@code y} varying fastest
     */
    record Raster(double[] x, double[] y, double[] values) {
        /** Returns the fractional index of a position among two or more rising coordinates; outside them, that of the end. */
        public static double index(double[] rising, double position) {
            int found = Arrays.binarySearch(rising, position);
            int below = Math.clamp(found >= 0 ? found : -found - 2, 0, rising.length - 2);
            double width = rising[below + 1] - rising[below];
            return below + (width > 0 ? Math.clamp((position - rising[below]) / width, 0, 1) : 0);
        }

        /** Interpolates bilinearly at fractional indices. */
        public double at(double column, double row) {
            int left = (int) column;
            double from = along(left, row);
            return from + (column - left) * (along(Math.min(left + 1, x.length - 1), row) - from);
        }

        private double along(int column, double row) {
            int below = (int) row;
            double from = values[column * y.length + below];
            return from + (row - below) * (values[column * y.length + Math.min(below + 1, y.length - 1)] - from);
        }
    }
}

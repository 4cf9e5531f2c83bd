package dev.lobatto.plot;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;

/** Remembers where dashed lines lie in a picture. A second one in the same place would fill the gaps of the first. */
final class DashOverlap {
    /** About one for each pixel. */
    private static final int CELLS = 600;

    /** The cells that a line has just passed, which do not count against it yet. */
    private static final int WET = 6;

    private static final int ROW = CELLS + 3;

    private final DoubleSummaryStatistics across;
    private final DoubleSummaryStatistics up;
    private final BitSet dry = new BitSet();
    private final Deque<Integer> wet = new ArrayDeque<>();

    DashOverlap(DoubleSummaryStatistics across, DoubleSummaryStatistics up) {
        this.across = across;
        this.up = up;
    }

    /** Draws a segment and returns true, unless all of it lies on what is drawn already. */
    boolean draw(double x0, double y0, double x1, double y1) {
        int length = Math.max(Math.abs(cell(across, x1) - cell(across, x0)), Math.abs(cell(up, y1) - cell(up, y0)));
        int[] cells = new int[length + 1];
        boolean fresh = false;
        for (int i = 0; i <= length; i++) {
            double part = i / Math.max(1.0, length);
            cells[i] = ROW * cell(up, y0 + part * (y1 - y0)) + cell(across, x0 + part * (x1 - x0));
            fresh |= !dry.get(cells[i]);
        }
        for (int i = 0; i <= length && fresh; i++) {
            if (!wet.contains(cells[i])) {
                wet.addLast(cells[i]);
            }
            if (wet.size() > WET) {
                int centre = wet.removeFirst();
                for (int row = centre - ROW; row <= centre + ROW; row += ROW) {
                    dry.set(row - 1, row + 2);
                }
            }
        }
        return fresh;
    }

    private static int cell(DoubleSummaryStatistics extent, double value) {
        double part = (value - extent.getMin()) / (extent.getMax() - extent.getMin());
        return 1 + Math.clamp(Math.round(part * CELLS), 0, CELLS);
    }
}

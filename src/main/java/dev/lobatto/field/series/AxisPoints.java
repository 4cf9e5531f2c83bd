package dev.lobatto.field.series;

import dev.lobatto.basis.Basis;
import java.util.AbstractList;
import java.util.List;
import java.util.Map;

/** The points along each axis at which the engine asks for a start. They know their axes, which a field must fit. */
public final class AxisPoints extends AbstractList<double[]> {
    private final Map<String, Basis> axes;
    private final List<double[]> points;
    private final boolean onGrid;

    /** Takes over the points, which are either the grid or lie between its nodes. */
    public AxisPoints(Map<String, Basis> axes, List<double[]> points, boolean onGrid) {
        this.axes = axes;
        this.points = points;
        this.onGrid = onGrid;
    }

    public Map<String, Basis> axes() {
        return axes;
    }

    public boolean isOnGrid() {
        return onGrid;
    }

    @Override
    public double[] get(int axis) {
        return points.get(axis);
    }

    @Override
    public int size() {
        return points.size();
    }
}

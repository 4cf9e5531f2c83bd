package dev.lobatto.field.series;

import dev.lobatto.basis.Basis;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A known field as the engine reads it: values at any points. Every {@code Data} is one. */
public interface KnownValues {
    boolean isComplex();

    /** Returns whether the values may change along an axis, counted from 0. */
    boolean variesAlong(int axis);

    /** Returns the times of the records, which must not be changed; none if the field does not vary in time. */
    double[] times();

    /** Returns the values themselves, which must not be changed, if they were given on the problem's own grid. */
    double @Nullable [] onOwnGrid(boolean imaginary);

    /**
     * Returns the values on a product of points, row-major, and record after record.
     *
     * @param axes those of the problem
     * @param imaginary whether to take the imaginary part of complex data
     * @param points one array for each axis
     */
    double[] valuesOn(Map<String, Basis> axes, boolean imaginary, double[]... points);
}

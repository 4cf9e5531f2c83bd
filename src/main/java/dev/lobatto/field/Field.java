package dev.lobatto.field;

import dev.lobatto.basis.Basis;
import dev.lobatto.plan.InvalidInputException;
import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * A function on the domain, known everywhere through its series. An unknown number is a field with no axes.
 *
 * <p>Fields are immutable and safe to share between threads; every array returned is a fresh copy. Arrays are row-major
 * in the order of {@link #axes()}. Only Lobatto implements this interface, and it may gain methods.
 */
public interface Field {
    /** Returns the names of the axes. */
    List<String> axes();

    /** Returns the basis of an axis, with the size that was used. */
    Basis basis(String axis);

    /** Returns the grid of an axis, ascending. */
    double[] nodes(String axis);

    /** Returns whether the field has an imaginary part. */
    boolean isComplex();

    /** Returns the real part, which for a real field is the field itself. */
    Field real();

    /** Returns the imaginary part, which for a real field is zero. */
    Field imaginary();

    /**
     * Returns the values on the grid.
     *
     * @throws IllegalStateException if the field is complex: ask {@link #real()} and {@link #imaginary()}
     */
    double[] values();

    /**
     * Stores the values on the grid in a segment of exactly their size, as doubles in native byte order.
     *
     * @throws IllegalStateException if the field is complex
     */
    default void copyTo(MemorySegment target) {
        MemorySegment values = MemorySegment.ofArray(values());
        if (target.byteSize() != values.byteSize()) {
            throw new InvalidInputException(
                    "the field takes " + values.byteSize() + " bytes, but the segment has " + target.byteSize());
        }
        target.copyFrom(values);
    }

    /**
     * Returns the values on the product of any points, one array for each axis, by spectral interpolation.
     *
     * @throws IllegalStateException if the field is complex
     */
    double[] valuesOn(double[]... points);

    /**
     * Returns the value at a point, one coordinate for each axis, by spectral interpolation.
     *
     * @throws IllegalStateException if the field is complex
     */
    double at(double... point);

    /** Returns for each mode of an axis the largest amplitude over the modes of the other axes. */
    double[] spectrum(String axis);
}

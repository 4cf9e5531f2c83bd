package dev.lobatto.solve.box;

import dev.lobatto.tensor.LineMap;

/**
 * The second derivative along one axis, with homogeneous conditions. A line has three forms of the same length: as the
 * caller stores it, as a series, and as amplitudes of the eigenfunctions. Safe to share between threads.
 */
public interface BoxAxis {
    /** Returns the length of a line. */
    int size();

    /** Returns the map from the caller's form to the series. */
    LineMap toSeries();

    /** Returns the map from the series to the caller's form. */
    LineMap fromSeries();

    /** Returns the second derivative as matrices that act on series. */
    AxisPencil pencil();

    /** Returns the eigenfunctions, which may take O(n^3) to find the first time. */
    AxisEigenfunctions modes();

    /** Returns whether {@code A - tau C} of the pencil is banded and needs no pivoting for any tau of at least zero. */
    boolean isSweepable();

    /** Returns whether the constant meets the conditions; it is then the first term of the series. */
    boolean holdsConstant();
}

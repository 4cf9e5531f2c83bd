package dev.lobatto.problem;

import dev.lobatto.field.Field;

/**
 * A known field, given by values in place of a formula. A problem may use it in starts, forcing, coefficients,
 * conditions and reports, and differentiate it. It enters as the series that interpolates it on the problem's grid.
 * Immutable: arrays are copied. Only Lobatto implements it, and it may gain methods.
 *
 * {@snippet :
 * Problem.builder().data("f", Data.of(values)).equation("dxx(u) = f");
 * }
 */
public sealed interface Data permits GivenData {
    /**
     * Returns values on a product of points, row-major in the order of the problem's axes. They are interpolated with
     * spectral accuracy from equal steps over a period and from Gauss-type nodes, and otherwise by cubics.
     *
     * @param values finite numbers
     * @param coordinates for each axis the rising points, which must cover its range, or a single point if the values are
     *     constant along it; none at all for the problem's own grid
     */
    static Data of(double[] values, double[]... coordinates) {
        return GivenData.of(new double[0], values, coordinates);
    }

    /**
     * Returns a field that varies in time, for a time run that stays within its times. Between records it is interpolated to
     * fifth order, with three continuous derivatives.
     *
     * @param times two or more, rising
     * @param values one record for each time, each as {@link #of(double[], double[]...)} takes it
     * @param coordinates those of every record
     */
    static Data inTime(double[] times, double[] values, double[]... coordinates) {
        return GivenData.inTime(times, values, coordinates);
    }

    /** Returns an earlier result on the same ranges, at any resolution. Axes are matched by name. */
    static Data of(Field field) {
        return field.isComplex() ? complex(of(field.real()), of(field.imaginary())) : GivenData.of(field);
    }

    /** Returns {@code re + i im}, for two real fields. */
    static Data complex(Data re, Data im) {
        return GivenData.complex((GivenData) re, (GivenData) im);
    }

    /** Returns whether there is an imaginary part. */
    boolean isComplex();
}

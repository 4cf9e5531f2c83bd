package dev.lobatto.field;

import dev.lobatto.basis.Basis;
import dev.lobatto.plan.InvalidInputException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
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
    default double at(double... point) {
        return valuesOn(Arrays.stream(point).mapToObj(x -> new double[] {x}).toArray(double[][]::new))[0];
    }

    /** Returns the first {@linkplain #derivative(String, int) derivative} along an axis. */
    default Field derivative(String axis) {
        return derivative(axis, 1);
    }

    /**
     * Returns a partial derivative of the series by one coordinate, of an order from 0 to 24. It has no metric factors, and
     * on an axis with breaks it is taken within each piece. Mixed derivatives are derivatives of derivatives.
     */
    Field derivative(String axis, int order);

    /**
     * Returns the coefficients c of {@code f(x, y) = sum c[i][j] phi_i(x) psi_j(y)}, in an array of the shape of {@link
     * #values()}. On an axis of n values over [a, b], with {@code t = (x - a) / (b - a)}, the functions are, in order:
     *
     * <table>
     * <caption>The functions of each basis</caption>
     * <tr><td>Fourier</td><td>{@code cos(2 pi k t)} for k = 0 to n/2, then {@code sin(2 pi k t)} for k = 1 to (n-1)/2</td></tr>
     * <tr><td>sincos</td><td>{@code cos(pi k t)} from k = 0 if the field is even about both walls, and {@code sin(pi k t)}
     *     from k = 1 if it is odd. If they differ, k = 1/2, 3/2, ..., with sines if it is odd about a. A field is odd about a
     *     wall where its value is held at zero, and each derivative turns odd to even and back.</td></tr>
     * <tr><td>Chebyshev, Legendre, Jacobi</td><td>The {@link dev.lobatto.basis.Polynomials} of {@code 2 t - 1}, by rising
     *     degree. With breaks, those of each piece in turn. With layers, those of the function that {@link Basis} names,
     *     scaled to [-1, 1].</td></tr>
     * <tr><td>Hermite, Laguerre, rational</td><td>The {@link dev.lobatto.basis.UnboundedFunctions}</td></tr>
     * </table>
     *
     * <p>Modes that the solver did not keep are zero. A derivative gives the coefficients of its interpolant on the grid.
     *
     * @throws IllegalStateException if the field is complex, or if a polynomial was added to its series to meet conditions
     *     that its functions cannot, such as a wall value other than zero on a sincos axis
     */
    double[] coefficients();

    /** Returns for each mode of an axis the largest amplitude over the modes of the other axes. */
    double[] spectrum(String axis);
}

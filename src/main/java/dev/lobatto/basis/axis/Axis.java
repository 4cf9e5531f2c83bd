package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;

/**
 * A basis of a definite size. Coefficients are real, in {@link #parts()} planes of {@link #modes()} each; a periodic axis
 * has a plane of cosines and one of sines. Immutable and safe to share between threads.
 */
public interface Axis {
    /** Returns the axis of a basis that has a size, for equations with bounded coefficients. */
    static Axis of(Basis basis, Padding padding) {
        return of(basis, padding, Weighting.PLAIN);
    }

    /** Returns the axis of a basis that has a size. */
    static Axis of(Basis basis, Padding padding, Weighting weighting) {
        return AxisFamilies.axis(basis, padding, weighting);
    }

    /** Returns what the user asked for. */
    Basis basis();

    default AxisTraits traits() {
        return AxisTraits.of(basis());
    }

    /** Returns the number of grid values. */
    default int size() {
        return basis().size().orElseThrow();
    }

    /** Returns the number of coefficients in a plane. */
    int modes();

    /** Returns the number of pieces, P. Mode k P + p belongs to degree k on piece p. */
    default int pieces() {
        return basis().breaks().size() + 1;
    }

    /** Returns one piece as an axis of its own. */
    default Axis piece(int piece) {
        return this;
    }

    /** Returns the number of planes. */
    default int parts() {
        return 1;
    }

    /** Returns whether a coefficient belongs to a function at all; that of sin(0 x) does not. */
    default boolean isAlive(Symmetry symmetry, int part, int mode) {
        return true;
    }

    /** Returns the grid on which users give and get values. */
    Grid grid();

    /** Returns the grid with the walls, if it lacks them. */
    default Grid closedGrid() {
        return grid();
    }

    /** Returns a grid on which a product of this many series is taken. */
    Grid productGrid(int degree);

    /** Returns a grid whose weights integrate a product of this many series. */
    Grid quadratureGrid(int degree);

    /** Returns a grid that lies between the points of the others, to see whether a function was resolved. */
    Grid probeGrid();

    /** Stores a derivative of every function at one position, plane after plane. Allocates nothing. */
    void evaluate(Symmetry symmetry, int derivative, double position, double[] row);
}

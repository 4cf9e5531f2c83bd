package dev.lobatto.branch.trace;

import dev.lobatto.linalg.krylov.LinearOperator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Steady states F(x, p) = 0 of A dx/dt + F(x, p) = 0. A mode v exp(lambda t) solves (B + lambda A) v = 0 with B = dF/dx.
 * Rows of A that are zero are constraints. A place z on a branch is x followed by p.
 */
public interface Equations {
    /** Returns the length of x, which is also the number of rows. */
    int size();

    /** Returns where in x each unknown ends, for those that may have units of their own. The rest of x has none. */
    int[] unknownEnds();

    /** Stores F. This leaves the operators as they were. */
    void residual(double[] z, double[] rows);

    /** Stores dF/dp. This leaves the operators as they were. */
    void parameterDerivative(double[] z, double[] rows);

    /** Moves the operators to a place. */
    void linearize(double[] z);

    /** Stores B v. */
    void jacobian(double[] v, double[] rows);

    /** Stores A v. */
    void mass(double[] v, double[] rows);

    /** Returns whether A comes from time derivatives. If not, it only serves to find where B is singular. */
    boolean hasDynamics();

    /** Returns a fixed, smooth state without a symmetry. It is zero only in entries that belong to no unknown. */
    default double[] probe() {
        return new SplittableRandom(1).doubles(size(), 0.5, 1).toArray();
    }

    /** Stores units for the entries that belong to no unknown, given those of the others. This may move the operators. */
    default void completeUnits(double[] units) {}

    /** Learns the unit of each entry of x, at first 1. The scale of a state is given in these. This may move the operators. */
    default void measureIn(double[] units) {}

    /** Returns a fast approximation to the inverse of B + shift A, which lasts until the next one is asked for. */
    default Optional<LinearOperator> preconditioner(double shift) {
        return Optional.empty();
    }

    /**
     * Returns the directions in which continuous symmetries move a state, each about as long as the part of the state that
     * it moves.
     */
    default List<double[]> symmetries(double[] z, double stateScale) {
        return List.of();
    }

    /**
     * Returns whether the equations are like Schroedinger's. Each symmetry then conserves something, which gives it a second
     * neutral mode, and A Z lies in the range of B.
     */
    default boolean isConservative() {
        return false;
    }

    /** Returns for the direction Z of a symmetry one whose product with A lies outside the range of B. */
    default double[] drift(double[] direction) {
        return direction;
    }

    /** Returns a vector like z that is the same for all places that those symmetries carry into each other. */
    default double[] signature(double[] z) {
        return z;
    }

    /** Returns changes of sign of the state that may be symmetries. Each is checked before it is used. */
    default Stream<double[]> reflections() {
        return Stream.of(DoubleStream.generate(() -> -1).limit(size()).toArray());
    }

    /** Returns the part of a mode that lies where the discretisation invents modes of its own, from 0 to 1. */
    default double roughness(double[] mode) {
        return 0;
    }

    /** Returns false if the discretisation is plainly too coarse for a state. */
    default boolean resolves(double[] z, double stateScale) {
        return true;
    }

    /** Returns why a zero of F is no solution of the problem behind it, if it is none. */
    default Optional<String> flaw(double[] z, double stateScale) {
        return Optional.empty();
    }
}

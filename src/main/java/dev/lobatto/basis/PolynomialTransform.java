package dev.lobatto.basis;

import dev.lobatto.basis.family.ChebyshevPoints;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.fft.fftw.Fftw;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Plan;
import dev.lobatto.simd.Operands;
import java.lang.foreign.MemorySegment;

/**
 * The discrete transform between a series of n terms and its values at n ascending nodes, made by {@link
 * Polynomials#planTransform} or {@link UnboundedFunctions#planTransform}.
 * Each direction undoes the other with no further scaling.
 *
 * <p>Chebyshev series on Gauss or Lobatto nodes cost O(n log n), and all others O(n^2). Input and output may be the
 * same memory. Segments hold doubles in the machine's byte order. A plan has one set of buffers, so calls from several
 * threads take turns: give each thread its own.
 */
public final class PolynomialTransform implements Plan {
    private final NodalMap map;
    private final double[] nodes;
    private final String description;
    private final double[] staging;
    private final double[] spare;
    private final Object turn = new Object();
    private boolean closed;

    PolynomialTransform(NodalMap map, double[] nodes, String name) {
        this.map = map;
        this.nodes = nodes;
        description = name + ": " + map.describe();
        staging = new double[nodes.length];
        spare = new double[nodes.length];
    }

    static PolynomialTransform of(Polynomials family, Nodes kind, int n) {
        boolean lobatto = kind == Nodes.LOBATTO;
        if (n < (lobatto ? 2 : 1)) {
            throw new InvalidInputException(
                    "a transform on " + kind + " nodes needs at least " + (lobatto ? 2 : 1) + " of them, not " + n);
        }
        String name = family + " transform on " + n + " " + kind + " nodes";
        if (family.tables().chebyshev() && (lobatto || kind == Nodes.GAUSS)) {
            NodalMap cosines =
                    new CosineNodalMap(n, lobatto, Fftw.available() ? LineEngine.FFTW : LineEngine.JAVA_VECTOR);
            return new PolynomialTransform(
                    cosines, lobatto ? ChebyshevPoints.extrema(n) : ChebyshevPoints.zeros(n), name);
        }
        Quadrature rule = family.quadrature(kind, n);
        return new PolynomialTransform(new RecurrenceNodalMap(family, kind, rule), rule.nodes(), name);
    }

    /** Returns a copy of the nodes. */
    public double[] nodes() {
        return nodes.clone();
    }

    /** Returns the series that takes the given values at the nodes. */
    public double[] toCoefficients(double[] values) {
        double[] series = new double[staging.length];
        toCoefficients(values, series);
        return series;
    }

    /** Writes the series that takes the given values at the nodes. */
    public void toCoefficients(double[] values, double[] series) {
        synchronized (turn) {
            requireReady(values, series);
            map.toCoefficients(apartFrom(series, values), series);
        }
    }

    /** Writes the series that takes the given values at the nodes. */
    public void toCoefficients(MemorySegment values, MemorySegment series) {
        synchronized (turn) {
            Operands.read("the values", values, staging);
            toCoefficients(staging, staging);
            Operands.write("the series", staging, series);
        }
    }

    /** Returns the values of a series at the nodes. */
    public double[] toValues(double[] series) {
        double[] values = new double[staging.length];
        toValues(series, values);
        return values;
    }

    /** Writes the values of a series at the nodes. */
    public void toValues(double[] series, double[] values) {
        synchronized (turn) {
            requireReady(values, series);
            map.toValues(apartFrom(values, series), values);
        }
    }

    /** Writes the values of a series at the nodes. */
    public void toValues(MemorySegment series, MemorySegment values) {
        synchronized (turn) {
            Operands.read("the series", series, staging);
            toValues(staging, staging);
            Operands.write("the values", staging, values);
        }
    }

    @Override
    public String describe() {
        return description;
    }

    @Override
    public boolean isThreadSafe() {
        return false;
    }

    @Override
    public void close() {
        synchronized (turn) {
            closed = true;
            map.close();
        }
    }

    @Override
    public String toString() {
        return description;
    }

    @SuppressWarnings("ReferenceEquality")
    private double[] apartFrom(double[] output, double[] input) {
        if (input != output) {
            return input;
        }
        System.arraycopy(input, 0, spare, 0, spare.length);
        return spare;
    }

    private void requireReady(double[] values, double[] series) {
        if (closed) {
            throw new IllegalStateException("the polynomial transform is closed");
        }
        Operands.requireLength("the values", values, staging.length);
        Operands.requireLength("the series", series, staging.length);
    }
}

package dev.lobatto.basis.family;

import java.util.function.DoubleUnaryOperator;

/**
 * Functions f_k that are orthonormal on an unbounded range: polynomials times the root of their weight. Series are as
 * long as their arrays, and a term that would fall beyond the end is lost.
 */
public sealed interface DecayingFunctions permits HermiteFunctions, LaguerreFunctions {
    /** Mantissas are rescaled by this power of two, so that neither they nor the weight leave the range of doubles. */
    int RESCALING = 200;

    /** From the WKB approximation, Newton's method reaches a zero in far fewer steps than this. */
    int MOST_NEWTON_STEPS = 12;

    /** Stores f_k(x) for k below {@code count}. Values under about 1e-240 may come out as zero. */
    void evaluate(double x, double[] row, int count);

    /** Turns the values of the functions at a point into those of their derivatives; the last one is spoilt. */
    void slopes(double[] row);

    double[] derivative(double[] series);

    /** Returns the series of x times a series. */
    double[] timesPosition(double[] series);

    /** Returns the zeros of f_n that lie within a distance of the origin, ascending. */
    double[] zeros(int n, double within);

    /** Returns the n nodes at which users give and get values. */
    double[] nodes(int n);

    /** Returns the distance from the origin beyond which the first n functions are below rounding. */
    double reach(int n);

    /** Returns the weights 1 / (sum of f_k^2 for k below n), which integrate products of two functions against dx. */
    default double[] weights(double[] nodes, int n) {
        double[] row = new double[n];
        return Tables.of(nodes.length, j -> {
            evaluate(nodes[j], row, n);
            double sum = 0;
            for (double value : row) {
                sum += value * value;
            }
            return 1 / sum;
        });
    }

    /** Improves a zero by Newton's corrections, until one is at most {@code absolute + relative x}. */
    static double polish(double guess, DoubleUnaryOperator correction, double absolute, double relative) {
        double x = guess;
        double change = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MOST_NEWTON_STEPS && Math.abs(change) > absolute + relative * x; step++) {
            change = correction.applyAsDouble(x);
            x -= change;
        }
        return x;
    }

    /** Returns the sine of the angle t with 2t + sin(2t) = phase, which places a zero by the WKB approximation. */
    static double sineAtPhase(double phase) {
        double low = 0;
        double high = Math.PI / 2;
        for (int halving = 0; halving < 45; halving++) {
            double middle = (low + high) / 2;
            if (2 * middle + Math.sin(2 * middle) < phase) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return Math.sin(low);
    }
}

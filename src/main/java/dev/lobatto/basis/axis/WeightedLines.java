package dev.lobatto.basis.axis;

import dev.lobatto.fft.lines.TrigonometricLines;

/** A pair of fast cosine or sine transforms, with the weights on the coefficients that make them inverses. */
record WeightedLines(
        TrigonometricLines inverse, double[] before, TrigonometricLines forward, double[] after, double[] ones)
        implements AxisTransform {
    @Override
    public void synthesize(double[] coefficients, int from, double[] values, int to) {
        inverse.apply(coefficients, from, before, values, to, ones);
    }

    @Override
    public void analyze(double[] values, int from, double[] coefficients, int to) {
        forward.apply(values, from, ones, coefficients, to, after);
    }
}

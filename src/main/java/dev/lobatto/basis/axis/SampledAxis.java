package dev.lobatto.basis.axis;

/**
 * An axis on which the coefficients of equations need not be polynomials or even bounded. They reach it as their values
 * on {@link #seriesGrid}, or as one number.
 */
abstract class SampledAxis implements BandedAxis {
    @Override
    public final boolean takesSamples() {
        return true;
    }

    @Override
    public final AxisTransform seriesTransform(int inner, LineCache lines) {
        int length = seriesGrid().size() * inner;
        return new AxisTransform() {
            @Override
            public void synthesize(double[] coefficients, int from, double[] values, int to) {
                System.arraycopy(coefficients, from, values, to, length);
            }

            @Override
            public void analyze(double[] values, int from, double[] coefficients, int to) {
                System.arraycopy(values, from, coefficients, to, length);
            }
        };
    }

    /** Returns the value of a coefficient at a point of the series grid. */
    static double sample(double[] samples, int point) {
        return samples[samples.length == 1 ? 0 : point];
    }
}

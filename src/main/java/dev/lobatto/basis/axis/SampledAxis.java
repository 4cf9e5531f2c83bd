package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.family.Tables;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.tensor.AxisMatrix;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;

/**
 * An axis on which the coefficients of equations need not be polynomials or even bounded. They reach it as their values
 * on {@link #seriesGrid}, or as one number.
 */
abstract class SampledAxis extends AbstractAxis implements BandedAxis {
    private static final int MOST_KEPT = 16;

    /** The latest matrices, since a metric or a potential comes back unchanged in every step of Newton's method. */
    private final SequencedMap<List<Object>, AxisMatrix> matrices = new LinkedHashMap<>(MOST_KEPT, 0.75f, true);

    SampledAxis(Basis basis, Padding padding) {
        super(basis, padding);
    }

    SampledAxis(Basis basis, Padding padding, int modes) {
        super(basis, padding, modes);
    }

    /** Makes the matrix of {@link #operator}. */
    abstract AxisMatrix matrix(double[] samples, int derivative, int testOrder);

    @Override
    public final AxisMatrix operator(double[] samples, int derivative, int testOrder) {
        synchronized (matrices) {
            AxisMatrix matrix = matrices.computeIfAbsent(
                    List.of(DoubleBuffer.wrap(samples.clone()), derivative, testOrder),
                    key -> matrix(samples, derivative, testOrder));
            if (matrices.size() > MOST_KEPT) {
                matrices.pollFirstEntry();
            }
            return matrix;
        }
    }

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

    /** Returns the Chebyshev series of some samples, without the terms that are rounding. */
    static double[] shortSeries(AxisTransform toSeries, double[] samples) {
        double[] series = new double[samples.length];
        toSeries.analyze(samples, 0, series, 0);
        double peak = Tables.largest(series, 0);
        double plateau = Tables.largest(series, series.length * 3 / 4);
        double level = Math.max(
                Tolerances.SERIES_NOISE * peak, plateau < 10 * Tolerances.SERIES_NOISE * peak ? 3 * plateau : 0);
        int length = Double.isFinite(peak) ? series.length : 1;
        while (length > 1 && Math.abs(series[length - 1]) <= level) {
            length--;
        }
        return Arrays.copyOf(series, length);
    }

    /** Returns the value of a coefficient at a point of the series grid. */
    static double sample(double[] samples, int point) {
        return samples[samples.length == 1 ? 0 : point];
    }
}

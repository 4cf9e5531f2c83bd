package dev.lobatto.discrete.box;

import dev.lobatto.basis.axis.BandedAxis;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.basis.axis.WaveAxis;
import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.Kernel;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.expr.Orders;
import dev.lobatto.field.series.Domain;
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Differentiates series in place, in O(n) along each axis. Between walls, the derivative is banded in the family with
 * raised indices, and back substitution returns it to the basis. Arrays have the shape [planes][modes of each axis].
 */
final class SeriesDerivatives {
    private final Domain domain;
    /** For each walled axis and degree k, the weights of c_(k+1), d_(k+1) and d_(k+2) in the derivative's d_k. */
    private final double[][] recurrences;

    /** One row of {@link #across} in vector code. The compiler will not vectorise a loop within one array by itself. */
    private final @Nullable Kernel row;

    private final double[][] arrays = new double[3][];
    private final int[] offsets = new int[3];
    private final double[] rowWeights = new double[3];

    SeriesDerivatives(Domain domain, boolean longJob) {
        this.domain = domain;
        row = longJob ? planRow() : null;
        recurrences = new double[domain.dimension()][0];
        for (int axis = 0; axis < recurrences.length; axis++) {
            if (domain.axis(axis) instanceof BandedAxis banded) {
                recurrences[axis] = recurrence(banded);
            }
        }
    }

    /** Takes a derivative of a series that has the given symmetries. */
    void apply(double[] series, Shape shape, List<Symmetry> symmetries, Orders orders) {
        for (int axis = 0; axis < recurrences.length; axis++) {
            int order = orders.along(axis);
            int inner = shape.inner(axis + 1);
            if (order > 0 && domain.axis(axis) instanceof WaveAxis wave) {
                alongWaves(wave, symmetries.get(axis), order, series, shape.size() / wave.parts(), inner);
                continue;
            }
            int slab = shape.extent(axis + 1) * inner;
            int size = shape.size();
            for (int at = 0; order > 0 && at < size; at += inner == 1 ? 2 * slab : slab) {
                for (int done = 0; done < order; done++) {
                    if (inner == 1) {
                        along(recurrences[axis], series, at, Math.min(at + slab, size - slab), slab);
                    } else {
                        across(recurrences[axis], series, at, slab / inner, inner);
                    }
                }
            }
        }
    }

    /** Differentiates two lines, whose recurrences overlap in time. They may be the same line. */
    private static void along(double[] weights, double[] series, int at, int nextAt, int n) {
        double above = 0;
        double near = 0;
        double far = 0;
        double nextAbove = 0;
        double nextNear = 0;
        double nextFar = 0;
        for (int k = n - 1; k >= 0; k--) {
            double here = weights[3 * k] * above + weights[3 * k + 2] * far + weights[3 * k + 1] * near;
            double next = weights[3 * k] * nextAbove + weights[3 * k + 2] * nextFar + weights[3 * k + 1] * nextNear;
            above = series[at + k];
            nextAbove = series[nextAt + k];
            series[at + k] = here;
            series[nextAt + k] = next;
            far = near;
            near = here;
            nextFar = nextNear;
            nextNear = next;
        }
    }

    private static Kernel planRow() {
        KernelBuilder kernel = new KernelBuilder(1);
        int[] terms = new int[3];
        Arrays.setAll(terms, slot -> kernel.multiply(kernel.uniform(slot), kernel.load(slot)));
        kernel.store(0, kernel.add(kernel.add(terms[0], terms[2]), terms[1]));
        return kernel.build(Backend.VECTOR);
    }

    /** Each d_k takes the place of the c_(k+1) that it uses, and all move down at the end. */
    private void across(double[] weights, double[] series, int at, int n, int inner) {
        Arrays.fill(arrays, series);
        for (int k = n - 2; k >= 0; k--) {
            int here = at + (k + 1) * inner;
            int near = k + 2 < n ? here + inner : here;
            int far = k + 3 < n ? here + 2 * inner : here;
            double a = weights[3 * k];
            double b = near == here ? 0 : weights[3 * k + 1];
            double c = far == here ? 0 : weights[3 * k + 2];
            if (row != null) {
                offsets[0] = here;
                offsets[1] = near;
                offsets[2] = far;
                rowWeights[0] = a;
                rowWeights[1] = b;
                rowWeights[2] = c;
                row.run(arrays, offsets, rowWeights, inner);
                continue;
            }
            for (int i = 0; i < inner; i++) {
                series[here + i] = a * series[here + i] + c * series[far + i] + b * series[near + i];
            }
        }
        System.arraycopy(series, at + inner, series, at, (n - 1) * inner);
        Arrays.fill(series, at + (n - 1) * inner, at + n * inner, 0);
    }

    private static void alongWaves(WaveAxis wave, Symmetry symmetry, int order, double[] series, int plane, int inner) {
        boolean swaps = wave.partOfDerivative(order, 0) != 0;
        for (int mode = 0; mode < wave.modes(); mode++) {
            double first = wave.symbol(symmetry, order, 0, mode);
            double second = wave.symbol(symmetry, order, wave.parts() - 1, mode);
            for (int run = mode * inner; run < plane; run += wave.modes() * inner) {
                for (int i = run; i < run + inner; i++) {
                    double ofFirst = first * series[i];
                    if (wave.parts() == 2) {
                        double ofSecond = second * series[plane + i];
                        series[plane + i] = swaps ? ofFirst : ofSecond;
                        ofFirst = swaps ? ofSecond : ofFirst;
                    }
                    series[i] = ofFirst;
                }
            }
        }
    }

    private static double[] recurrence(BandedAxis axis) {
        AxisMatrix derivative = axis.operator(new double[] {1}, 1, 1);
        AxisMatrix conversion = axis.operator(new double[] {1}, 0, 1);
        int n = axis.modes();
        double[] weights = new double[3 * n];
        for (int k = 0; k < n - 1; k++) {
            double pivot = conversion.at(k, k);
            weights[3 * k] = derivative.at(k, k + 1) / pivot;
            weights[3 * k + 1] = -conversion.at(k, k + 1) / pivot;
            weights[3 * k + 2] = k + 2 < n ? -conversion.at(k, k + 2) / pivot : 0;
        }
        return weights;
    }
}

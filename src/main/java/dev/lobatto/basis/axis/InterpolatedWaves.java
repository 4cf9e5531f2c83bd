package dev.lobatto.basis.axis;

import dev.lobatto.basis.family.RangeEnds;
import java.util.function.IntFunction;

/**
 * Any points along a long sincos axis, in O(n log n): the series is taken to a finer grid of midpoints, and interpolated from
 * the nearest of those. The stencil is so wide that its error is below rounding, and the walls mirror it.
 */
final class InterpolatedWaves extends AbstractGrid {
    private static final int OVERSAMPLING = 4;
    private static final int STENCIL = 40;

    /** Stands for a distance of zero: the weight of that node then swamps the others, and stays finite. */
    private static final double ON_NODE = 1e-100;

    private final Axis axis;

    private final Grid fine;
    private final double[] barycentric = new double[STENCIL];

    /** Takes the nodes and weights of {@code places}; {@code midpoints} makes a grid of so many equal cells. */
    InterpolatedWaves(Axis axis, Grid places, IntFunction<Grid> midpoints) {
        super(places);
        this.axis = axis;
        this.fine = midpoints.apply(Padding.fastSize((long) OVERSAMPLING * axis.modes()));
        barycentric[0] = 1;
        for (int k = 1; k < STENCIL; k++) {
            barycentric[k] = -barycentric[k - 1] * (STENCIL - k) / k;
        }
    }

    @Override
    public AxisTransform transform(Symmetry symmetry, int derivative, int outer, int inner, LineCache lines) {
        AxisTransform toFine = fine.transform(symmetry, derivative, outer, inner, lines);
        Symmetry mirrored = symmetry.derivative(derivative);
        double[] samples = new double[outer * fine.size() * inner];
        return (coefficients, from, values, to) -> {
            toFine.synthesize(coefficients, from, samples, 0);
            interpolate(samples, mirrored, inner, values, to);
        };
    }

    private void interpolate(double[] samples, Symmetry symmetry, int inner, double[] values, int to) {
        int cells = fine.size();
        double[] nodes = nodes();
        double[] weights = new double[STENCIL];
        int[] places = new int[STENCIL];
        boolean oddAbove = symmetry.isOddBelow() == (symmetry.shift() == 0);
        for (int j = 0; j < nodes.length; j++) {
            double position =
                    (RangeEnds.toReference(axis.basis().from(), axis.basis().to(), nodes[j]) + 1) / 2 * cells - 0.5;
            int first = (int) Math.floor(position) - STENCIL / 2 + 1;
            double total = 0;
            for (int k = 0; k < STENCIL; k++) {
                int cell = first + k;
                double weight = barycentric[k] / (position == cell ? ON_NODE : position - cell);
                total += weight;
                boolean flips = cell < 0 ? symmetry.isOddBelow() : cell >= cells && oddAbove;
                weights[k] = flips ? -weight : weight;
                places[k] = cell < 0 ? -1 - cell : Math.min(cell, 2 * cells - 1 - cell);
            }
            for (int line = 0; line < samples.length / cells; line++) {
                int source = line / inner * cells * inner + line % inner;
                double sum = 0;
                for (int k = 0; k < STENCIL; k++) {
                    sum += weights[k] * samples[source + places[k] * inner];
                }
                values[to + (line / inner * nodes.length + j) * inner + line % inner] = sum / total;
            }
        }
    }
}

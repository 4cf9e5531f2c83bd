package dev.lobatto.basis.axis;

import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;

/** One position along an axis for each lane. The positions are read from an array whenever a transform runs. */
public final class PinnedGrid extends AbstractGrid {
    private final Axis axis;
    private final String name;
    private final double[] positions;
    private final int first;
    private final int lanes;

    /** Creates the grid of the positions {@code positions[first + lane]}; {@code name} names the axis in errors. */
    public PinnedGrid(Axis axis, String name, double[] positions, int first, int lanes) {
        super(1, () -> new double[] {positions[first]}, null);
        this.axis = axis;
        this.name = name;
        this.positions = positions;
        this.first = first;
        this.lanes = lanes;
    }

    @Override
    public AxisTransform transform(Symmetry symmetry, int derivative, int outer, int inner, LineCache lines) {
        int pieces = axis.pieces();
        int modes = axis.modes() / pieces;
        int[] piece = new int[lanes];
        double[][] rows = new double[lanes][axis.parts() * modes];
        double[] evaluatedAt = new double[lanes];
        Arrays.fill(evaluatedAt, Double.NaN);
        return (coefficients, from, values, to) -> {
            for (int lane = 0; lane < lanes; lane++) {
                double position = positions[first + lane];
                if (!Ranges.contains(axis.basis(), position)) {
                    throw new InvalidInputException(Ranges.outside(name, axis.basis(), position));
                } else if (position != evaluatedAt[lane]) {
                    piece[lane] = Breaks.pieceOf(axis.basis(), position);
                    axis.piece(piece[lane]).evaluate(symmetry, derivative, position, rows[lane]);
                    evaluatedAt[lane] = position;
                }
            }
            for (int o = 0; o < outer; o++) {
                for (int i = 0; i < inner; i++) {
                    double[] row = rows[i % lanes];
                    double sum = 0;
                    for (int part = 0; part < axis.parts(); part++) {
                        int source = from + ((part * outer + o) * modes * pieces + piece[i % lanes]) * inner + i;
                        for (int k = modes - 1; k >= 0; k--) {
                            sum += row[part * modes + k] * coefficients[source + k * pieces * inner];
                        }
                    }
                    values[to + o * inner + i] = sum;
                }
            }
        };
    }
}

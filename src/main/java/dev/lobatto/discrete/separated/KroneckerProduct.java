package dev.lobatto.discrete.separated;

import dev.lobatto.field.series.Domain;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.structure.Block;
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.AxisProduct;
import dev.lobatto.tensor.Shape;
import java.util.ArrayList;
import java.util.List;

/** The product with one matrix along each walled axis, from the series of a field into the rows of a block. */
final class KroneckerProduct {
    private final SeparatedSpace space;
    private final Block block;
    private final AxisMatrix[] matrices;
    private final int skipped;
    private final Shape shape;

    // Planned at the first product: the passes, the shape that they leave, and the place of the first row.
    private final List<AxisProduct> passes = new ArrayList<>();
    private Shape result;
    private int corner;

    /** Takes the matrices by axis. Along {@code skipped}, if that is an axis, the series has one place and no matrix acts. */
    KroneckerProduct(SeparatedSpace space, Block block, AxisMatrix[] matrices, int skipped) {
        this.space = space;
        this.block = block;
        this.matrices = matrices;
        this.skipped = skipped;
        this.shape = skipped == SeparatedSpace.NO_AXIS ? space.shape : space.shape.with(skipped, 1);
        this.result = shape;
    }

    KroneckerProduct onFace(int axis) {
        return new KroneckerProduct(space, block, matrices, axis);
    }

    AxisMatrix matrix(int axis) {
        return matrices[axis];
    }

    /** A condition's own axis goes first, since it leaves only a face. */
    private void plan() {
        for (int round = 0; round < 2; round++) {
            for (int axis : space.walled) {
                if (axis != skipped && Domain.holds(block.axes(), axis) == (round == 1)) {
                    passes.add(AxisProduct.of(matrices[axis], space.outer(result, axis), result.inner(axis)));
                    result = result.with(axis, matrices[axis].rows());
                    corner += space.firstRow(block, axis) * shape.inner(axis);
                }
            }
        }
    }

    /** Adds a multiple of the product, with the symbols and the turn of a {@link KroneckerTerm} along the periodic axis. */
    void add(double factor, double[][] symbols, int turn, double[] x, int from, double[] y, int to) {
        if (passes.isEmpty()) {
            plan();
        }
        double[] values = x;
        for (int pass = 0; pass < passes.size(); pass++) {
            passes.get(pass).apply(values, pass == 0 ? from : 0, space.work(pass % 2), 0);
            values = space.work(pass % 2);
        }
        for (int plane = 0; plane < space.planes; plane++) {
            place(
                    factor,
                    symbols[plane],
                    0,
                    values,
                    plane * result.size(),
                    y,
                    to + corner + (plane ^ turn) * shape.size());
        }
    }

    /** Adds a plane of the result, times the symbols, into its corner of the rows. */
    private void place(double factor, double[] symbols, int axis, double[] x, int from, double[] y, int to) {
        if (axis == shape.rank() - 1 && axis != space.waveAxis) {
            Matrices.addMultiple(factor, x, from, y, to, result.extent(axis));
        } else if (axis == shape.rank() - 1) {
            for (int mode = 0; mode < symbols.length; mode++) {
                y[to + mode] += factor * symbols[mode] * x[from + mode];
            }
        } else {
            int step = result.inner(axis);
            int stride = shape.inner(axis);
            for (int i = 0; i < result.extent(axis); i++) {
                double own = axis == space.waveAxis ? factor * symbols[i] : factor;
                place(own, symbols, axis + 1, x, from + i * step, y, to + i * stride);
            }
        }
    }
}

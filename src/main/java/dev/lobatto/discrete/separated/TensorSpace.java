package dev.lobatto.discrete.separated;

import dev.lobatto.basis.axis.BandedAxis;
import dev.lobatto.basis.axis.WaveAxis;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.field.series.Domain;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Gauge;
import dev.lobatto.structure.Structure;
import java.util.List;
import java.util.stream.IntStream;

/** The axes and rows of a system, and the product of its terms with a vector. It has one lane. */
final class TensorSpace {
    static final int NO_AXIS = -1;

    final Discretization on;
    final Extents shape;
    final int lineAxis;

    /** The other walled axes, in the order in which they own edges. */
    final int[] modalAxes;

    /** The one axis of sines and cosines that there may be. */
    final int waveAxis;

    /** The blocks of the equations. */
    final List<Block> equations;

    private final int[] walled;
    private double[][] work = new double[2][0];
    private final int[] sizes;

    TensorSpace(Discretization on) {
        this.on = on;
        Structure structure = on.structure();
        shape = Extents.of(on.domain());
        walled = structure.walledInOrder().stream().mapToInt(Integer::intValue).toArray();
        lineAxis = walled[walled.length - 1];
        modalAxes = IntStream.of(walled).limit(walled.length - 1).toArray();
        waveAxis = IntStream.range(0, shape.axes())
                .filter(axis -> on.domain().axis(axis) instanceof WaveAxis)
                .findFirst()
                .orElse(NO_AXIS);
        equations =
                structure.blocks().stream().filter(block -> !block.condition()).toList();
        sizes = new int[shape.axes()];
    }

    BandedAxis axis(int index) {
        return (BandedAxis) on.domain().axis(index);
    }

    int waves() {
        return waveAxis == NO_AXIS ? 1 : shape.along(waveAxis);
    }

    /** Returns the equation whose rows lie in the place of a field. */
    Block equation(int owner) {
        return equations.stream()
                .filter(block -> block.owner() == owner)
                .findFirst()
                .orElseThrow();
    }

    /** Returns the position of a field, which is that of the equation in its place. */
    int field(int variable) {
        return equations.indexOf(equation(variable));
    }

    /** Returns the periodic mode of a place in a series. */
    int wave(Extents of, int place) {
        return waveAxis == NO_AXIS ? 0 : of.index(waveAxis, place);
    }

    /** Returns whether a place in the series of a field belongs to a function. */
    boolean isAlive(int variable, int place) {
        return waveAxis == NO_AXIS
                || on.domain()
                        .axis(waveAxis)
                        .isAlive(
                                on.structure().symmetries().get(variable).get(waveAxis),
                                place / shape.inner(-1),
                                wave(shape, place));
    }

    /** Returns the number of rows that a block has along an axis. */
    int rows(Block block, int axis) {
        return Domain.holds(block.axes(), axis)
                ? shape.along(axis) - block.dropped().along(axis)
                : 1;
    }

    /** Returns the place along an axis of the first row of a block. */
    int firstRow(Block block, int axis) {
        return Domain.holds(block.axes(), axis)
                ? 0
                : shape.along(axis) - 1 - block.dropped().along(axis);
    }

    /** Adds a multiple of the terms, applied to x, to the rows in y. */
    void add(KroneckerTerm[] terms, double factor, double[] x, double[] y) {
        for (KroneckerTerm term : terms) {
            int to = on.layout().offset(term.block().owner());
            add(term, factor, shape, NO_AXIS, x, on.layout().offset(term.variable()), y, to);
        }
    }

    /** Adds a multiple of the defect of each free constant to the first row of its equation. */
    void addDefects(double factor, double[] x, double[] y) {
        for (int i = 0; i < on.structure().gauges().size(); i++) {
            Gauge gauge = on.structure().gauges().get(i);
            int owner = on.structure().blocks().get(gauge.equation()).owner();
            y[on.layout().offset(owner)] += factor * x[on.layout().offset(gauge.variable())];
        }
    }

    /** Adds a multiple of one term between series of the same shape, along every axis but {@code skipped}. */
    void add(KroneckerTerm term, double factor, Extents of, int skipped, double[] x, int from, double[] y, int to) {
        if (work[0].length < of.size()) {
            work = new double[2][of.size()];
        }
        for (int axis = 0; axis < sizes.length; axis++) {
            sizes[axis] = of.along(axis);
        }
        double[] values = x;
        int at = from;
        int pass = 0;
        // A condition's own axis goes first, since it leaves only a face.
        for (int round = 0; round < 2; round++) {
            for (int axis : walled) {
                if (axis != skipped && term.isAcross(axis) == (round == 0)) {
                    term.matrices()[axis].apply(
                            values,
                            at,
                            work[pass % 2],
                            of.planes() * product(0, axis),
                            product(axis + 1, sizes.length));
                    sizes[axis] = term.matrices()[axis].rows();
                    values = work[pass++ % 2];
                    at = 0;
                }
            }
        }
        int corner = to;
        for (int axis : walled) {
            corner += axis == skipped ? 0 : firstRow(term.block(), axis) * of.inner(axis);
        }
        for (int plane = 0; plane < of.planes(); plane++) {
            place(
                    factor * term.scale(),
                    term.symbols()[plane],
                    of,
                    0,
                    values,
                    at + plane * product(0, sizes.length),
                    y,
                    corner + (plane ^ term.turn()) * of.inner(-1));
        }
    }

    private int product(int first, int end) {
        int product = 1;
        for (int axis = first; axis < end; axis++) {
            product *= sizes[axis];
        }
        return product;
    }

    /** Adds a series of the current sizes, times the symbols of the periodic axis, into a corner of a larger one. */
    private void place(
            double factor, double[] symbols, Extents of, int axis, double[] x, int from, double[] y, int to) {
        if (axis == sizes.length - 1 && axis != waveAxis) {
            TermMatrix.addMultiple(factor, x, from, y, to, sizes[axis]);
        } else if (axis == sizes.length - 1) {
            for (int mode = 0; mode < symbols.length; mode++) {
                y[to + mode] += factor * symbols[mode] * x[from + mode];
            }
        } else {
            int step = product(axis + 1, sizes.length);
            int stride = of.inner(axis);
            for (int i = 0; i < sizes[axis]; i++) {
                double own = axis == waveAxis ? factor * symbols[i] : factor;
                place(own, symbols, of, axis + 1, x, from + i * step, y, to + i * stride);
            }
        }
    }
}

package dev.lobatto.discrete.separated;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.BandedAxis;
import dev.lobatto.basis.axis.WaveAxis;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.field.series.Domain;
import dev.lobatto.numerics.BreakEven;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Structure;
import dev.lobatto.tensor.AxisProduct;
import dev.lobatto.tensor.Shape;
import java.util.List;
import java.util.stream.IntStream;

/** The axes and rows of a system. It has one lane. */
final class SeparatedSpace {
    static final int NO_AXIS = -1;

    final Discretization on;

    /** The modes of one plane of a field, and the number of planes. */
    final Shape shape;

    final int planes;

    final int lineAxis;

    /** The other walled axes, in the order in which they own edges. */
    final int[] modalAxes;

    /** The one axis of sines and cosines that there may be. */
    final int waveAxis;

    /** The blocks of the equations. */
    final List<Block> equations;

    /** Where the field in the place of each equation begins. */
    final int[] offsets;

    final int[] walled;

    private double[][] work = {};

    SeparatedSpace(Discretization on) {
        this.on = on;
        Structure structure = on.structure();
        shape = new Shape(on.domain().axes().stream().mapToInt(Axis::modes).toArray());
        planes = on.domain().parts(on.domain().all());
        walled = structure.walledInOrder().stream().mapToInt(Integer::intValue).toArray();
        lineAxis = walled[walled.length - 1];
        modalAxes = IntStream.of(walled).limit(walled.length - 1).toArray();
        waveAxis = IntStream.range(0, shape.rank())
                .filter(axis -> on.domain().axis(axis) instanceof WaveAxis)
                .findFirst()
                .orElse(NO_AXIS);
        equations =
                structure.blocks().stream().filter(block -> !block.condition()).toList();
        offsets = equations.stream()
                .mapToInt(block -> on.layout().offset(block.owner()))
                .toArray();
    }

    /** Returns the length of all planes of a shape. */
    int size(Shape plane) {
        return planes * plane.size();
    }

    /** Returns the number of slabs before an axis, in all planes of a shape. */
    int outer(Shape plane, int axis) {
        return planes * plane.outer(axis);
    }

    /** Plans the product with a full matrix along an axis. */
    AxisProduct product(double[] matrix, int rows, int axis) {
        return AxisProduct.ofFull(matrix, rows, outer(shape, axis), shape.inner(axis), BreakEven.TYPICAL_USES);
    }

    /** Returns one of two arrays as long as a field, which any product may overwrite. */
    double[] work(int which) {
        if (work.length == 0) {
            work = new double[2][size(shape)];
        }
        return work[which];
    }

    BandedAxis axis(int index) {
        return (BandedAxis) on.domain().axis(index);
    }

    int waves() {
        return waveAxis == NO_AXIS ? 1 : shape.extent(waveAxis);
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
    int wave(Shape of, int place) {
        return waveAxis == NO_AXIS ? 0 : of.index(place, waveAxis);
    }

    /** Returns whether a place in the series of a field belongs to a function. */
    boolean isAlive(int variable, int place) {
        return waveAxis == NO_AXIS
                || on.domain()
                        .axis(waveAxis)
                        .isAlive(
                                on.structure().symmetries().get(variable).get(waveAxis),
                                place / shape.size(),
                                wave(shape, place));
    }

    /** Returns the number of rows that a block has along an axis. */
    int rows(Block block, int axis) {
        return Domain.holds(block.axes(), axis) ? shape.extent(axis) - block.leftOut(axis) : 1;
    }

    /** Returns the place along an axis of the first row of a block. */
    int firstRow(Block block, int axis) {
        return Domain.holds(block.axes(), axis) ? 0 : shape.extent(axis) - 1 - block.leftOut(axis);
    }

    /** Adds a multiple of the terms, applied to x, to the rows in y. */
    void add(KroneckerTerm[] terms, double factor, double[] x, double[] y) {
        for (KroneckerTerm term : terms) {
            int to = on.layout().offset(term.block().owner());
            term.add(factor, x, on.layout().offset(term.variable()), y, to);
        }
    }
}

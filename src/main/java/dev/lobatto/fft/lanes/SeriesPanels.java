package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.fft.lanes.SeriesProducts.Shape;
import dev.lobatto.fft.lanes.SeriesProducts.Waves;

/**
 * How {@link NestedProducts} cuts a series of two or three axes into panels. A panel holds every mode of the first axis,
 * one mode of the middle axis if there is one, and a group of modes of the last, as a few blocks of lanes side by side.
 * The lanes lie across the inner index, or if there is none, across the last axis. The last group overlaps its neighbour.
 */
final class SeriesPanels {
    /** So many cache lines in a row are read about as fast as a stream, and their ladders still share the first cache. */
    private static final int MOST_BLOCKS = 4;

    final Shape shape;
    final Waves first;
    final Waves last;
    final int lanes;

    /** The modes of the middle axis, or 1. */
    final int middleModes;

    /** Whether the lanes lie across the last axis, and so must be transposed before it is transformed. */
    final boolean acrossModes;

    final int blocks;

    /** The numbers in a row of a panel. */
    final int width;

    final int groups;

    /** The distances in a series between its parts, between the rows of a panel, and between its blocks. */
    final int partStep;

    final int rowStep;
    final int blockStep;

    private final int modesInBlock;

    SeriesPanels(Shape shape, Backend backend) {
        this.shape = shape;
        lanes = lanes(shape, backend);
        first = shape.axes().getFirst();
        last = shape.axes().getLast();
        middleModes = hasMiddle() ? shape.axes().get(1).modes() : 1;
        acrossModes = shape.inner() == 1;
        modesInBlock = acrossModes ? lanes : 1;
        int needed = Math.ceilDiv(last.modes(), modesInBlock);
        int most = Math.min(MOST_BLOCKS, last.modes() / modesInBlock);
        while (Math.ceilDiv(needed, most) * most > needed + needed / 16) {
            most--;
        }
        blocks = most;
        width = blocks * lanes;
        groups = Math.ceilDiv(needed, blocks);
        partStep = shape.plane();
        rowStep = middleModes * last.modes() * shape.inner();
        blockStep = modesInBlock * shape.inner();
    }

    /** Returns the lanes of a block. */
    static int lanes(Shape shape, Backend backend) {
        return PassDraft.lanesFor(
                backend, shape.inner() == 1 ? shape.axes().getLast().modes() : shape.inner());
    }

    boolean hasMiddle() {
        return shape.axes().size() == 3;
    }

    /** Returns the combinations of cosines and sines along the axes after the first. */
    int laterParts() {
        return hasMiddle() ? 4 : 2;
    }

    /** Returns the panels in each of those, which are counted by group and then along the middle axis. */
    int count() {
        return groups * middleModes;
    }

    /** Returns the mode of the last axis in a column of a group. */
    int lastMode(int group, int column) {
        int span = blocks * modesInBlock;
        return Math.min(group * span, last.modes() - span) + (acrossModes ? column : column / lanes);
    }

    /** Returns the number of independent problems: one for each outer index and each block of the inner one. */
    int problems() {
        return shape.outer() * Math.ceilDiv(shape.inner(), lanes);
    }

    /** Returns where a problem starts in an array that has some numbers for each outer and inner index. */
    int origin(int problem, int numbers) {
        int inner = shape.inner();
        int across = Math.ceilDiv(inner, lanes);
        return problem / across * numbers * inner
                + (acrossModes ? 0 : Math.min(problem % across * lanes, inner - lanes));
    }

    /** Returns where a panel of a problem starts in a part of a series. */
    int start(int problem, int panel) {
        int mode = panel % middleModes * last.modes() + lastMode(panel / middleModes, 0);
        return origin(problem, first.modes() * middleModes * last.modes()) + mode * shape.inner();
    }
}

package dev.lobatto.discrete.separated;

import dev.lobatto.expr.Orders;
import dev.lobatto.structure.Block;
import dev.lobatto.tensor.AxisMatrix;

/**
 * A number, times a function of at most one walled axis, times a derivative of a field, in the rows of a block.
 *
 * @param varying the axis of the function, or -1
 * @param samples the function on the series grid of its axis; {1} if there is none
 * @param product what it does along the walled axes
 * @param symbols for each plane of the field, what the periodic axis gives to each of its modes
 * @param turn what is added, modulo 2, to a plane of the field to give that of the rows
 * @param second whether it belongs to the second operator of its pencil
 */
record KroneckerTerm(
        Block block,
        int variable,
        Orders orders,
        double scale,
        int varying,
        double[] samples,
        KroneckerProduct product,
        double[][] symbols,
        int turn,
        boolean second) {
    KroneckerTerm times(double factor) {
        return new KroneckerTerm(
                block, variable, orders, factor * scale, varying, samples, product, symbols, turn, second);
    }

    /** Returns this term as it acts between faces across an axis. */
    KroneckerTerm onFace(int axis) {
        return new KroneckerTerm(
                block, variable, orders, scale, varying, samples, product.onFace(axis), symbols, turn, second);
    }

    /** Returns its matrix along a walled axis: the leading rows of a band, or one full row across a wall. */
    AxisMatrix matrix(int axis) {
        return product.matrix(axis);
    }

    /** Adds a multiple of this term, applied to the series at a place in x, to the rows at a place in y. */
    void add(double factor, double[] x, int from, double[] y, int to) {
        product.add(factor * scale, symbols, turn, x, from, y, to);
    }

    /** Returns whether this belongs to a condition across an axis. */
    boolean isAcross(int axis) {
        return (block.axes() >> axis & 1) == 0;
    }

    /** Returns whether this is a constant times a normal derivative, across an axis, of the field that hosts it and a block. */
    boolean isNormalCondition(Block host, int axis) {
        boolean own = variable == block.owner() && variable == host.owner();
        return isAcross(axis) && own && varying == SeparatedSpace.NO_AXIS && orders.total() == orders.along(axis);
    }

    /** Returns whether this does nothing along an axis but change to the test functions. */
    boolean isMassAlong(int axis) {
        return orders.along(axis) == 0 && varying != axis;
    }
}

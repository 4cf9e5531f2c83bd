package dev.lobatto.discrete.separated;

import dev.lobatto.expr.Orders;
import dev.lobatto.structure.Block;

/**
 * A number, times a function of at most one walled axis, times a derivative of a field, in the rows of a block.
 *
 * @param varying the axis of the function, or -1
 * @param samples the function on the series grid of its axis; {1} if there is none
 * @param matrices by axis; that of a periodic axis is not used
 * @param symbols for each plane of the field, what the periodic axis gives to each of its modes
 * @param turn what is added, modulo 2, to a plane of the field to give that of the rows
 */
record KroneckerTerm(
        Block block,
        int variable,
        Orders orders,
        double scale,
        int varying,
        double[] samples,
        TermMatrix[] matrices,
        double[][] symbols,
        int turn) {
    KroneckerTerm times(double factor) {
        return new KroneckerTerm(block, variable, orders, factor * scale, varying, samples, matrices, symbols, turn);
    }

    /** Returns whether this belongs to a condition across an axis. */
    boolean isAcross(int axis) {
        return (block.axes() >> axis & 1) == 0;
    }

    /** Returns whether this does nothing along an axis but change to the test functions. */
    boolean isMassAlong(int axis) {
        return orders.along(axis) == 0 && varying != axis;
    }
}

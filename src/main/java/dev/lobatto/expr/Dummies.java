package dev.lobatto.expr;

/**
 * The variables of integrals over a dummy. Each is a {@link Head.Coordinate} on an axis of its own beyond those of the
 * domain, runs from 0 to 1, and is closed by the {@link Head.Integral} of that axis. With the limits moved into the
 * integrand in this way, the chain rule passes under the integral sign.
 */
public final class Dummies {
    /** The most integrals that may stand inside each other. */
    public static final int DEEPEST = 3;

    /** One more than the last axis of a dummy. */
    public static final int END = Orders.AXES + 2 * DEEPEST;

    private Dummies() {}

    /** Returns the axis of the dummy at a depth; a graded one has an integrand that may be singular at 0. */
    public static int axis(int depth, boolean graded) {
        return Orders.AXES + 2 * depth + (graded ? 1 : 0);
    }

    /** Returns whether the integrand along the axis of a dummy may be singular at 0. */
    public static boolean isGraded(int axis) {
        return (axis - Orders.AXES) % 2 == 1;
    }

    /** Returns whether an expression varies with a dummy. */
    public static boolean areIn(Expr e) {
        return e.axes() >> Orders.AXES != 0;
    }

    /** Returns whether a node is an integral over a dummy. */
    public static boolean isIntegral(Expr node) {
        return node.head() instanceof Head.Integral integral && integral.axis() >= Orders.AXES;
    }
}

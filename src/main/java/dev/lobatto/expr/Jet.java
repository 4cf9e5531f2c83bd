package dev.lobatto.expr;

/**
 * A derivative of a real unknown, perhaps taken at fixed positions along some axes. The positions are the arguments of
 * its node, in the order of the axes.
 *
 * @param variable the position of the unknown
 * @param domain the set of axes that the unknown lives on, one bit each; empty for a number
 * @param timeOrder the order of the derivative in time
 * @param orders the orders of the derivative in space
 * @param pinned the set of axes along which the position is fixed
 * @param perturbation whether this is the argument of a linear operator and not the state
 */
public record Jet(int variable, int domain, int timeOrder, Orders orders, int pinned, boolean perturbation)
        implements Head {
    /** Returns the unknown itself. */
    public static Jet of(int variable, int domain) {
        return new Jet(variable, domain, 0, Orders.NONE, 0, false);
    }

    /** Returns the same derivative of another unknown, or at another order in time. */
    public Jet withVariable(int variable, int timeOrder) {
        return new Jet(variable, domain, timeOrder, orders, pinned, perturbation);
    }

    /** Returns another derivative in space. */
    public Jet withOrders(Orders orders) {
        return new Jet(variable, domain, timeOrder, orders, pinned, perturbation);
    }

    /** Returns the same derivative of the perturbation, or of the state. */
    public Jet withPerturbation(boolean perturbation) {
        return new Jet(variable, domain, timeOrder, orders, pinned, perturbation);
    }

    /** Returns the set of axes along which this varies. */
    public int freeAxes() {
        return domain & ~pinned;
    }

    /** Returns whether the position along an axis is fixed. */
    public boolean isPinned(int axis) {
        return (pinned >> axis & 1) != 0;
    }

    /** Returns which argument of the node holds the position along a pinned axis. */
    public int pinIndex(int axis) {
        return Integer.bitCount(pinned & ((1 << axis) - 1));
    }

    @Override
    public long code() {
        long small = (long) timeOrder << 7 | (long) domain << 4 | (long) pinned << 1 | (perturbation ? 1 : 0);
        return Head.code(8, (long) variable << 36 | (long) orders.packed() << 12 | small);
    }
}

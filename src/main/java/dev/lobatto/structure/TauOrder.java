package dev.lobatto.structure;

import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import java.util.Set;

/** Chooses the family in whose last members the residual of an equation lies; see {@code BandedAxis.tauOperator}. */
public final class TauOrder {
    private TauOrder() {}

    /**
     * Returns the order of that family along an axis. In a problem with time it is the order of the derivative under
     * the rate, which is 0 but for equations such as dt(lap(psi)). It stays the order of the test functions where there
     * is no time, and for an equation that shares its conditions with a constraint, as a velocity does with a pressure.
     */
    public static int of(Structure structure, Block block, int axis) {
        int order = block.testOrders().along(axis);
        Roles roles = structure.roles();
        // Advection grows in a family whose index at the inflow exceeds 1, and raising adds 1.
        int least = structure.model().traits(axis).largestWeightExponent() > 0 ? 1 : 2;
        if (order < least || block.condition() || structure.walled() != 1 << axis || !roles.evolves()) {
            return order;
        }
        boolean shared = structure.blocks().stream()
                .anyMatch(other -> !other.condition()
                        && other.dropped().along(axis) != other.testOrders().along(axis));
        Set<Jet> jets = block.row().jets();
        boolean constrained = !block.row().hasRate()
                || jets.stream().anyMatch(jet -> jet.orders().total() > 0 && !roles.isDifferential(jet.variable()));
        boolean plain = structure.model().coordinates().isPolar(axis)
                ? order == 2 && block.dropped().along(axis) == 1 && !diffuses(jets, axis)
                : block.dropped().along(axis) == order;
        boolean integral = structure.blocks().stream()
                .anyMatch(other -> other.condition()
                        && other.owner() == block.owner()
                        && other.expr().has(Expr.REDUCTION));
        if (integral || !plain || (shared && constrained)) {
            return order;
        }
        return block.row().highest(jet -> jet.timeOrder() > 0 ? jet.orders().along(axis) : 0);
    }

    /** Diffusion damps its modes in any family, and with a pole the highest one spreads a wall's error least. */
    private static boolean diffuses(Set<Jet> jets, int axis) {
        long fields = jets.stream()
                .filter(jet -> jet.timeOrder() > 0 || jet.orders().along(axis) == 2)
                .map(Jet::variable)
                .distinct()
                .count();
        return fields == 1 && jets.stream().allMatch(jet -> jet.timeOrder() <= 1);
    }
}

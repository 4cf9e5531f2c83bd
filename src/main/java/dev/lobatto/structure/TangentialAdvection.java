package dev.lobatto.structure;

import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.WallValue;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Finds the advection that does not reach the walls. In v*dy(u), with v = 0 on both walls, nothing enters; so that slope
 * asks for no condition, and an inviscid flow or a tracer takes none but the one on v.
 */
final class TangentialAdvection {
    private TangentialAdvection() {}

    /** Returns the derivatives in an equation, less the order of each such slope. */
    static Set<Jet> effectiveJets(Model model, Row equation, Set<Jet> written) {
        boolean channel = Integer.bitCount(model.axesWith(AxisTraits::couplesModes)) <= 1;
        Set<Jet> jets = new LinkedHashSet<>();
        for (Jet jet : written) {
            int axis = Integer.numberOfTrailingZeros(jet.orders().axes());
            boolean advected = channel
                    && equation.hasRate()
                    && jet.orders().total() == 1
                    && jet.timeOrder() + jet.pinned() == 0
                    && written.stream().allMatch(other -> other.orders().along(axis) <= 1)
                    && stopsAtTheWalls(model, equation, jet, axis);
            jets.add(advected ? jet.withOrders(Orders.NONE) : jet);
        }
        return jets;
    }

    private static boolean stopsAtTheWalls(Model model, Row equation, Jet slope, int axis) {
        Set<Integer> still = zeroOn(model, axis, -1);
        still.retainAll(zeroOn(model, axis, 1));
        if (still.isEmpty()) {
            return false;
        }
        Expr linear = Calculus.linearize(Calculus.expand(equation.expr()));
        return Rewriter.replaceJets(linear, (jet, node) -> {
                    if (jet.perturbation()) {
                        return jet.withPerturbation(false).equals(slope) ? Expr.ONE : Expr.ZERO;
                    }
                    return still.contains(jet.variable())
                                    && jet.pinned() + jet.orders().along(axis) == 0
                            ? Expr.ZERO
                            : node;
                })
                .isZero();
    }

    /** Returns the variables that a condition sets to zero on a wall. */
    private static Set<Integer> zeroOn(Model model, int axis, int side) {
        return model.conditions().stream()
                .flatMap(condition -> WallValue.of(model, condition.expr()).stream())
                .filter(given -> given.axis() == axis
                        && given.side() == side
                        && given.order() == 0
                        && given.value().isZero())
                .map(WallValue::variable)
                .collect(Collectors.toCollection(HashSet::new));
    }
}

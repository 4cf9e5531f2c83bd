package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.PointGrid;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Rewriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Keeps expressions such as u / r, which have a limit on the axis of a cylinder but no value there, away from r = 0. */
public final class OffAxis {
    private OffAxis() {}

    /** Returns the grids, without the node r = 0 if one of the expressions divides by zero there. */
    public static List<Grid> grids(Discretization on, List<Grid> grids, List<Expr> expressions) {
        List<Grid> moved = new ArrayList<>(grids);
        for (int axis = 0; axis < grids.size(); axis++) {
            int along = axis;
            if (on.structure().model().coordinates().isPolar(axis)
                    && expressions.stream().anyMatch(e -> hasPole(e, along))) {
                double[] nodes = grids.get(axis).nodes();
                moved.set(axis, new PointGrid(on.domain().axis(axis), Arrays.copyOfRange(nodes, 1, nodes.length)));
            }
        }
        return moved;
    }

    private static boolean hasPole(Expr e, int radius) {
        boolean[] found = {false};
        new Rewriter() {
            @Override
            protected Expr rewrite(Expr node) {
                for (int i = 0; node.isProduct() && i < node.arguments().size(); i++) {
                    found[0] |= node.weight(i) < 0
                            && Calculus.at(node.arguments().get(i), radius, Expr.ZERO)
                                    .isZero();
                }
                return node.variesAlong(radius) ? applyToArguments(node) : node;
            }
        }.apply(Calculus.expand(e));
        return found[0];
    }
}

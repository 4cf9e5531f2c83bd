package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.PointGrid;
import dev.lobatto.discrete.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.problem.model.Geometry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Keeps expressions such as u / r, which have a limit on the axis of a cylinder but no value there, away from r = 0. */
public final class OffAxis {
    private OffAxis() {}

    /** Returns the grids, without the node r = 0 if one of the expressions divides by zero there. */
    public static List<Grid> grids(Discretization on, List<Grid> grids, List<Expr> expressions) {
        Geometry geometry = Geometry.of(on.structure().model().problem());
        int radius = geometry.radius();
        if (radius < 0 || !geometry.isPolar(radius) || expressions.stream().noneMatch(e -> hasPole(e, radius))) {
            return grids;
        }
        List<Grid> moved = new ArrayList<>(grids);
        double[] nodes = grids.get(radius).nodes();
        moved.set(radius, new PointGrid(on.domain().axis(radius), Arrays.copyOfRange(nodes, 1, nodes.length)));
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

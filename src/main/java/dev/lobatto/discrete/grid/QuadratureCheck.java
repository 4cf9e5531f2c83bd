package dev.lobatto.discrete.grid;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Dummies;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.field.series.Domain;
import java.util.ArrayList;
import java.util.List;

/** Finds kernels that the rule of an integral over a dummy does not resolve, by trying a second rule on them. */
public final class QuadratureCheck {
    /** What the unknowns are set to, which leaves the kernel: a number that no formula is likely to single out. */
    private static final double ANY = 0.7313;

    private final int lanes;
    private final List<Source> sources = new ArrayList<>();

    /** By the usual rule, by the stricter one, and of the magnitude. */
    private final double[][] integrals = new double[3][];

    private QuadratureCheck(Discretization on, Expr integral) {
        lanes = on.lanes();
        List<Grid> grids = on.domain().grids(axis -> axis.productGrid(1));
        Expr magnitude = Expr.of(
                integral.head(), Expr.of(Function.ABS, integral.arguments().getFirst()));
        for (int which = 0; which < integrals.length; which++) {
            integrals[which] = new double[Domain.points(grids, integral.axes()) * lanes];
            Sources.Target target = new Sources.Target(integrals[which], 0, integral.axes());
            sources.add(new DummyIntegration(
                    on, grids, which == 2 ? magnitude : integral, target, GridProgram.FROZEN, which == 1));
        }
    }

    /** Returns a check for each integral over a dummy in an expression, but for those whose kernel holds another dummy. */
    public static List<QuadratureCheck> of(Discretization on, Expr expr) {
        List<QuadratureCheck> checks = new ArrayList<>();
        for (Expr node : Rewriter.nodes(expr, Expr.REDUCTION)) {
            if (Dummies.isIntegral(node) && !Dummies.areIn(node)) {
                Expr kernel = Rewriter.replace(
                        Calculus.expand(node),
                        Expr.UNKNOWN,
                        part -> part.head() instanceof Jet jet ? standIn(on, jet, part) : part);
                if (Dummies.isIntegral(kernel)) {
                    checks.add(new QuadratureCheck(on, kernel));
                }
            }
        }
        return checks;
    }

    /** Along an unbounded axis an integral may converge only because the unknown decays. */
    private static Expr standIn(Discretization on, Jet jet, Expr node) {
        Expr value = Expr.of(ANY);
        for (int axis : StridedArray.members(jet.pinned())) {
            Basis basis = on.domain().axis(axis).basis();
            if (AxisTraits.of(basis).isUnbounded()) {
                Expr distance = node.arguments().get(jet.pinIndex(axis)).minus(Expr.of(Ranges.inside(basis)));
                value = value.times(Expr.of(Function.SECH, distance.times(0.5 / basis.scale())));
            }
        }
        return value;
    }

    /** Returns for each lane how far the two rules differ, relative to the integral of the magnitude. */
    public double[] errors() {
        for (Source source : sources) {
            source.freeze();
            source.fill();
        }
        double[] errors = new double[lanes];
        double[] sizes = new double[lanes];
        for (int i = 0; i < integrals[0].length; i++) {
            errors[i % lanes] = Math.max(errors[i % lanes], Math.abs(integrals[0][i] - integrals[1][i]));
            sizes[i % lanes] = Math.max(sizes[i % lanes], integrals[2][i]);
        }
        for (int lane = 0; lane < lanes; lane++) {
            errors[lane] /= Math.max(sizes[lane], Double.MIN_NORMAL);
        }
        return errors;
    }
}

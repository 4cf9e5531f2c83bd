package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Dummies;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.problem.Solver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Expressions that are single numbers in each lane, with their integrals refined until they converge. Errors are shares
 * of the integral of the integrand's magnitude.
 */
public final class ConvergedNumbers {
    private final List<Expr> outputs;
    private final List<List<Expr>> reductions;
    private final GridProgram program;
    private final int lanes;

    /** For each integral that is not exact: the error that is left in each lane, then that of the usual rule. */
    private final Map<Expr, double[]> errors = new HashMap<>();

    /** Compiles the expressions. */
    public ConvergedNumbers(Discretization on, List<Expr> outputs) {
        this.outputs = outputs.stream().map(Calculus::expand).toList();
        reductions = this.outputs.stream()
                .map(output -> List.copyOf(Rewriter.nodes(output, Expr.REDUCTION)))
                .toList();
        lanes = on.lanes();
        Refinement refinement = holdsBetweenNodes(on) ? new Refinement(this, false, 0, false) : Refinement.FIXED;
        program = new GridProgram(on, on.domain().grids(Axis::grid), 0, this.outputs, GridProgram.FROZEN, refinement);
    }

    /** A solution whose jumps are made sharp is right at its nodes only; between them its series rings. */
    static boolean holdsBetweenNodes(Discretization on) {
        return on.structure().model().problem().solver().shocks() == Solver.Shocks.NONE;
    }

    /** Returns the outermost integrals along axes in an expression whose fixed rules may not be exact, but for those of rates. */
    public static List<Expr> inexactIntegrals(Discretization on, Expr e) {
        List<Expr> found = new ArrayList<>();
        for (Expr node : e.has(Expr.REDUCTION) ? Rewriter.nodes(Calculus.expand(e), Expr.REDUCTION) : Set.<Expr>of()) {
            if (node.head() instanceof Head.Integral(int axis) && !Dummies.isIntegral(node) && !node.has(Expr.RATE)) {
                AxisProfile profile = new AxisProfile(
                        node.arguments().getFirst(), axis, on.domain().axis(axis));
                if (found.removeAll(AxisProfile.nodes(profile.expression))
                        || !profile.isPolynomial()
                        || !profile.weights.isEmpty()) {
                    found.add(node);
                }
            }
        }
        return found;
    }

    /** Computes the numbers from the current arguments. */
    public void compute() {
        errors.clear();
        program.freeze();
    }

    /** Returns an output in a lane. */
    public double number(int index, int lane) {
        return program.number(index, lane);
    }

    /** Returns whether the rule of every integral was exact, so that none has an error. */
    public boolean areExact() {
        return errors.isEmpty();
    }

    /** Returns the largest error that is left in an integral of an output. */
    public double uncertainty(int index, int lane) {
        return largest(index, lane);
    }

    /** Returns the largest error that an integral of an output has under the fixed rule of an equation. */
    public double errorOfFixedRule(int index, int lane) {
        return largest(index, lanes + lane);
    }

    private double largest(int index, int place) {
        double largest = 0;
        if (!errors.isEmpty()) {
            for (Expr node : reductions.get(index)) {
                double[] noted = errors.get(node);
                largest = noted != null && noted[place] > largest ? noted[place] : largest;
            }
        }
        return largest;
    }

    void note(Expr integral, int lane, double left, double change) {
        double[] noted = errors.computeIfAbsent(integral, _ -> new double[2 * lanes]);
        noted[lane] = Math.max(noted[lane], left);
        noted[lanes + lane] = Math.max(noted[lanes + lane], left + change);
    }
}

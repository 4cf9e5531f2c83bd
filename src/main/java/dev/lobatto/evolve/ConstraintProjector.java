package dev.lobatto.evolve;

import dev.lobatto.discrete.Residual;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Moves a state onto the constraints that bind its differential variables alone.
 *
 * <p>Where dt(u) = v, a condition on u hides one on v. A step meets that one only to first order, by a multiple of the
 * polynomials that the equation of v does not see. The flaw never reaches u, but must be removed before v is judged or shown.
 */
final class ConstraintProjector {
    private final Discretization on;
    private final Rates rates;
    private final RateForm form;
    private final boolean hasHidden;

    /** Pairs of u and v, where dt(u) = v. */
    private final int[][] carriers;

    private final Residual plain;
    private final Residual carried;
    private final Residual hidden;
    private final double[] violation;
    private final double[] change;

    ConstraintProjector(SplitSystem system, RateForm form) {
        this.on = system.on();
        this.rates = system.rates();
        this.form = form;
        this.hasHidden = form.hasHidden();
        this.carriers = form.carriers().entrySet().stream()
                .map(pair -> new int[] {pair.getKey(), pair.getValue()})
                .toArray(int[][]::new);
        this.plain = new Residual(on, stated(false));
        // Without hidden constraints these two are never used.
        this.carried = hasHidden ? new Residual(on, stated(true)) : plain;
        this.hidden = hasHidden ? new Residual(on, form.hidden()) : plain;
        this.violation = on.layout().newVector();
        this.change = on.layout().newVector();
    }

    private List<Expr> stated(boolean withHidden) {
        return IntStream.range(0, form.stated().size())
                .mapToObj(block -> form.hidden().get(block).isZero() == withHidden
                        ? Expr.ZERO
                        : form.stated().get(block))
                .toList();
    }

    /** Takes in the current parameters. */
    void freeze() {
        plain.freeze();
        if (hasHidden) {
            carried.freeze();
            hidden.freeze();
        }
    }

    /** Enforces every such constraint. */
    void impose(double[] x, double[] time) {
        enforce(plain, x, time);
        if (hasHidden) {
            findChange(carried, x, time);
            for (int[] pair : carriers) {
                for (int i = 0; i < on.layout().length(pair[0]); i++) {
                    x[on.layout().offset(pair[0]) + i] -= change[on.layout().offset(pair[1]) + i];
                }
            }
            settle(x, time);
        }
    }

    /** Enforces the hidden constraints. */
    void settle(double[] x, double[] time) {
        enforce(hidden, x, time);
    }

    private void enforce(Residual constraints, double[] x, double[] time) {
        findChange(constraints, x, time);
        on.layout().addMultiple(-1, change, x);
    }

    private void findChange(Residual constraints, double[] x, double[] time) {
        on.arguments().time = time;
        constraints.evaluate(x, violation);
        rates.correction(violation, change);
    }
}

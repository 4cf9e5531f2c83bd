package dev.lobatto.discrete.pencil;

import dev.lobatto.discrete.space.Discretization;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A fast solver, under GMRES if it turns out not to be exact for the numbers that it was given. It has one lane. */
public final class FastOrIterativeFactors implements Factors {
    /** A solver that inverts the operators of its own form, and is near the inverse of others. */
    public interface Fast extends Factors {
        /** Returns whether the last factors are only near the inverse, and fit to precondition an iteration. */
        boolean needsIteration();
    }

    private final Discretization on;
    private final Pencil pencil;
    private final Fast fast;
    private final double tolerance;
    private @Nullable Factors iterative;
    private Factors current;

    /** Plans to solve with a pencil; the storage of the iteration is allocated only if it is needed. */
    public FastOrIterativeFactors(Discretization on, Pencil pencil, Fast fast, double tolerance) {
        this.on = on;
        this.pencil = pencil;
        this.fast = fast;
        this.tolerance = tolerance;
        this.current = fast;
    }

    @Override
    public void expectManySolves() {
        fast.expectManySolves();
    }

    @Override
    public void factor(double[] a, double[] b) {
        fast.factor(a, b);
        current = fast;
        if (fast.needsIteration()) {
            if (iterative == null) {
                iterative = new IterativeFactors(on, pencil, fast, tolerance);
            }
            iterative.factor(a, b);
            current = iterative;
        }
    }

    @Override
    public void solve(double[] rows, double[] x) {
        current.solve(rows, x);
    }

    @Override
    public void lagPressure(double[] state) {
        current.lagPressure(state);
    }

    @Override
    public boolean isAccurate() {
        return current.isAccurate();
    }

    @Override
    public Optional<Defect> defect(int lane) {
        return current.defect(lane);
    }
}

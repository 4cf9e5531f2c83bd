package dev.lobatto.discrete.separated;

import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.IterativeFactors;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Term;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A pencil on several walled axes that are not all plain intervals. It is solved directly where a fast solver proves exact,
 * and otherwise by GMRES with that solver as the preconditioner. It has one lane.
 */
final class SeparatedPencil implements Pencil {
    private final Discretization on;
    private final TensorOperators operators;
    private final boolean exact;

    SeparatedPencil(Discretization on, List<List<Term>> first, List<List<Term>> second, boolean exact) {
        this.on = on;
        this.operators = new TensorOperators(on, first, second);
        this.exact = exact;
    }

    @Override
    public void assemble() {
        operators.assemble();
    }

    @Override
    public void addFirst(double[] x, double[] y) {
        operators.addFirst(1, x, y);
    }

    @Override
    public void addSecond(double[] x, double[] y) {
        operators.addSecond(1, x, y);
    }

    @Override
    public Factors newFactors(double tolerance) {
        return exact ? new Checked(tolerance) : new Direct();
    }

    @Override
    public Factors newPreconditioner() {
        return new Direct();
    }

    @Override
    public String describe() {
        return "matrix diagonalization, with almost banded QR along " + operators.lineAxis() + " for each mode";
    }

    /** The fast solver alone. */
    private final class Direct implements Factors {
        final TensorOperators.Inverse inverse = operators.new Inverse();

        @Override
        public void factor(double[] a, double[] b) {
            inverse.factor(a[0], b[0]);
        }

        @Override
        public void solve(double[] rows, double[] x) {
            inverse.solve(rows, x);
        }

        @Override
        public Optional<Defect> defect(int lane) {
            if (!inverse.isFinite()) {
                return Optional.of(new Defect(Defect.Kind.NOT_FINITE, ""));
            }
            return inverse.isSingular() ? Optional.of(new Defect(Defect.Kind.SINGULAR, "")) : Optional.empty();
        }
    }

    /** The fast solver, under GMRES if it turns out not to be exact. */
    private final class Checked implements Factors {
        private final double tolerance;
        private final Direct direct = new Direct();
        private @Nullable Factors iterative;
        private Factors current = direct;

        Checked(double tolerance) {
            this.tolerance = tolerance;
        }

        @Override
        public void factor(double[] a, double[] b) {
            direct.factor(a, b);
            current = direct;
            if (direct.inverse.isFinite() && !direct.inverse.isExact()) {
                if (iterative == null) {
                    iterative = new IterativeFactors(on, SeparatedPencil.this, direct, tolerance);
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
        public Optional<Defect> defect(int lane) {
            return current.equals(direct) && direct.inverse.isExact() ? Optional.empty() : current.defect(lane);
        }
    }
}

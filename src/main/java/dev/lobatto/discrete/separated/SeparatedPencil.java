package dev.lobatto.discrete.separated;

import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.FastOrIterativeFactors;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Term;
import java.util.List;
import java.util.Optional;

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
        return exact ? new FastOrIterativeFactors(on, this, new Direct(true), tolerance) : new Direct(false);
    }

    @Override
    public Factors newPreconditioner() {
        return new Direct(false);
    }

    @Override
    public String describe() {
        return "matrix diagonalization, with almost banded QR along " + operators.lineAxis() + " for each mode";
    }

    /** The fast solver alone. */
    private final class Direct implements FastOrIterativeFactors.Fast {
        private final TensorOperators.Inverse inverse = operators.new Inverse();
        private final boolean checked;

        /** Plans the solver; one that is checked for exactness needs no test of singularity if it passes. */
        Direct(boolean checked) {
            this.checked = checked;
        }

        @Override
        public boolean needsIteration() {
            return inverse.isFinite() && !inverse.isExact();
        }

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
            if (checked && inverse.isExact()) {
                return Optional.empty();
            } else if (!inverse.isFinite()) {
                return Optional.of(new Defect(Defect.Kind.NOT_FINITE, ""));
            }
            return inverse.isSingular() ? Optional.of(new Defect(Defect.Kind.SINGULAR, "")) : Optional.empty();
        }
    }
}

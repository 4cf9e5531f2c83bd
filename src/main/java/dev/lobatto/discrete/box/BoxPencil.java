package dev.lobatto.discrete.box;

import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.FastOrIterativeFactors;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.pencil.PlacedTerm;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Solver;
import dev.lobatto.structure.Gauge;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * A pencil with constant coefficients on several walled axes. It is solved directly where it separates, and otherwise by
 * GMRES with the fast solver as the preconditioner. It has one lane.
 */
final class BoxPencil implements Pencil {
    /** An inner iteration must be much more accurate than the outer one, which takes it for linear. */
    private static final double INNER_TOLERANCE = 1e-2;

    /** The solve with an operator that is only near the true one needs no more than half the digits. */
    private static final double PRECONDITIONER_ACCURACY = 1e-8;

    private final Discretization on;
    private final Box box;
    private final List<PlacedTerm> terms;
    private final boolean exact;
    private final GridProgram numbers;
    private BoxTerm[][] first = {};
    private BoxTerm[][] second = {};

    BoxPencil(Discretization on, List<PlacedTerm> terms, boolean exact) {
        this.on = on;
        this.box = (Box) on.rows();
        this.terms = terms;
        this.exact = exact;
        numbers = GridProgram.ofNumbers(
                on, terms.stream().map(placed -> placed.term().coefficient()).toList(), GridProgram.FROZEN);
    }

    @Override
    public void assemble() {
        numbers.freeze();
        List<BoxTerm> all = withNumbers(index -> numbers.number(index, 0));
        List<BoxTerm> ofFirst = new ArrayList<>();
        List<BoxTerm> ofSecond = new ArrayList<>();
        for (int index = 0; index < terms.size(); index++) {
            (terms.get(index).second() ? ofSecond : ofFirst).add(all.get(index));
        }
        first = box.byBlock(ofFirst);
        second = box.byBlock(ofSecond);
    }

    @Override
    public void addFirst(double[] x, double[] y) {
        box.add(first, 1, x, y);
    }

    @Override
    public void addSecond(double[] x, double[] y) {
        box.add(second, 1, x, y);
        for (int i = 0; i < on.structure().gauges().size(); i++) {
            Gauge gauge = on.structure().gauges().get(i);
            y[box.rowsAt(gauge.equation())] += x[on.layout().offset(gauge.variable())];
        }
    }

    @Override
    public Factors newFactors(double tolerance) {
        return new FastOrIterativeFactors(on, this, new Direct(tolerance), tolerance);
    }

    @Override
    public Factors newPreconditioner() {
        return newFactors(exact ? Tolerances.FULL_ACCURACY : PRECONDITIONER_ACCURACY);
    }

    @Override
    public String describe() {
        boolean flow = on.structure().roles().hasMultiplierConstraint();
        String method = flow
                ? "a Stokes solver (Galerkin, pressure of two degrees fewer; matrix diagonalization and conjugate gradients)"
                : switch (method()) {
                    case QUASI_INVERSE -> "LU factors of the sparse quasi-inverse system";
                    case DIAGONALIZATION, TAU, GALERKIN -> "matrix diagonalization";
                    default -> "quasi-inverse matrix diagonalization";
                };
        // The numbers are not known yet; any that do not cancel show the form.
        boolean direct = !exact || BoxFactors.separates(box, withNumbers(index -> Math.sqrt(index + 2.0)));
        return direct ? method : "GMRES, preconditioned by " + method;
    }

    private Solver.Method method() {
        return on.structure().model().problem().solver().method();
    }

    private List<BoxTerm> withNumbers(IntToDoubleFunction number) {
        List<BoxTerm> all = new ArrayList<>();
        for (int index = 0; index < terms.size(); index++) {
            var jet = terms.get(index).term().jet();
            all.add(new BoxTerm(terms.get(index).block(), jet.variable(), jet.orders(), number.applyAsDouble(index)));
        }
        return all;
    }

    /** The fast solver. It needs an iteration where it is not exact, unless this pencil is itself a preconditioner. */
    private final class Direct implements FastOrIterativeFactors.Fast {
        private final BoxFactors factors;

        Direct(double tolerance) {
            factors = new BoxFactors(box, !exact, Math.max(Tolerances.ELIMINATION_NOISE, INNER_TOLERANCE * tolerance));
        }

        @Override
        public void factor(double[] a, double[] b) {
            factors.factor(
                    withNumbers(index -> (terms.get(index).second() ? b[0] : a[0]) * numbers.number(index, 0)), b[0]);
            checkMethod();
        }

        @Override
        public void solve(double[] rows, double[] x) {
            factors.solve(rows, x);
        }

        @Override
        public Optional<Defect> defect(int lane) {
            return factors.defect();
        }

        @Override
        public boolean isAccurate() {
            return exact && factors.isAccurate();
        }

        @Override
        public boolean needsIteration() {
            return exact && !factors.isExact() && factors.defect().isEmpty();
        }

        @Override
        public void lagPressure(double[] state) {
            if (exact && factors.isExact()) {
                factors.lagPressure(state);
            }
        }

        private void checkMethod() {
            boolean separates = exact && factors.isExact();
            String obstacle = switch (method()) {
                case QIMD, DIAGONALIZATION, QUASI_INVERSE ->
                    !separates
                            ? "needs an operator that separates: constant coefficients, second derivatives, and"
                                    + " conditions on one field and its normal derivative"
                            : method() == Solver.Method.QUASI_INVERSE && !factors.isHelmholtz()
                                    ? "solves Helmholtz equations, and coupled ones only if they leave no constant free"
                                    : "";
                default -> "";
            };
            if (!obstacle.isEmpty()) {
                String name = method().name().toLowerCase(Locale.ROOT).replace('_', '-');
                throw new InvalidInputException("solver.method", name + " " + obstacle + "; leave the method out");
            }
        }
    }
}

package dev.lobatto.evolve;

import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.Residual;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.LinearStage;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Stages whose implicit part is nonlinear, in one lane. The Jacobian is kept for as long as the iteration contracts fast. */
final class NewtonStages implements ImplicitPart {
    private static final int MOST_ITERATIONS = 30;
    private static final double TOLERANCE = 1e-13;
    private static final double STALLED = 1e-9;
    private static final double SLOW = 0.05;
    private static final double KRYLOV_TOLERANCE = 1e-6;
    private static final double[] ONE = {1};

    private final Discretization on;
    private final Residual residual;
    private final Pencil mass;
    private final Pencil jacobian;
    private final StageRows rightSide;
    private final int[] multipliers;
    private final double[] iterate;
    private final double[] rows;
    private final double[] step;
    private long version;
    private boolean assembled;
    private boolean lastFailed;

    NewtonStages(Discretization on, Splitting splitting) {
        this.on = on;
        List<Expr> implicit = splitting.implicitResidual();
        this.residual = new Residual(on, implicit);
        this.mass = LinearMethods.pencil(
                on, splitting.mass(), on.structure().map(row -> Expr.ZERO), Pencil.Matrices.BANDED);
        this.jacobian = LinearMethods.pencil(
                on, splitting.mass(), implicit.stream().map(Calculus::linearize).toList(), Pencil.Matrices.CONSTANT);
        this.rightSide = new StageRows(on, splitting, mass);
        this.multipliers = IntStream.range(0, on.structure().variables().size())
                .filter(splitting::isMultiplier)
                .toArray();
        this.iterate = on.layout().newVector();
        this.rows = on.layout().newVector();
        this.step = on.layout().newVector();
    }

    @Override
    public void freeze() {
        residual.freeze();
        mass.assemble();
        refresh();
    }

    @Override
    public void refresh() {
        assembled = false;
        lastFailed = false;
    }

    @Override
    public String describe() {
        return "nonlinear, so Newton's method in each stage, with " + jacobian.describe();
    }

    private void linearize() {
        on.arguments().state = iterate;
        jacobian.assemble();
        assembled = true;
        version++;
    }

    @Override
    public Solver newSolver() {
        return new Iteration();
    }

    private final class Iteration implements Solver {
        private final Factors factors = jacobian.newFactors(KRYLOV_TOLERANCE);
        private final double[] weight = new double[1];
        private long factored = -1;
        private boolean failed;

        @Override
        public void setWeight(double[] g) {
            factored = g[0] == weight[0] ? factored : -1;
            weight[0] = g[0];
        }

        @Override
        public Optional<Factors.Defect> defect(int lane) {
            return failed && assembled
                    ? factors.defect(lane)
                            .or(() -> Optional.of(new Factors.Defect(
                                    Factors.Defect.Kind.NOT_CONVERGED, " on the nonlinear terms of a stage")))
                    : Optional.empty();
        }

        @Override
        public Stage stage(LinearStage.Shape shape) {
            StageRows.Builder builder = rightSide.plan(shape, residual::evaluate);
            return new Stage(shape, 1) {
                @Override
                void solve(double[] time, double[] stiffTime, double[] x) {
                    on.arguments().time = stiffTime;
                    double[] target = builder.build(vectors, weights);
                    on.arguments().time = time;
                    System.arraycopy(vectors[shape.states() - 1], 0, iterate, 0, iterate.length);
                    failed = !converge(target);
                    lastFailed = failed;
                    System.arraycopy(iterate, 0, x, 0, x.length);
                    if (failed) {
                        Arrays.fill(x, Double.NaN);
                    }
                }
            };
        }

        /** A multiplier is known only to a rounding error over the time step, so it counts by what it does to the others. */
        private double relativeStep() {
            System.arraycopy(step, 0, rows, 0, rows.length);
            for (int variable : multipliers) {
                on.layout().clear(variable, rows);
            }
            return on.layout().relativeSize(rows, iterate, 0);
        }

        private boolean converge(double[] target) {
            double previous = Double.POSITIVE_INFINITY;
            boolean renew = !assembled || lastFailed;
            for (int count = 0; count < MOST_ITERATIONS; count++) {
                if (renew) {
                    linearize();
                }
                if (factored != version) {
                    factors.factor(ONE, weight);
                    factored = version;
                }
                residual.evaluate(iterate, rows);
                for (int i = 0; i < rows.length; i++) {
                    rows[i] = weight[0] * rows[i] - target[i];
                }
                mass.addFirst(iterate, rows);
                factors.solve(rows, step);
                double size = relativeStep();
                if (Double.isNaN(size) && (renew || count > 0)) {
                    return false;
                } else if (!renew && !(size < previous)) {
                    // An old Jacobian has led astray: this step is not taken.
                    if (previous <= STALLED) {
                        return true;
                    }
                    renew = true;
                    continue;
                }
                for (int i = 0; i < iterate.length; i++) {
                    iterate[i] -= step[i];
                }
                double contraction = count == 0 ? 1 : Math.min(1, size / previous);
                if (size * contraction <= TOLERANCE || (size <= STALLED && count > 0 && contraction > 0.5)) {
                    return true;
                }
                renew = count > 0 && contraction > SLOW;
                previous = size;
            }
            return false;
        }
    }
}

package dev.lobatto.evolve;

import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.Residual;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.LinearStage;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.linalg.newton.NewtonIteration;
import dev.lobatto.linalg.newton.NewtonOptions;
import dev.lobatto.linalg.newton.NonlinearSystem;
import dev.lobatto.numerics.Tolerances;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Stages whose implicit part is nonlinear, in one lane. The Jacobian is kept for as long as the iteration contracts fast. */
final class NewtonStages implements ImplicitPart {
    private static final int MOST_ITERATIONS = 30;

    /** Errors add up over the steps, so a stage may stall only at a tenth of what a steady state may. */
    private static final double STALLED = Tolerances.STALLED_CORRECTION / 10;

    /** The contraction above which a new Jacobian costs less than the chord steps that it saves. */
    private static final double SLOW_CONTRACTION = 0.05;

    /** An old Jacobian is further off than this, so a better solve would gain nothing. */
    private static final double KRYLOV_TOLERANCE = 1e-6;

    private static final double[] ONE = {1};

    private final Discretization on;
    private final Residual residual;
    private final Pencil mass;
    private final Pencil jacobian;
    private final StageRows rightSide;
    private final int[] measured;
    private final double[] iterate;
    private final double[] rows;
    private final UnknownScales scales;

    /** The least size against which each variable is measured, as of the last Jacobian. */
    private final double[] floors;

    private final NewtonIteration newton;
    private long version;
    private boolean assembled;
    private boolean failedSinceRefresh;

    NewtonStages(Discretization on, Splitting splitting) {
        this.on = on;
        List<Expr> implicit = splitting.implicitResidual();
        this.residual = new Residual(on, implicit);
        this.mass = LinearMethods.pencil(
                on, splitting.mass(), on.structure().map(row -> Expr.ZERO), Pencil.Matrices.BANDED);
        this.jacobian = LinearMethods.pencil(
                on, splitting.mass(), implicit.stream().map(Calculus::linearize).toList(), Pencil.Matrices.CONSTANT);
        this.rightSide = new StageRows(on, splitting, mass);
        this.measured = IntStream.range(0, on.structure().variables().size())
                .filter(variable -> !splitting.isMultiplier(variable))
                .toArray();
        this.iterate = on.layout().newVector();
        this.rows = on.layout().newVector();
        this.scales = new UnknownScales(on);
        this.floors = new double[on.structure().variables().size()];
        this.newton = new NewtonIteration(
                iterate.length,
                NewtonOptions.of(Tolerances.FULL_ACCURACY, MOST_ITERATIONS)
                        .withNoise(STALLED)
                        .reusingJacobianBelow(SLOW_CONTRACTION));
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
        failedSinceRefresh = false;
    }

    @Override
    public String describe() {
        return "nonlinear, so Newton's method in each stage, with " + jacobian.describe();
    }

    @Override
    public Solver newSolver() {
        return new Iteration();
    }

    private final class Iteration implements Solver, NonlinearSystem<RuntimeException> {
        private final Factors factors = jacobian.newFactors(KRYLOV_TOLERANCE);
        private final double[] weight = new double[1];
        private long factored = -1;
        private double[] target = {};
        private boolean failed;

        @Override
        public void setWeight(double[] g) {
            factored = g[0] == weight[0] ? factored : -1;
            weight[0] = g[0];
        }

        @Override
        public Optional<Factors.Defect> defect(int lane) {
            return failed && failedSinceRefresh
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
                    target = builder.build(vectors, weights);
                    on.arguments().time = time;
                    System.arraycopy(vectors[shape.states() - 1], 0, iterate, 0, iterate.length);
                    if (!assembled) {
                        linearize(iterate);
                    }
                    failed = !newton.solve(Iteration.this, iterate).isSolved();
                    assembled = !failed;
                    failedSinceRefresh |= failed;
                    System.arraycopy(iterate, 0, x, 0, x.length);
                    if (failed) {
                        Arrays.fill(x, Double.NaN);
                    }
                }
            };
        }

        @Override
        public double residual(double[] x) {
            residual.evaluate(x, rows);
            for (int i = 0; i < rows.length; i++) {
                rows[i] = weight[0] * rows[i] - target[i];
            }
            mass.addFirst(x, rows);
            return on.layout().largest(0, rows);
        }

        @Override
        public void linearize(double[] x) {
            on.arguments().state = x;
            jacobian.assemble();
            version++;
            scales.at(x).over(0, weight[0]);
            for (int variable : measured) {
                floors[variable] = scales.isAlone() ? 0 : UnknownScales.SMALL_SHARE * scales.scale(variable, 0);
            }
        }

        @Override
        public boolean solve(double[] x, double[] correction) {
            if (factored != version) {
                factors.factor(ONE, weight);
                factored = version;
            }
            factors.solve(rows, correction);
            return true;
        }

        /** A multiplier is known only to a rounding error over the time step, so it counts by what it does to the others. */
        @Override
        public double size(double[] correction, double[] x) {
            scales.at(x);
            double size = 0;
            for (int variable : measured) {
                double change = scales.largest(variable, 0, correction);
                double least =
                        Math.max(Math.max(floors[variable], UnknownScales.SMALL_SHARE * change), Double.MIN_NORMAL);
                size = Math.max(size, change / Math.max(least, scales.size(variable, 0)));
            }
            return size;
        }
    }
}

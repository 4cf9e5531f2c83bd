package dev.lobatto.branch.trace;

import dev.lobatto.branch.trace.BorderedSolver.Bordered;
import dev.lobatto.branch.trace.BorderedSolver.Goal;
import dev.lobatto.field.Complex;
import dev.lobatto.field.series.Decay;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.linalg.newton.NewtonIteration;
import dev.lobatto.linalg.newton.NewtonIteration.Verdict;
import dev.lobatto.linalg.newton.NewtonOptions;
import dev.lobatto.linalg.newton.NonlinearSystem;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Newton's method onto a branch: F(x, p) = 0 in a plane through the guess. Each continuous symmetry Z adds the condition
 * Z . dx = 0 and a speed c of drift, as in F + c A Z = 0, which must come out as zero.
 */
final class Corrector {
    private static final int MOST_STEPS = 10;
    private static final int MOST_DAMPED_STEPS = 80;
    private static final int EASY_STEPS = 12;
    private static final double SHORTEST_DAMPING = 1e-5;

    /** Folds are zeros of a component of the tangent, so it needs nearly the accuracy of the state. */
    private static final double TANGENT_ACCURACY = 1e-10;

    /** A speed of drift above this is far beyond the error of the solves, so it is real. */
    private static final double DRIFTING = 1e-6;

    /** The preconditioner is shifted by this part of the leading eigenvalues, or it would share their zeros. */
    private static final double SHIFT_SHARE = 0.1;

    /** The gain of a linear solve far from a solution, where the step is rough anyway. */
    private static final double FAR_SOLVE = 1e-6;

    /** The most gain that a linear solve needs: two such steps reach rounding. */
    private static final double NEAR_SOLVE = 1e-8;

    /** The unit of the state falls by no more than this in a step, in case the state passes through zero. */
    private static final double FASTEST_SHRINKING = 1e-3;

    /** The step of a one-sided difference, which balances its rounding against its truncation. */
    private static final double DIFFERENCE = 1e-8;

    private static final String DIVERGES = "Newton's method does not converge";
    private static final Complex ZERO = new Complex(0, 0);

    /** A correction, and the largest speed of drift in units of the leading rates. */
    private record Step(double[] change, double drift) {}

    private final Linearization at;
    private final BorderedSolver solver;
    private final Equations equations;
    private final double tolerance;
    private final int n;
    private final NewtonIteration newton;

    Corrector(Linearization at, BorderedSolver solver, double tolerance) {
        this.at = at;
        this.solver = solver;
        this.equations = at.equations();
        this.tolerance = tolerance;
        this.n = at.size();
        this.newton = new NewtonIteration(n + 1, NewtonOptions.of(tolerance, MOST_STEPS));
    }

    /** Returns the point of the branch in the plane normal to the tangent of a guess. */
    Point across(Point guess, Scales scales) throws StepFailure {
        return withTangent(new Point(converge(guess.z(), guess.tangent(), scales), guess.tangent()), scales);
    }

    double[] atParameter(double[] guess, Scales scales) throws StepFailure {
        return converge(guess, null, scales);
    }

    /** Returns a solution with its tangent, which points the way of the one that it has. */
    Point withTangent(Point point, Scales scales) throws StepFailure {
        double[] guess = scales.unit(point.tangent());
        at.moveTo(point.z(), scales);
        double[] rows = new double[n];
        at.shifted(0, Arrays.copyOf(guess, n), rows);
        double[] slope = parameterDerivative(point.z(), scales);
        Vectors.addMultiple(n, guess[n], slope, rows);
        Goal goal = Goal.of(0, TANGENT_ACCURACY * scales.state());
        double[] change = step(rows, slope, guess, List.of(), scales, goal).change;
        return new Point(point.z(), scales.unit(Vectors.plus(guess, -1, change)));
    }

    /** Returns the null vector (w, 1) of [B, dF/dp] at a branch point, with w orthogonal to the kernel of B. */
    double[] alongParameter(double[] z, List<double[]> kernel, Scales scales) throws StepFailure {
        at.moveTo(z, scales);
        double[] rows = Vectors.times(-scales.parameter(), parameterDerivative(z, scales));
        double[] direction = step(rows, rows, null, kernel, scales, Goal.of(NEAR_SOLVE, 0)).change;
        direction[n] = scales.parameter();
        return direction;
    }

    /** Returns about how far a place is from solving the equations, also where they are singular. */
    double miss(double[] z, Scales scales) {
        double[] error = new double[n];
        at.moveTo(z, scales);
        at.inverse(scales.rate()).apply(rowsAt(z), error);
        return Vectors.norm(error) / scales.state() / scales.magnitude(z);
    }

    /**
     * Returns the solution at the parameter of a guess that may be far from it. Each step is halved until the next
     * correction is smaller; if that leads nowhere, full steps are tried, and then the guess is left to evolve for a while.
     */
    double[] fromAfar(double[] guess, Scales scales, Runnable heartbeat) throws StepFailure {
        try {
            return approach(guess, scales, true, heartbeat);
        } catch (StepFailure damped) {
            try {
                return approach(guess, scales, false, heartbeat);
            } catch (StepFailure full) {
                try {
                    return approach(relaxed(guess, scales, heartbeat), scales, true, heartbeat);
                } catch (StepFailure late) {
                    throw damped;
                }
            }
        }
    }

    /**
     * Takes linearised implicit Euler steps, which are regular where the Jacobian is not. They lengthen for as long as the
     * linearisation holds over them, and so turn into Newton's.
     */
    private double[] relaxed(double[] guess, Scales scales, Runnable heartbeat) throws StepFailure {
        double[] z = guess;
        double rate = 100 * scales.rate();
        Goal goal = Goal.of(BorderedSolver.USEFUL_GAIN, 0);
        for (int count = 0, hits = 0; count < MOST_DAMPED_STEPS && hits < EASY_STEPS; count++) {
            heartbeat.run();
            at.moveTo(z, scales);
            Bordered euler = new Bordered(new Complex(rate, 0), List.of(), List.of(), rate);
            double[] change = solver.solve(euler, rowsAt(z), goal);
            double[] next = Vectors.plus(z, -1, change);
            double[] defect = Vectors.plus(rowsAt(next), -rate, at.mass(change));
            double error = Double.isFinite(Vectors.norm(defect))
                    ? Vectors.norm(solver.solve(euler, defect, goal)) / Vectors.norm(change)
                    : Double.POSITIVE_INFINITY;
            z = error < 1 ? next : z;
            hits = error < 0.01 ? hits + 1 : 0;
            rate *= error < 0.2 ? 0.3 : error < 1 ? 1 : 4;
        }
        return z;
    }

    private double[] approach(double[] guess, Scales scales, boolean damped, Runnable heartbeat) throws StepFailure {
        double[] z = guess.clone();
        Approach system = new Approach(guess, scales, heartbeat);
        NewtonOptions full = NewtonOptions.of(Tolerances.STALLED_CORRECTION, MOST_DAMPED_STEPS);
        return switch (new NewtonIteration(n + 1, damped ? full.damped(SHORTEST_DAMPING) : full).solve(system, z)) {
            case CONVERGED, STALLED -> converge(z, null, system.scales);
            case UNFINISHED ->
                throw StepFailure.recoverable("Newton's method is still moving after " + MOST_DAMPED_STEPS + " steps");
            case DIVERGED, BROKE_DOWN ->
                throw StepFailure.recoverable("no step, however short, brings Newton's method nearer");
        };
    }

    /** The equations at a fixed parameter, far from their solution, where the unit of the state follows its size. */
    private final class Approach implements NonlinearSystem<StepFailure> {
        private final double guessSize;
        private final Runnable heartbeat;
        private Scales scales;
        private double[] rows = {};
        private double accuracy;

        Approach(double[] guess, Scales scales, Runnable heartbeat) {
            this.guessSize = Point.stateNorm(guess);
            this.heartbeat = heartbeat;
            this.scales = scales.withState(Math.max(guessSize, Double.MIN_NORMAL));
        }

        @Override
        public double residual(double[] z) {
            rows = rowsAt(z);
            accuracy = BorderedSolver.USEFUL_GAIN;
            return Vectors.norm(rows);
        }

        @Override
        public void linearize(double[] z) {
            heartbeat.run();
            double least = Math.max(FASTEST_SHRINKING * scales.state(), Double.MIN_NORMAL);
            scales = scales.withState(Math.max(Point.stateNorm(z), least));
            at.moveTo(z, scales);
            accuracy = FAR_SOLVE;
        }

        @Override
        public boolean solve(double[] z, double[] correction) throws StepFailure {
            System.arraycopy(
                    step(rows, rows, null, List.of(), scales, Goal.of(accuracy, 0)).change, 0, correction, 0, n + 1);
            return true;
        }

        @Override
        public double size(double[] correction, double[] z) {
            return norm(correction) / scales.state();
        }

        @Override
        public double norm(double[] correction) {
            return Vectors.norm(correction);
        }

        /** No relative test finds a solution that is zero, so a state that has all but vanished is tried as zero. */
        @Override
        public void moved(double[] z, double[] correction) {
            double vanished =
                    Math.max(Tolerances.ELIMINATION_NOISE * guessSize, Tolerances.STALLED_CORRECTION * scales.state());
            if (Point.stateNorm(z) < vanished && Vectors.norm(rowsAt(Point.place(new double[n], z[n]))) == 0) {
                Arrays.fill(z, 0, n, 0);
                Arrays.fill(rows, 0);
            }
        }
    }

    private double[] converge(double[] guess, double @Nullable [] normal, Scales scales) throws StepFailure {
        double[] z = guess.clone();
        Correction system = new Correction(normal, scales, scales.magnitude(z));
        Verdict verdict = newton.solve(system, z);
        if (!verdict.isSolved()) {
            throw StepFailure.recoverable(verdict == Verdict.BROKE_DOWN ? "the equations are not finite" : DIVERGES);
        } else if (system.drift > DRIFTING * system.unit) {
            throw StepFailure.fatal("its solutions travel or rotate, and so are not steady; to follow them, add"
                    + " their speed as a scalar with a condition that fixes their position");
        }
        return z;
    }

    /** The equations near a branch, in the plane with a normal or else at a fixed parameter. */
    private final class Correction implements NonlinearSystem<StepFailure> {
        private final double @Nullable [] normal;
        private final Scales scales;
        private final double magnitude;
        private final double unit;
        private double[] rows = {};
        private double drift;
        private double earlier;

        Correction(double @Nullable [] normal, Scales scales, double magnitude) {
            this.normal = normal;
            this.scales = scales;
            this.magnitude = magnitude;
            this.unit = scales.state() * magnitude;
        }

        @Override
        public double residual(double[] z) {
            rows = rowsAt(z);
            drift = 0;
            return Vectors.norm(rows);
        }

        @Override
        public void linearize(double[] z) {
            at.moveTo(z, scales);
        }

        @Override
        public boolean solve(double[] z, double[] correction) throws StepFailure {
            Goal goal = new Goal(
                    length -> Math.clamp(length / unit, NEAR_SOLVE, BorderedSolver.USEFUL_GAIN), tolerance * unit);
            Step step =
                    step(rows, normal == null ? rows : parameterDerivative(z, scales), normal, List.of(), scales, goal);
            System.arraycopy(step.change, 0, correction, 0, n + 1);
            drift = step.drift;
            return true;
        }

        /** A shorter step is cheaper than a long search, so from the third on each correction must be smaller. */
        @Override
        public double size(double[] correction, double[] z) throws StepFailure {
            double size = scales.norm(correction) / magnitude;
            if (size > 1 || (newton.steps() > 2 && size > Math.max(earlier, Tolerances.STALLED_CORRECTION))) {
                throw StepFailure.recoverable(DIVERGES);
            }
            earlier = size;
            return size;
        }
    }

    /** Solves for a change that is orthogonal to the normal, or else leaves the parameter alone. */
    private Step step(
            double[] rhs, double[] slope, double @Nullable [] normal, List<double[]> kernel, Scales scales, Goal goal)
            throws StepFailure {
        List<double[]> columns = new ArrayList<>();
        List<double[]> rows = new ArrayList<>();
        double ratio = scales.state() / scales.parameter();
        if (normal != null) {
            double[] row = scales.weighted(normal);
            row[n] *= ratio;
            columns.add(Vectors.times(1 / ratio, slope));
            rows.add(Vectors.unit(row));
        }
        for (double[] direction :
                Stream.concat(at.symmetries().stream(), kernel.stream()).toList()) {
            columns.add(Vectors.times(scales.rate(), at.mass(equations.drift(direction))));
            rows.add(direction);
        }
        double[] solution = solver.solve(new Bordered(ZERO, columns, rows, SHIFT_SHARE * scales.rate()), rhs, goal);
        double[] change = Arrays.copyOf(solution, n + 1);
        change[n] = normal == null ? 0 : solution[n] / ratio;
        return new Step(change, Decay.largest(solution, normal == null ? n : n + 1));
    }

    private double[] rowsAt(double[] z) {
        double[] rows = new double[n];
        equations.residual(z, rows);
        return rows;
    }

    /** Where the derivative is infinite, as that of sqrt(p) is at 0, a difference on the side that exists stands in. */
    private double[] parameterDerivative(double[] z, Scales scales) {
        double[] rows = new double[n];
        equations.parameterDerivative(z, rows);
        for (int side = 1; side >= -1 && !Double.isFinite(Vectors.norm(rows)); side -= 2) {
            double[] moved = z.clone();
            moved[n] += side * DIFFERENCE * scales.parameter();
            rows = Vectors.times(1 / (moved[n] - z[n]), Vectors.plus(rowsAt(moved), -1, rowsAt(z)));
        }
        return rows;
    }
}

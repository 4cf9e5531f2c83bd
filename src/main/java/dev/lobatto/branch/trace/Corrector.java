package dev.lobatto.branch.trace;

import dev.lobatto.branch.trace.BorderedSolver.Bordered;
import dev.lobatto.branch.trace.BorderedSolver.Goal;
import dev.lobatto.field.Complex;
import dev.lobatto.field.series.Decay;
import dev.lobatto.linalg.krylov.Vectors;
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

    /** A correction below this that has stopped shrinking is taken for rounding. */
    private static final double STALLED = 1e-8;

    private static final double TANGENT_ACCURACY = 1e-10;
    private static final double DRIFTING = 1e-6;

    /** The preconditioner is shifted by this part of the leading eigenvalues, or it would share their zeros. */
    private static final double SHIFT_SHARE = 0.1;

    private static final Complex ZERO = new Complex(0, 0);

    /** A correction, and the largest speed of drift in units of the leading rates. */
    private record Step(double[] change, double drift) {}

    private final Linearization at;
    private final BorderedSolver solver;
    private final Equations equations;
    private final double tolerance;
    private final int n;

    Corrector(Linearization at, BorderedSolver solver, double tolerance) {
        this.at = at;
        this.solver = solver;
        this.equations = at.equations();
        this.tolerance = tolerance;
        this.n = at.size();
    }

    /** Returns the point of the branch in the plane normal to the tangent of a guess. */
    Point across(Point guess, Scales scales) throws StepFailure {
        return withTangent(new Point(converge(guess.z(), guess.tangent(), scales), guess.tangent()), scales);
    }

    /** Returns the solution at the parameter of a guess. */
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
        double[] change = solve(rows, slope, guess, List.of(), scales, goal).change;
        return new Point(point.z(), scales.unit(Span.plus(guess, -1, change)));
    }

    /** Returns the null vector (w, 1) of [B, dF/dp] at a branch point, with w orthogonal to the kernel of B. */
    double[] alongParameter(double[] z, List<double[]> kernel, Scales scales) throws StepFailure {
        at.moveTo(z, scales);
        double[] rows = Span.times(-scales.parameter(), parameterDerivative(z, scales));
        double[] direction = solve(rows, rows, null, kernel, scales, Goal.of(1e-8, 0)).change;
        direction[n] = scales.parameter();
        return direction;
    }

    /** Returns about how far a place is from solving the equations, also where they are singular. */
    double miss(double[] z, Scales scales) {
        double[] error = new double[n];
        at.moveTo(z, scales);
        at.inverse(scales.rate()).apply(residual(z), error);
        return Span.norm(error) / scales.state() / scales.magnitude(z);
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
        Goal goal = Goal.of(1e-3, 0);
        for (int count = 0, hits = 0; count < MOST_DAMPED_STEPS && hits < EASY_STEPS; count++) {
            heartbeat.run();
            at.moveTo(z, scales);
            Bordered euler = new Bordered(new Complex(rate, 0), List.of(), List.of(), rate);
            double[] change = solver.solve(euler, residual(z), goal);
            double[] next = Span.plus(z, -1, change);
            double[] defect = Span.plus(residual(next), -rate, at.mass(change));
            double error = Double.isFinite(Span.norm(defect))
                    ? Span.norm(solver.solve(euler, defect, goal)) / Span.norm(change)
                    : Double.POSITIVE_INFINITY;
            z = error < 1 ? next : z;
            hits = error < 0.01 ? hits + 1 : 0;
            rate *= error < 0.2 ? 0.3 : error < 1 ? 1 : 4;
        }
        return z;
    }

    private double[] approach(double[] guess, Scales scales, boolean damped, Runnable heartbeat) throws StepFailure {
        double[] z = guess;
        double size = Span.stateNorm(guess);
        Goal goal = Goal.of(1e-6, 0);
        for (int count = 0; count < MOST_DAMPED_STEPS; count++) {
            heartbeat.run();
            size = Math.max(Span.stateNorm(z), Math.max(1e-3 * size, Double.MIN_NORMAL));
            Scales now = scales.withState(size);
            at.moveTo(z, now);
            double[] rows = residual(z);
            double[] change = solve(rows, rows, null, List.of(), now, goal).change;
            if (Span.norm(change) <= STALLED * size) {
                return Span.norm(change) == 0 && count == 0 ? z : converge(z, null, now);
            }
            double length = 1;
            while (damped && !isNearer(Span.plus(z, -length, change), (1 - length / 4) * Span.norm(change), now)) {
                length /= 2;
                if (length < SHORTEST_DAMPING) {
                    throw StepFailure.recoverable("no step, however short, brings Newton's method nearer");
                }
            }
            z = Span.plus(z, -length, change);
            if (Span.stateNorm(z) < 1e-14 * Span.stateNorm(guess) && Span.norm(residual(zeroState(z))) == 0) {
                return zeroState(z);
            }
        }
        throw StepFailure.recoverable("Newton's method is still moving after " + MOST_DAMPED_STEPS + " steps");
    }

    private double[] zeroState(double[] z) {
        return Span.append(new double[n], z[n]);
    }

    private boolean isNearer(double[] z, double limit, Scales scales) throws StepFailure {
        double[] rows = residual(z);
        return Double.isFinite(Span.norm(rows))
                && Span.norm(solve(rows, rows, null, List.of(), scales, Goal.of(1e-3, 0)).change) <= limit;
    }

    private double[] converge(double[] guess, double @Nullable [] normal, Scales scales) throws StepFailure {
        double[] z = guess;
        double magnitude = scales.magnitude(z);
        double unit = scales.state() * magnitude;
        Goal goal = new Goal(length -> Math.clamp(length / unit, 1e-8, 1e-3), tolerance * unit);
        double earlier = Double.POSITIVE_INFINITY;
        for (int count = 0; count < MOST_STEPS; count++) {
            double[] rows = residual(z);
            if (!Double.isFinite(Span.norm(rows))) {
                throw StepFailure.recoverable("the equations are not finite");
            }
            at.moveTo(z, scales);
            double[] slope = normal == null ? rows : parameterDerivative(z, scales);
            Step step = solve(rows, slope, normal, List.of(), scales, goal);
            double size = scales.norm(step.change) / magnitude;
            boolean stalled = size <= STALLED && size > earlier / 2;
            z = stalled ? z : Span.plus(z, -1, step.change);
            if (stalled || size <= tolerance) {
                if (step.drift > DRIFTING * unit) {
                    throw StepFailure.fatal("its solutions travel or rotate, and so are not steady; to follow them, add"
                            + " their speed as a scalar with a condition that fixes their position");
                }
                return z;
            } else if (size > 1 || (count > 1 && size > earlier)) {
                break;
            }
            earlier = size;
        }
        throw StepFailure.recoverable("Newton's method does not converge");
    }

    /** Solves for a change that is orthogonal to the normal, or else leaves the parameter alone. */
    private Step solve(
            double[] rhs, double[] slope, double @Nullable [] normal, List<double[]> kernel, Scales scales, Goal goal)
            throws StepFailure {
        List<double[]> columns = new ArrayList<>();
        List<double[]> rows = new ArrayList<>();
        double ratio = scales.state() / scales.parameter();
        if (normal != null) {
            double[] row = scales.weighted(normal);
            row[n] *= ratio;
            columns.add(Span.times(1 / ratio, slope));
            rows.add(Span.times(1 / Span.norm(row), row));
        }
        for (double[] direction :
                Stream.concat(at.symmetries().stream(), kernel.stream()).toList()) {
            columns.add(Span.times(scales.rate(), at.mass(equations.drift(direction))));
            rows.add(direction);
        }
        double[] solution = solver.solve(new Bordered(ZERO, columns, rows, SHIFT_SHARE * scales.rate()), rhs, goal);
        double[] change = Arrays.copyOf(solution, n + 1);
        change[n] = normal == null ? 0 : solution[n] / ratio;
        return new Step(change, Decay.largest(solution, normal == null ? n : n + 1));
    }

    private double[] residual(double[] z) {
        double[] rows = new double[n];
        equations.residual(z, rows);
        return rows;
    }

    /** Where the derivative is infinite, as that of sqrt(p) is at 0, a difference on the side that exists stands in. */
    private double[] parameterDerivative(double[] z, Scales scales) {
        double[] rows = new double[n];
        equations.parameterDerivative(z, rows);
        for (int side = 1; side >= -1 && !Double.isFinite(Span.norm(rows)); side -= 2) {
            double[] moved = z.clone();
            moved[n] += side * 1e-8 * scales.parameter();
            rows = Span.times(1 / (moved[n] - z[n]), Span.plus(residual(moved), -1, residual(z)));
        }
        return rows;
    }
}

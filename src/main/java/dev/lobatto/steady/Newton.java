package dev.lobatto.steady;

import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.Residual;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.field.series.Decay;
import dev.lobatto.job.Numbers;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Solves F(x) = 0. A linear system is solved once and refined. A nonlinear one takes Newton steps, each halved until the
 * next correction, found with the same Jacobian, is smaller (Deuflhard's natural monotonicity test). Corrections are
 * measured rather than residuals, so the scale of the rows does not matter.
 */
final class Newton {
    private static final int MOST_STEPS = 60;
    private static final int MOST_REFINEMENTS = 10;
    private static final double SHORTEST_STEP = 1e-5;
    private static final double TIMID_STEP = 0.6;
    private static final double UNDAMPED = 1e-300;

    /** In a box a few more Newton steps cost less than solving each one accurately. */
    private static final double INEXACT = 1e-4;

    private static final double DEFAULT_TOLERANCE = 1e-13;

    /** A correction below this that has stopped shrinking is taken for rounding. */
    private static final double STALLED = 1e-8;

    /** One below this is accepted, with a warning, where no step helps and the residual has all but vanished. */
    private static final double ROUGH = 1e-2;

    private static final double HOPELESS = 1e-5;
    private static final double[] ZERO = {0};
    private static final double[] ONE = {1};

    private final Discretization on;
    private final Residual residual;
    private final Pencil jacobian;
    private final Factors factors;
    private final MirrorParts mirrors;
    private final boolean linear;
    private final double tolerance;
    private double[] rows = {};
    private double[] step = {};
    private double[] trial = {};
    private double[] nextStep = {};
    private final List<String> history = new ArrayList<>();
    private int steps;
    private double floor;
    private double accuracy;
    private double forcing;
    private boolean brokeDown;

    Newton(Discretization on) {
        this.on = on;
        this.mirrors = new MirrorParts(on);
        List<Expr> linearized = on.structure().map(Calculus::linearize);
        this.linear = linearized.stream().noneMatch(row -> row.has(Expr.STATE));
        this.tolerance = on.structure().model().problem().solver().tolerance().orElse(DEFAULT_TOLERANCE);
        this.residual = new Residual(on, on.structure().map(row -> row));
        this.jacobian =
                LinearMethods.pencil(on, on.structure().map(row -> Expr.ZERO), linearized, Pencil.Matrices.CONSTANT);
        this.factors = jacobian.newFactors(linear ? 1e-13 : hasDearSteps() ? INEXACT : 1e-10);
    }

    private boolean hasDearSteps() {
        return LinearMethods.choose(on.structure()).cost(on.structure()).constantCoefficients();
    }

    String describe() {
        return "steady: " + (linear ? "linear, with iterative refinement" : "damped Newton with a symbolic Jacobian")
                + "\nlinear solver: " + jacobian.describe() + "\nresidual on the grid: " + residual.describe();
    }

    boolean isLinear() {
        return linear;
    }

    /** Returns the Newton steps of the last solve. */
    int steps() {
        return steps;
    }

    /** Returns the relative size of the last correction, which estimates the error of the solve. */
    double accuracy() {
        return accuracy;
    }

    /** Returns whether the equations were not finite at the last guess, or their Jacobian singular. */
    boolean brokeDownAtTheGuess() {
        return brokeDown;
    }

    /** Returns the largest row at the guess. */
    double forcing() {
        return forcing;
    }

    /** Replaces a guess by the solution, at the current parameters. */
    void solve(double[] x, Runnable heartbeat) {
        residual.freeze();
        // The vectors exist only while they are used, so that they share their memory with the forcing and the results.
        rows = new double[x.length];
        step = new double[x.length];
        try {
            solveFrozen(x, heartbeat);
        } finally {
            rows = new double[0];
            step = rows;
            trial = rows;
            nextStep = rows;
        }
    }

    private void solveFrozen(double[] x, Runnable heartbeat) {
        history.clear();
        steps = 0;
        floor = 1e-6 * Decay.largest(x, 0);
        forcing = evaluate(x);
        brokeDown = !Double.isFinite(forcing);
        if (brokeDown) {
            throw new InvalidInputException(
                    linear ? "equations" : "initial",
                    linear
                            ? "a coefficient or the forcing is not finite somewhere on the grid"
                            : "the equations are not finite at the initial guess; give a guess under [initial] at which they are");
        }
        if (linear) {
            solveLinear(x);
            return;
        }
        trial = new double[x.length];
        nextStep = new double[x.length];
        double[] guess = x.clone();
        boolean box = hasDearSteps();
        // In a box each step is dear, and one that must be cut short is better spent on the homotopy.
        if (box && (iterate(x, TIMID_STEP, heartbeat).isEmpty() || byHomotopy(guess, x, heartbeat))) {
            return;
        }
        history.clear();
        System.arraycopy(guess, 0, x, 0, x.length);
        Optional<String> failure = iterate(x, SHORTEST_STEP, heartbeat);
        if (failure.isPresent()) {
            String message = "Newton's method did not converge: " + failure.get() + ". There may be no solution, or the"
                    + " guess under [initial] may be too far from one. Residuals: " + String.join(", ", history);
            // Full steps sometimes cross a ridge at which damping stalls.
            System.arraycopy(guess, 0, x, 0, x.length);
            if (box || (iterate(x, UNDAMPED, heartbeat).isPresent() && !byHomotopy(guess, x, heartbeat))) {
                throw new SolveFailedException(message);
            }
        }
    }

    private boolean byHomotopy(double[] guess, double[] x, Runnable heartbeat) {
        System.arraycopy(guess, 0, x, 0, x.length);
        Homotopy homotopy = new Homotopy(
                residual,
                factors,
                state -> {
                    heartbeat.run();
                    return factorAt(state).isEmpty();
                },
                x.length);
        boolean near = homotopy.follow(x);
        steps += homotopy.steps();
        return near && iterate(x, SHORTEST_STEP, heartbeat).isEmpty();
    }

    private double evaluate(double[] x) {
        residual.evaluate(x, rows);
        return Decay.largest(rows, 0);
    }

    private Optional<Factors.Defect> factorAt(double[] x) {
        on.arguments().state = x;
        jacobian.assemble();
        factors.factor(ZERO, ONE);
        return factors.defect(0);
    }

    private void solveLinear(double[] x) {
        factorAt(x).ifPresent(Newton::refuse);
        steps = 1;
        accuracy = Double.POSITIVE_INFINITY;
        for (int pass = 0; pass < MOST_REFINEMENTS; pass++) {
            factors.solve(rows, step);
            if (pass == 0) {
                factors.defect(0).ifPresent(Newton::refuse);
            }
            double size = on.layout().relativeSize(step, x, floor);
            if (pass > 1 && !(size < accuracy / 2)) {
                break;
            }
            move(x, 1, step, x);
            accuracy = size;
            if (size <= tolerance) {
                break;
            }
            evaluate(x);
        }
        if (!(accuracy < HOPELESS)) {
            refuse(new Factors.Defect(Factors.Defect.Kind.SINGULAR, " to working precision"));
        }
    }

    private static void refuse(Factors.Defect defect) {
        throw switch (defect.kind()) {
            case DEPENDENT_CONDITIONS -> new InvalidInputException("conditions", defect.explain());
            case NOT_FINITE -> new InvalidInputException("equations", defect.explain());
            case NOT_CONVERGED -> new SolveFailedException(defect.explain());
            case SINGULAR ->
                new SolveFailedException(defect.explain() + ", so there is no solution or no unique one; the problem is"
                        + " resonant, or its conditions leave something free");
        };
    }

    /** Returns why the iteration failed, or nothing if it converged; it gives up on a step below {@code shortest}. */
    private Optional<String> iterate(double[] x, double shortest, Runnable heartbeat) {
        boolean damped = shortest != UNDAMPED;
        double length = 1;
        double largest = evaluate(x);
        for (int count = 0; count < (damped ? MOST_STEPS : MOST_STEPS / 2); count++) {
            heartbeat.run();
            history.add(Numbers.rough(largest));
            Optional<Factors.Defect> defect = factorAt(x);
            if (largest == 0) {
                accuracy = 0;
                return Optional.empty();
            }
            steps++;
            findStep(x, step);
            defect = defect.or(() -> factors.defect(0));
            brokeDown |= steps == 1 && defect.isPresent();
            accuracy = on.layout().relativeSize(step, x, floor);
            String singular = defect.map(found -> "at step " + steps + " " + found.explain())
                    .orElse("the steps are not finite");
            // With a singular Jacobian a small step proves nothing.
            boolean trusted = defect.isEmpty() || largest <= 1e-10 * Math.max(forcing, Decay.largest(x, 0));
            if (Double.isNaN(accuracy) || (!trusted && accuracy <= STALLED)) {
                return Optional.of(singular);
            } else if (accuracy <= tolerance) {
                move(x, 1, step, x);
                return Optional.empty();
            }
            double size = norm(step);
            double before = largest;
            for (length = Math.min(1, 4 * length); ; length /= 2) {
                move(x, length, step, trial);
                largest = evaluate(trial);
                findStep(trial, nextStep);
                if (norm(nextStep) <= (1 - length / 4) * size || (!damped && accuracy > STALLED)) {
                    break;
                } else if (accuracy <= STALLED) {
                    return Optional.empty();
                } else if (length < shortest && accuracy <= ROUGH && before <= STALLED * forcing) {
                    return Optional.empty();
                } else if (length < shortest) {
                    return Optional.of(defect.isPresent() ? singular : "no step, however short, brings it nearer");
                }
            }
            System.arraycopy(trial, 0, x, 0, x.length);
            floor = Math.max(floor, 1e-6 * Math.min(size, Decay.largest(x, 0)));
            accuracy = on.layout().relativeSize(nextStep, x, floor);
            if (length == 1 && accuracy <= tolerance && defect.isEmpty()) {
                move(x, 1, nextStep, x);
                return Optional.empty();
            }
        }
        return Optional.of("it is still moving after " + MOST_STEPS + " steps");
    }

    /** Solves for the step from a state whose rows are known. It keeps the symmetries that only rounding would break. */
    private void findStep(double[] x, double[] found) {
        factors.solve(rows, found);
        mirrors.keep(x, found, jacobian);
    }

    private static void move(double[] from, double length, double[] step, double[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] = from[i] - length * step[i];
        }
    }

    private static double norm(double[] x) {
        double sum = 0;
        for (double value : x) {
            sum += value * value;
        }
        return Math.sqrt(sum);
    }
}

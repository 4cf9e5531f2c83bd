package dev.lobatto.steady;

import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.job.Numbers;
import dev.lobatto.linalg.newton.NewtonIteration;
import dev.lobatto.linalg.newton.NewtonIteration.Verdict;
import dev.lobatto.linalg.newton.NewtonOptions;
import dev.lobatto.linalg.newton.NonlinearSystem;
import dev.lobatto.numerics.Memory;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Structure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Solves a {@link SteadySystem}. A linear one is solved once, and refined unless its form makes that needless. A nonlinear one takes damped Newton steps, and if
 * those fail, full steps and then a {@link Homotopy}.
 */
final class SteadyNewton implements NonlinearSystem<RuntimeException> {
    /**
     * How a solution was found.
     *
     * @param accuracy the relative size of the last correction, which estimates the error of the solve
     * @param singular whether only the residual shows it to be a solution
     *
     */
    record Result(int steps, double accuracy, boolean singular) {}

    private static final int MOST_STEPS = 60;
    private static final int MOST_REFINEMENTS = 9;
    private static final double SHORTEST_STEP = 1e-5;

    /** Where steps are dear, one that must be cut shorter than this is better spent on the homotopy. */
    private static final double TIMID_STEP = 0.6;

    /** A correction below this is accepted, with a warning, where no step helps and the residual has all but vanished. */
    private static final double ROUGH_CORRECTION = 1e-2;

    /** A linear system whose refinement stops above this is singular to working precision. */
    private static final double HOPELESS_REFINEMENT = 1e-5;

    /**
     * A residual this small beside the terms at the guess shows a solution, even where the Jacobian is singular. The
     * iterate is no measure, since it may have run off to any size.
     */
    private static final double VANISHED_RESIDUAL = 1e-10;

    private final Discretization on;
    private final SteadySystem system;
    private final MirrorParts mirrors;
    private final UnknownScales scales;
    private final CorrectionNorm norm;

    private final boolean linear;
    private final NewtonOptions full;
    private final List<String> history = new ArrayList<>();
    private Runnable heartbeat = () -> {};
    private double[] rows = {};
    private double largestRow;

    private boolean justFactored;

    private Optional<Factors.Defect> defect = Optional.empty();
    private int steps;
    private double[] guess = {};
    private double[] forcing = {};
    private double[] termsAtGuess = {};
    private double accuracy;

    private boolean brokeDown;
    private boolean byResidual;

    SteadyNewton(Discretization on) {
        this.on = on;
        mirrors = new MirrorParts(on);
        scales = new UnknownScales(on);
        norm = new CorrectionNorm(on);

        linear = SteadySystem.isLinear(on.structure());
        system = new SteadySystem(on, Pencil.Matrices.CONSTANT);
        full = fullSteps(on.structure());
    }

    private static NewtonOptions fullSteps(Structure structure) {
        return NewtonOptions.of(
                structure.model().problem().solver().tolerance().orElse(Tolerances.FULL_ACCURACY), MOST_STEPS);
    }

    /** Returns the options of the iteration that a nonlinear system tries first. */
    static NewtonOptions firstAttempt(Structure structure) {
        return fullSteps(structure).damped(SteadySystem.hasDearSteps(structure) ? TIMID_STEP : SHORTEST_STEP);
    }

    String describe() {
        return "steady: "
                + (linear
                        ? "linear, with iterative refinement where it is needed"
                        : "damped Newton with a symbolic Jacobian")
                + "\nlinear solver: " + system.jacobian.describe() + "\nresidual on the grid: "
                + system.residual.describe();
    }

    /** Returns whether the equations were not finite at the last guess, or their Jacobian singular. */
    boolean brokeDownAtTheGuess() {
        return brokeDown;
    }

    /** Replaces a guess by the solution, at the current parameters. A linear system ignores its guess. */
    Result find(double[] x, Runnable heartbeat) {
        this.heartbeat = heartbeat;
        boolean factored = linear && system.residual.isModal();
        boolean solved = factored && system.factorLinear(x) && solveAtOnce(x);
        if (solved && system.factors.isAccurate() && full.tolerance() >= Tolerances.FULL_ACCURACY) {
            return new Result(1, 0, false);
        } else if (linear && !solved) {
            Arrays.fill(x, 0);
        }
        system.residual.freeze();
        // The vectors exist only while they are used, so that they share their memory with the forcing and the results.
        rows = new double[x.length];
        steps = 0;
        byResidual = false;
        norm.begin(x);
        try {
            brokeDown = !solved && !Double.isFinite(residual(x));
            if (brokeDown) {
                throw new InvalidInputException(
                        linear ? "equations" : "initial",
                        linear
                                ? "a coefficient or the forcing is not finite somewhere on the grid"
                                : "the equations are not finite at the initial guess; give a guess under [initial] at which they are");
            } else if (linear) {
                if (!factored) {
                    system.factorAt(x);
                }
                if (!solved) {
                    solveLinear(x);
                }
                refine(x);
            } else {
                guess = x.clone();
                forcing = on.structure().blocks().stream()
                        .mapToDouble(block -> on.layout().largestRow(block, rows))
                        .toArray();
                solveNonlinear(x);
            }
            return new Result(steps, accuracy, byResidual);
        } finally {
            rows = new double[0];
            guess = rows;
            termsAtGuess = rows;
            if (x.length > Memory.LARGE_VECTOR) {
                on.rows().dropScratch();
            }
        }
    }

    /** Returns whether the solution is finite. If not, the longer way finds out why. */
    private boolean solveAtOnce(double[] x) {
        system.factors.solve(system.residual.forcing(), x);
        return negate(x);
    }

    /** Changes every sign, and returns whether all is finite. */
    private static boolean negate(double[] x) {
        boolean finite = true;
        for (int at = 0; at < x.length; at++) {
            x[at] = 0 - x[at];
            if (!Double.isFinite(x[at])) {
                finite = false;
            }
        }
        return finite;
    }

    private void solveLinear(double[] x) {
        system.factors.defect(0).ifPresent(SteadyNewton::refuse);
        system.factors.solve(rows, x);
        system.factors.defect(0).ifPresent(SteadyNewton::refuse);
        negate(x);
    }

    private void refine(double[] x) {
        steps = 1;
        NewtonIteration refinement = new NewtonIteration(
                x.length, NewtonOptions.of(full.tolerance(), MOST_REFINEMENTS).withNoise(Double.POSITIVE_INFINITY));
        refinement.solve(this, x);
        accuracy = refinement.error();
        if (!(accuracy < HOPELESS_REFINEMENT)) {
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

    private void solveNonlinear(double[] x) {
        boolean dear = SteadySystem.hasDearSteps(on.structure());
        if (dear && (iterate(guess, x, firstAttempt(on.structure())).isEmpty() || byHomotopy(x))) {
            return;
        }
        Optional<String> failure = iterate(guess, x, full.damped(SHORTEST_STEP));
        if (failure.isPresent()) {
            String message = "Newton's method did not converge: " + failure.get() + ". There may be no solution, or the"
                    + " guess under [initial] may be too far from one. Residuals: " + String.join(", ", history);
            double[] stuck = x.clone();
            double uncertainty = accuracy;
            // Full steps sometimes cross a ridge at which damping stalls.
            NewtonOptions undamped = NewtonOptions.of(full.tolerance(), MOST_STEPS / 2);
            if (dear || (iterate(guess, x, undamped).isPresent() && !byHomotopy(x))) {
                System.arraycopy(stuck, 0, x, 0, x.length);
                if (!solves(x, Tolerances.ACCEPTABLE_RESIDUAL)) {
                    throw new SolveFailedException(message);
                }
                byResidual = true;
                accuracy = uncertainty < 1 ? uncertainty : 1;
            }
        }
    }

    /** Where the Jacobian is singular at the solution, the corrections say nothing, and only the residual can show it. */
    private boolean solves(double[] x, double part) {
        if (!Double.isFinite(residual(x)) || !hasVanished(x, part, Tolerances.FULL_ACCURACY)) {
            return false;
        }
        List<Block> blocks = on.structure().blocks();
        return IntStream.range(0, blocks.size())
                .allMatch(
                        block -> scales.isNegligible(on.layout().largestRow(blocks.get(block), rows), block, 0, part));
    }

    /** Returns whether each block of the last residual is within a part of what it was at the guess, or of its terms there. */
    private boolean hasVanished(double[] x, double ofForcing, double ofTerms) {
        List<Block> blocks = on.structure().blocks();
        if (termsAtGuess.length == 0) {
            scales.at(guess);
            termsAtGuess = IntStream.range(0, blocks.size())
                    .mapToDouble(block -> scales.terms(block, 0))
                    .toArray();
        }
        scales.at(x);
        return IntStream.range(0, blocks.size()).allMatch(block -> {
            double terms = termsAtGuess[block] > 0 ? termsAtGuess[block] : scales.terms(block, 0);
            return on.layout().largestRow(blocks.get(block), rows)
                    <= Math.max(ofForcing * forcing[block], ofTerms * terms);
        });
    }

    private boolean byHomotopy(double[] x) {
        System.arraycopy(guess, 0, x, 0, x.length);
        Homotopy homotopy = new Homotopy(system, norm, x, heartbeat);
        boolean near = homotopy.follow();
        steps += homotopy.steps();
        return near && iterate(x, x, full.damped(SHORTEST_STEP)).isEmpty();
    }

    /** Returns why the iteration from a guess failed, or nothing if it left a solution in x. */
    private Optional<String> iterate(double[] start, double[] x, NewtonOptions options) {
        System.arraycopy(start, 0, x, 0, x.length);
        history.clear();
        NewtonIteration iteration = new NewtonIteration(x.length, options);
        Verdict verdict = iteration.solve(this, x);
        accuracy = iteration.error();
        Optional<String> singular = defect.map(found -> "at step " + steps + " " + found.explain());
        return switch (verdict) {
            case CONVERGED, STALLED -> Optional.empty();
            case BROKE_DOWN -> Optional.of(singular.orElse("the steps are not finite"));
            case DIVERGED ->
                accuracy <= ROUGH_CORRECTION
                                && Double.isFinite(residual(x))
                                && hasVanished(x, Tolerances.STALLED_CORRECTION, VANISHED_RESIDUAL)
                        ? Optional.empty()
                        : Optional.of(singular.orElse("no step, however short, brings it nearer"));
            case UNFINISHED -> Optional.of("it is still moving after " + MOST_STEPS + " steps");
        };
    }

    @Override
    public double residual(double[] x) {
        system.residual.evaluate(x, rows);
        largestRow = on.layout().largest(0, rows);
        return largestRow;
    }

    @Override
    public void linearize(double[] x) {
        if (!linear) {
            heartbeat.run();
            history.add(Numbers.rough(largestRow));

            steps++;
            system.factorAt(x);
            defect = system.factors.defect(0);
            justFactored = true;
        }
    }

    /** The correction of a nonlinear system keeps the symmetries of x that only rounding would break. */
    @Override
    public boolean solve(double[] x, double[] correction) {
        system.factors.solve(rows, correction);
        if (linear) {
            return true;
        } else if (justFactored) {
            justFactored = false;
            defect = defect.or(() -> system.factors.defect(0));
            brokeDown |= steps == 1 && defect.isPresent();
            norm.weigh(x, correction);
        }
        mirrors.keep(x, correction, system.jacobian::addSecond);
        return defect.isEmpty() || hasVanished(x, VANISHED_RESIDUAL, VANISHED_RESIDUAL);
    }

    @Override
    public double size(double[] correction, double[] x) {
        scales.at(x);
        for (int variable = 0; variable < on.structure().variables().size(); variable++) {
            scales.raise(variable, 0, norm.floor(variable, 0));
        }
        return scales.relativeSize(correction, 0, UnknownScales.SMALL_SHARE, full.tolerance());
    }

    @Override
    public double norm(double[] correction) {
        return norm.of(correction, 0);
    }

    @Override
    public void moved(double[] x, double[] correction) {
        if (!linear) {
            norm.moved(x, correction, 0);
        }
    }
}

package dev.lobatto.steady;

import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.job.AccuracyChecks;
import dev.lobatto.job.Attempt;
import dev.lobatto.job.Balance;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.Outcome;
import dev.lobatto.job.Reporter;
import dev.lobatto.job.Request;
import dev.lobatto.job.Starts;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Memory;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Inputs;
import dev.lobatto.structure.Structure;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Finds the steady state of one member, and checks that it is one. */
final class SteadySolver implements BlockSolver {
    /** Rounding that takes half of the digits is worth a warning. */
    private static final double NOTICEABLE_ERROR = 1e-8;

    /** The part of the terms that a resolved solution may leave unbalanced; an unresolved one, ten times its tail. */
    private static final double BALANCED = 1e-9;

    /** No tail excuses more than this part. */
    private static final double PLAINLY_UNBALANCED = 1e-2;

    /** What the mean of a forcing may be off by, where the spectrum is too slow for the tolerance but raises no alarm. */
    private static final double QUADRATURE_ERROR = 1e-6;

    private final Discretization on;
    private final double bytes;
    private final boolean linear;
    private final SteadyNewton newton;
    private final Optional<NamedMethod> named;
    private final Starts starts;
    private final Reporter reporter;
    private final AccuracyChecks checks;
    private final UnknownScales scales;
    private final double[] state;

    SteadySolver(Discretization on, double resolution, double bytes) {
        this.on = on;
        this.bytes = bytes;
        this.linear = SteadySystem.isLinear(on.structure());
        this.newton = new SteadyNewton(on);
        this.named = NamedMethod.of(on);
        this.starts = new Starts(on);
        this.reporter = new Reporter(on);
        this.checks = new AccuracyChecks(on, resolution, false);
        this.scales = new UnknownScales(on);
        this.state = on.layout().newVector();
    }

    @Override
    public int lanes() {
        return 1;
    }

    @Override
    public List<Attempt> run(Request request) {
        request.applyTo(on);
        starts.load(request, state);
        checks.begin(request);
        if (!linear) {
            new Balance(on).clearDefects(state);
            checks.spectra().noteScale(state);
        }
        Runnable heartbeat = () -> request.watcher().progress(0);
        SteadyNewton.Result found;
        double accuracy;
        try {
            heartbeat.run();
            found = solve(request, heartbeat);
            checks.spectra().inspectSteady(state);
            checkBalance();
            accuracy = Math.max(
                    found.accuracy(),
                    named.map(method -> method.refine(state, heartbeat)).orElse(0.0));
        } catch (SolveFailedException e) {
            return List.of(Attempt.failed(String.valueOf(e.getMessage())));
        }
        List<Warning> warnings = checks.warnings(0, false);
        if (found.singular()) {
            // The last modes then hold what the equations leave open, and a finer grid would only add to that.
            warnings.removeAll(checks.spectra().warnings(0));
        }
        double asked = on.structure().model().problem().solver().tolerance().orElse(0);
        if (found.singular() || accuracy > Math.max(NOTICEABLE_ERROR, asked)) {
            warnings.add(new Warning(
                    Warning.ILL_CONDITIONED,
                    "the problem, or the matrix of its method, is nearly singular, and rounding leaves a relative error of about "
                            + Numbers.rough(accuracy)));
        }
        reporter.load(state);
        reporter.store(request, 0, 0);
        Outcome outcome = reporter.read(request, 0, OptionalDouble.empty(), found.steps(), warnings);
        return List.of(new Attempt(outcome, null, found.singular() ? 0 : checks.unresolved(0)));
    }

    /** Zero, the guess where none is given, is often the one point at which the equations or their Jacobian break down. */
    private SteadyNewton.Result solve(Request request, Runnable heartbeat) {
        if (linear) {
            return newton.find(state, heartbeat);
        }
        List<Variable> unguessed = unguessed(on.structure(), request.inputs());
        double[] guess = unguessed.isEmpty() ? new double[0] : state.clone();
        try {
            return newton.find(state, heartbeat);
        } catch (SolveFailedException | InvalidInputException first) {
            if (guess.length == 0 || !newton.brokeDownAtTheGuess()) {
                throw first;
            }
            System.arraycopy(guess, 0, state, 0, state.length);
            unguessed.forEach(variable -> starts.loadOne(variable, state));
            try {
                return newton.find(state, heartbeat);
            } catch (InvalidInputException _) {
                throw first;
            } catch (SolveFailedException second) {
                // A finer grid may cure a failure to converge, so that one must not pass for a fault of the input.
                throw first instanceof SolveFailedException ? first : second;
            }
        }
    }

    /** Returns the unknowns whose guess is zero only because none is given. */
    static List<Variable> unguessed(Structure structure, Inputs inputs) {
        return structure.variables().stream()
                .filter(variable -> variable.kind() != Variable.Kind.SLACK
                        && variable.part() != Variable.Part.IMAGINARY
                        && !Starts.isGiven(inputs, variable)
                        && Starts.written(structure.model(), variable).isEmpty()
                        && structure.gauges().stream().noneMatch(gauge -> gauge.variable() == variable.index()))
                .toList();
    }

    private void checkBalance() {
        if (!new Balance(on).hasMultipliers()) {
            return;
        }
        double level = Math.clamp(10 * checks.spectra().worstTail(0), BALANCED, PLAINLY_UNBALANCED);
        double quadrature = checks.spectra().unresolved(0) == 0 ? 0 : QUADRATURE_ERROR;
        Optional<String> failure = new Balance(on).failure(state, scales.at(state), Math.max(level, quadrature), level);
        if (failure.isPresent()) {
            throw new SolveFailedException(failure.get());
        }
    }

    @Override
    public String describe() {
        return on.describe()
                + named.map(method -> "\nmethod " + method.describe() + ", after a check by what follows")
                        .orElse("") + "\n" + newton.describe() + "\nmemory: about " + Memory.describe(bytes);
    }

    @Override
    public void close() {
        on.close();
    }
}

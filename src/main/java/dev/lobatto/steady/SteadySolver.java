package dev.lobatto.steady;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.job.AliasCheck;
import dev.lobatto.job.Attempt;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.CornerCheck;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.Reporter;
import dev.lobatto.job.Request;
import dev.lobatto.job.ResolutionMonitor;
import dev.lobatto.job.Starts;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Memory;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.plan.Warning;
import dev.lobatto.structure.Gauge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Finds the steady state of one member, and checks that it is one. */
final class SteadySolver implements BlockSolver {
    /** The code of the warning that rounding errors are large. */
    private static final String ILL_CONDITIONED = "ill-conditioned";

    private static final double NOTICEABLE_ROUNDING = 1e-8;
    private static final double BALANCED = 1e-9;
    private static final double[] NO_TIME = {Double.NaN};

    private final Discretization on;
    private final double bytes;
    private final Newton newton;
    private final Optional<NamedMethod> named;
    private final Starts starts;
    private final Reporter reporter;
    private final ResolutionMonitor monitor;
    private final AliasCheck aliases;
    private final CornerCheck corners;
    private final double[] state;

    SteadySolver(Discretization on, double resolution, double bytes) {
        this.on = on;
        this.bytes = bytes;
        this.newton = new Newton(on);
        this.named = NamedMethod.of(on);
        this.starts = new Starts(on);
        this.reporter = new Reporter(on);
        this.monitor = new ResolutionMonitor(on, resolution);
        this.aliases = new AliasCheck(on, false);
        this.corners = new CornerCheck(on);
        this.state = on.layout().newVector();
    }

    @Override
    public int lanes() {
        return 1;
    }

    @Override
    public List<Attempt> run(Request request) {
        on.setParameters(request.parameters());
        starts.load(request.inputs(), state);
        if (newton.isLinear()) {
            Arrays.fill(state, 0);
        }
        on.structure().gauges().forEach(gauge -> state[on.layout().offset(gauge.variable())] = 0);
        monitor.reset();
        monitor.noteScale(state);
        aliases.reset();
        aliases.inspect(request.inputs(), true);
        double accuracy;
        try {
            request.watcher().progress(0);
            solve(request);
            monitor.inspect(state, NO_TIME);
            checkBalance();
            accuracy = newton.accuracy();
            if (named.isPresent()) {
                accuracy = Math.max(
                        accuracy,
                        named.get().solve(state, () -> request.watcher().progress(0)));
            }
        } catch (SolveFailedException e) {
            return List.of(Attempt.failed(String.valueOf(e.getMessage())));
        }
        List<Warning> warnings = new ArrayList<>(monitor.warnings(0));
        warnings.addAll(aliases.warnings(0));
        warnings.addAll(corners.warnings());
        if (accuracy
                > Math.max(
                        NOTICEABLE_ROUNDING,
                        on.structure().model().problem().solver().tolerance().orElse(0))) {
            warnings.add(new Warning(
                    ILL_CONDITIONED,
                    "the problem, or the matrix of its method, is nearly singular, and rounding leaves a relative error of about "
                            + Numbers.rough(accuracy)));
        }
        reporter.load(state);
        return List.of(new Attempt(
                reporter.read(0, OptionalDouble.empty(), newton.steps(), warnings),
                null,
                monitor.unresolved(0) | aliases.aliased(0)));
    }

    /** Zero, the guess where none is given, is often the one point at which the equations or their Jacobian break down. */
    private void solve(Request request) {
        Runnable heartbeat = () -> request.watcher().progress(0);
        List<Variable> unguessed = on.structure().variables().stream()
                .filter(variable -> variable.kind() != Variable.Kind.SLACK
                        && variable.part() != Variable.Part.IMAGINARY
                        && !Starts.isGiven(request.inputs(), variable)
                        && Starts.written(on.structure().model(), variable).isEmpty()
                        && on.structure().gauges().stream().noneMatch(gauge -> gauge.variable() == variable.index()))
                .toList();
        double[] guess = newton.isLinear() || unguessed.isEmpty() ? new double[0] : state.clone();
        try {
            newton.solve(state, heartbeat);
        } catch (SolveFailedException | InvalidInputException first) {
            if (guess.length == 0 || !newton.brokeDownAtTheGuess()) {
                throw first;
            }
            System.arraycopy(guess, 0, state, 0, state.length);
            unguessed.forEach(variable -> starts.loadOne(variable, state));
            try {
                newton.solve(state, heartbeat);
            } catch (SolveFailedException | InvalidInputException _) {
                throw first;
            }
        }
    }

    /** The constants that were added to make the system solvable must be zero, up to the error of the discretisation. */
    private void checkBalance() {
        double size = 0;
        for (Variable variable : on.structure().variables()) {
            size = Math.max(size, on.layout().largest(variable.index(), 0, state));
        }
        double level = Math.max(BALANCED, Math.min(1e-2, 10 * monitor.worstTail(0)));
        double allowed = level * (newton.isLinear() ? newton.forcing() : Math.max(newton.forcing(), size));
        for (Gauge gauge : on.structure().gauges()) {
            double defect = Reporter.defect(on.layout(), gauge, 0, state);
            if (Math.abs(defect) > Math.max(allowed, monitor.unresolved(0) == 0 ? 0 : 1e-6 * newton.forcing())) {
                throw new SolveFailedException("there is no solution: the forcing of "
                        + on.structure()
                                .blocks()
                                .get(gauge.equation())
                                .row()
                                .place()
                                .key()
                        + " does not balance "
                        + (on.structure().model().problem().conditions().isEmpty()
                                ? "over the period"
                                : "the conditions")
                        + "; its mean is off by " + Numbers.brief(Math.abs(defect)));
            }
        }
        for (Variable variable : on.structure().variables()) {
            if (variable.kind() == Variable.Kind.SLACK
                    && Math.abs(state[on.layout().offset(variable.index())]) > allowed) {
                throw new SolveFailedException("too many conditions: no solution of the others also meets \""
                        + variable.name() + "\"; drop it, or add a scalar for it to determine");
            }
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

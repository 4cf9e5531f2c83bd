package dev.lobatto.job;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Breaks;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.grid.QuadratureCheck;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.field.series.Decay;
import dev.lobatto.model.Model;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Inputs;
import dev.lobatto.structure.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds known functions that the grid is too coarse to see. sin(20 x) on 16 points looks like sin(4 x), and a narrow source
 * between two nodes like none; either leaves a solution whose own spectrum raises no alarm. Each equation, condition and start
 * has a {@link FeatureWatch}, which estimates by how much that changes the solution.
 */
public final class AliasCheck {
    /** The error in the quadrature of an integral that is worth a warning, since no spectrum would show it. */
    private static final double FOR_KERNELS = 1e-9;

    /** The estimate of a change is generous, so no automatic size grows for a smaller one than this. */
    private static final double LEAST_EFFECT = 1e-10;

    /** Between walls, a coefficient that needs more points than this makes full matrices that take minutes to factor. */
    private static final int MOST_FOR_A_COEFFICIENT = 2049;

    /** Nor can any function have more points than this. */
    private static final int MOST_FOR_A_FUNCTION = 1 << 20;

    private final Discretization on;
    private final double tolerance;
    private final List<FeatureWatch> watches = new ArrayList<>();
    private final List<FeatureWatch> active = new ArrayList<>();
    private final Map<QuadratureCheck, String> kernels = new LinkedHashMap<>();
    private final int[] aliased;
    private final List<Set<Warning>> warnings = new ArrayList<>();
    private final double[] began;
    private final double[] latest;
    private double @Nullable [] state;
    private Request.@Nullable Watcher watcher;

    /** Compiles the checks of the forcing and the coefficients, and if asked of the starts. */
    AliasCheck(Discretization on, double resolution, boolean starts) {
        this.on = on;
        Model model = on.structure().model();
        boolean asked = model.problem().solver().tolerance().isPresent();
        tolerance = Math.max(LEAST_EFFECT, asked ? resolution : Math.min(resolution, Decay.ALARM));
        aliased = new int[on.lanes()];
        began = new double[on.lanes()];
        latest = new double[on.lanes()];
        for (int lane = 0; lane < aliased.length; lane++) {
            warnings.add(new LinkedHashSet<>());
        }
        boolean modes = model.parameterCount() > model.parameters().names().size();
        for (Block block : on.structure().blocks()) {
            addKernels(modes ? Expr.ZERO : block.expr(), block.row().place().key());
            watch(KnownTerms.of(block), modes);
        }
        model.reports()
                .forEach((name, report) ->
                        addKernels(modes ? Expr.ZERO : report.re().plus(report.im()), "report." + name));
        for (Variable variable : starts ? on.structure().variables() : List.<Variable>of()) {
            Expr start = Starts.written(model, variable)
                    .map(row -> row.expr().minus(model.lift(variable)))
                    .orElse(Expr.ZERO);
            if (!start.has(Expr.NOISE)) {
                List<Symmetry> symmetries = on.structure().symmetries().get(variable.index());
                watch(new KnownTerms(variable.name(), List.of(), start.terms(), symmetries, variable), false);
            }
        }
    }

    private void watch(KnownTerms terms, boolean modes) {
        FeatureWatch watch = new FeatureWatch(on, terms, modes);
        if (!watch.axes().isEmpty()) {
            watches.add(watch);
        }
    }

    private void addKernels(Expr expr, String key) {
        QuadratureCheck.of(on, expr).forEach(check -> kernels.put(check, key));
    }

    private void inspectKernel(QuadratureCheck check, String key) {
        double[] errors = check.errors();
        for (int lane = 0; lane < errors.length; lane++) {
            aliased[lane] |= errors[lane] > Tolerances.SAME_NUMBER ? on.domain().all() : 0;
            if (errors[lane] > FOR_KERNELS) {
                warn(
                        lane,
                        "an integral in " + key + " is uncertain by " + Numbers.rough(errors[lane])
                                + " of its size; raise n,"
                                + " or split its range where the integrand is not smooth");
            }
        }
    }

    private void warn(int lane, String message) {
        warnings.get(lane).add(new Warning(Warning.UNDER_RESOLVED, message));
    }

    /** Forgets earlier runs. */
    public void reset() {
        Arrays.fill(aliased, 0);
        warnings.forEach(Set::clear);
        watches.forEach(FeatureWatch::reset);
        active.clear();
    }

    /** Starts a run, each of whose states is weighed as it is shown. */
    void begin(Request request) {
        reset();
        state = null;
        watcher = request.watcher();
        inspect(request.inputs(), true);
        for (FeatureWatch watch : active) {
            for (FeatureWatch.Along along : watch.axes()) {
                if (along.search().isRough()) {
                    request.watcher()
                            .rough(
                                    along.index,
                                    along.inCoefficients,
                                    along.search().isBroken());
                }
            }
        }
    }

    /** Takes or restores what has been found. */
    void transfer(Snapshot snapshot) {
        for (int lane = 0; lane < aliased.length; lane++) {
            int axes = aliased(lane);
            String messages = String.join(
                    "\n", warnings(lane).stream().map(Warning::message).toList());
            int stored = (int) snapshot.lane(lane).number("aliases.axes", axes);
            String text = snapshot.lane(lane).text("aliases.messages", messages);
            if (stored != axes || !text.equals(messages)) {
                aliased[lane] = stored;
                for (String message : text.lines().toList()) {
                    warn(lane, message);
                }
            }
        }
    }

    /** Checks at the current parameters and time: everything if {@code first}, and otherwise what depends on the time. */
    public void inspect(Inputs inputs, boolean first) {
        if (first) {
            kernels.forEach(this::inspectKernel);
            System.arraycopy(on.arguments().time, 0, began, 0, began.length);
            System.arraycopy(began, 0, latest, 0, began.length);
            active.clear();
        }
        for (FeatureWatch watch : watches) {
            Variable start = watch.terms.start();
            if (start == null || (first && !Starts.isGiven(inputs, start))) {
                if (first) {
                    active.add(watch);
                }
                watch.probe(first);
                if (start != null) {
                    watch.weigh();
                }
            }
        }
        if (state != null) {
            weigh(state, on.arguments().time);
        }
    }

    /** Checks a steady state at the current parameters, and the wells that bear on its stability; earlier findings stay. */
    public void inspect(Inputs inputs, double[] solved) {
        state = solved;
        watches.forEach(FeatureWatch::seekWells);
        inspect(inputs, true);
    }

    /** Takes a state of the solution, by which the functions that multiply it are weighed. */
    void show(double[] shown, double[] times) {
        state = shown;
        if (watcher != null) {
            weigh(shown, Double.isNaN(times[0]) ? on.arguments().time : times);
        }
    }

    private void weigh(double[] shown, double[] times) {
        double[] ownState = on.arguments().state;
        double[] ownTimes = on.arguments().time;
        on.arguments().state = shown;
        on.arguments().time = times;
        for (FeatureWatch watch : active) {
            if (watch.terms.start() == null) {
                watch.weigh();
            }
        }
        System.arraycopy(times, 0, latest, 0, latest.length);
        on.arguments().state = ownState;
        on.arguments().time = ownTimes;
    }

    /** Returns the set of axes along which more points would show a lane what it misses, and tells the run how many. */
    int aliased(int lane) {
        int axes = aliased[lane];
        for (FeatureWatch watch : active) {
            for (FeatureWatch.Along along : watch.axes()) {
                // No size removes the effect of a jump, so one that is below the alarm is let be.
                double limit = along.search().shortfall() > 0 ? tolerance : Math.max(tolerance, alarm(watch));

                if (along.effect(lane, latest[lane] - began[lane]) > limit && !isHopeless(along)) {
                    axes |= 1 << along.index;
                    if (watcher != null) {
                        watcher.needs(along.index, needed(along));
                    }
                }
            }
        }
        return axes;
    }

    private double needed(FeatureWatch.Along along) {
        return along.search().shortfall()
                * on.domain().axis(along.index).piece(0).size();
    }

    private boolean isHopeless(FeatureWatch.Along along) {
        AxisTraits traits = on.domain().axis(along.index).traits();
        boolean full = traits.couplesModes() && along.inCoefficients;
        return needed(along)
                > Math.min(traits.largestAutomaticSize(), full ? MOST_FOR_A_COEFFICIENT : MOST_FOR_A_FUNCTION);
    }

    private static double alarm(FeatureWatch watch) {
        return watch.terms.start() == null ? Decay.ALARM : FeatureWatch.FOR_STARTS;
    }

    /** Returns a warning for each function of a lane that the grid misses enough of to matter. */
    List<Warning> warnings(int lane) {
        if (active.isEmpty() && warnings.get(lane).isEmpty()) {
            return List.of();
        }
        List<Warning> found = new ArrayList<>(warnings.get(lane));
        for (FeatureWatch watch : active) {
            for (FeatureWatch.Along along : watch.axes()) {
                if (along.effect(lane, latest[lane] - began[lane]) > alarm(watch)) {
                    found.add(new Warning(Warning.UNDER_RESOLVED, describe(watch, along)));
                }
            }
        }
        return found.size() < 2 ? found : List.copyOf(new LinkedHashSet<>(found));
    }

    private String describe(FeatureWatch watch, FeatureWatch.Along along) {
        String what = "the initial value of ";
        if (watch.terms.start() == null) {
            boolean forced = Expr.sum(watch.terms.forcing()).variesAlong(along.index);
            what = !along.inCoefficients
                    ? "the forcing in "
                    : forced ? "a coefficient or the forcing in " : "a coefficient in ";
        }
        Axis axis = on.domain().axis(along.index);
        String name = on.domain().names().get(along.index);
        String start = what + watch.terms.name() + " is under-resolved along " + name + ": it ";
        int size = axis.piece(0).size();
        if (along.search().isBroken() && axis.traits().takesBreaks() && watch.terms.start() == null) {
            List<Double> breaks = new ArrayList<>(axis.basis().breaks());
            breaks.addAll(along.search().innerBreaks());
            return start + "has a jump or a kink; smooth it, or " + Breaks.proposal(name, axis.basis(), breaks);
        } else if (along.search().shortfall() < 2) {
            return start + "has a jump, does not fit the basis at the ends, or varies too fast for n = " + size
                    + "; smooth it or raise domain." + name + ".n";
        }
        String remedy = axis.traits().isUnbounded()
                ? "change domain." + name + ".scale, or shift " + name + " so that the feature lies near the origin"
                : axis.traits().couplesModes()
                        ? "widen the feature, or crowd the points there with domain." + name + ".map"
                        : "widen the feature";
        return start + "varies too fast for n = " + size + " near " + name + " = "
                + Numbers.brief(along.search().place()) + ", where it needs n = " + Numbers.rough(needed(along))
                + " or more; raise domain." + name + ".n, " + remedy;
    }
}

package dev.lobatto.evolve;

import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.pencil.LinearMethod;
import dev.lobatto.discrete.pencil.LinearStage;
import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.field.series.Decay;
import dev.lobatto.field.series.Domain;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.Reporter;
import dev.lobatto.job.Snapshot;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import dev.lobatto.structure.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes a start obey the constraints, and fills in the variables that have no rate at the start and at each saved time. */
final class Consistency {
    /** A start contradicts a constraint that it misses by this part of the terms; interpolation alone leaves less. */
    private static final double MISMATCH = 1e-6;

    /** The terms of a constraint may all be noise, so a miss must also be this part of what the equations can make of them. */
    private static final double NEGLIGIBLE_MISS = 1e-9;

    /** Transforms leave noise at up to these parts of the largest coefficient; a miss that goes with it is none. */
    private static final double[] NOISE_LEVELS = {1e-13, 1e-11, 1e-9};

    /** The fraction of the run over which an implicit step finds the constrained variables, where no rates can. */
    private static final double INSTANT = 1e-11;

    private final SplitSystem system;
    private final Discretization on;
    private final boolean schemeNeedsRates;
    private final boolean reportsNeedRates;

    private final boolean usesRates;

    /** Whether a variable that is not a diagnostic has no rate. */
    private final boolean constrained;

    /** Whether the steps use a variable that has no rate, and whether they leave one that is not that of their end. */
    private final boolean needsValues;

    private final boolean lagging;

    private final Diagnostics diagnostics;
    private final UnknownScales scales;
    private final List<Integer> checked = new ArrayList<>();
    private final GridProgram mismatches;
    private final @Nullable ConstraintProjector projector;
    private final boolean hidden;
    private final boolean diffuses;
    private final boolean magnifiesNoise;
    private final double[] rates;

    /**
     * A smaller miss of a checked constraint is the far tail of a pulse in its data, or was there before a field was written;
     * as [constraint][lane].
     */
    private final double[] tails;

    private boolean determined;
    private final int[] idle;

    /** The set of lanes in which the state that was last judged contradicts a constraint. */
    private int contradicted;

    private double[] spare = {};
    private final double[] instantWeight;
    private ImplicitPart.@Nullable Solver instantSolver;
    private ImplicitPart.@Nullable Stage instant;

    Consistency(SplitSystem system, boolean schemeNeedsRates) {
        this.system = system;
        this.on = system.on();
        this.scales = new UnknownScales(on);
        this.schemeNeedsRates = schemeNeedsRates;
        Splitting splitting = system.splitting();
        this.reportsNeedRates = on.structure().model().reports().values().stream()
                .anyMatch(report -> report.re().has(Expr.RATE) || report.im().has(Expr.RATE));
        boolean algebraic =
                IntStream.range(0, on.structure().variables().size()).anyMatch(v -> !splitting.isDifferential(v));
        int[] others = IntStream.range(0, on.structure().variables().size())
                .filter(variable -> !splitting.isDifferential(variable))
                .toArray();
        this.constrained = others.length > splitting.diagnostics().size();
        this.needsValues = others.length > splitting.idle().size();
        this.lagging = Arrays.stream(others)
                .anyMatch(variable -> !splitting.idle().contains(variable)
                        && (schemeNeedsRates || splitting.isMultiplier(variable) || !system.isDiagonal()));
        this.diagnostics = new Diagnostics(system);
        this.idle = splitting.idle().stream().mapToInt(Integer::intValue).toArray();
        this.instantWeight = new double[on.lanes()];
        this.diffuses = !on.structure().model().joins().isEmpty() && splitting.diffuses();
        RateForm form = RateForm.of(splitting);
        LinearMethod method = LinearMethods.choose(on.structure());
        // Without a direct method the rates are dear, and a hidden constraint whose data stand still is met as it is.
        this.hidden = form.hasHidden()
                && (method.cost(on.structure()).direct()
                        || (form.stated().stream().anyMatch(row -> row.has(Expr.TIME))
                                && method.takesConditionsOnRates(on.structure())));
        this.usesRates = splitting.hasLinearRates() && (algebraic || schemeNeedsRates || reportsNeedRates || hidden);
        List<Expr> measures = new ArrayList<>();
        for (int index = 0; index < on.structure().blocks().size(); index++) {
            Block block = on.structure().blocks().get(index);
            boolean isPure = splitting.isConstraint(index)
                    && Rewriter.jets(block.expr()).stream().allMatch(jet -> splitting.isDifferential(jet.variable()));
            if (isPure) {
                checked.add(index);
                measures.add(Reporter.largest(block.expr()));
                measures.add(scale(block.expr()));
            }
        }
        this.mismatches = GridProgram.ofNumbers(on, measures, GridProgram.FROZEN);
        this.tails = new double[checked.size() * on.lanes()];
        this.magnifiesNoise = checked.stream()
                .anyMatch(index -> on.structure()
                                .blocks()
                                .get(index)
                                .row()
                                .highest(jet -> jet.orders().total())
                        > 0);
        this.projector = usesRates && !checked.isEmpty() ? new ConstraintProjector(system, form) : null;
        this.rates = usesRates ? on.layout().newVector() : new double[0];
        if (usesRates) {
            // Built now, so that it takes in the parameters with the other operators.
            system.rates();
        }
    }

    /** The size of a constraint's terms, with each derivative taken over the whole domain and not on its wall alone. */
    private static Expr scale(Expr constraint) {
        List<Expr> sizes = new ArrayList<>();
        for (Expr term : Calculus.expand(constraint).terms()) {
            sizes.add(Reporter.largest(Rewriter.replace(
                    term,
                    Expr.STATE,
                    node -> node.head() instanceof Jet jet
                            ? Expr.of(Jet.of(jet.variable(), jet.domain()).withOrders(jet.orders()))
                            : node)));
        }
        return Expr.sum(sizes);
    }

    /** Completes a start in place, and returns the warnings of each lane. */
    List<List<Warning>> start(double[] x, double[] time, double duration, IntToDoubleFunction onset) {
        on.arguments().time = time;
        if (contradictions(x, duration) != 0) {
            on.arguments().time =
                    IntStream.range(0, on.lanes()).mapToDouble(onset).toArray();
            mismatches.freeze();
            Arrays.setAll(
                    tails,
                    at -> MISMATCH / KnownTimes.ONSET * mismatches.number(2 * (at / on.lanes()), at % on.lanes()));
        }
        judge(x, time, duration);
        List<List<Warning>> warnings = new ArrayList<>(on.lanes());
        for (int lane = 0; lane < on.lanes(); lane++) {
            warnings.add(warnings(lane, "the start", x, duration));
        }
        Arrays.fill(tails, 0);
        on.arguments().state = x;
        freeze(true);
        impose(x, time, duration);
        return warnings;
    }

    /** Takes in the current parameters, after the system has; {@code matrices} says whether the implicit terms hold any change. */
    void freeze(boolean matrices) {
        diagnostics.freeze();
        if (!matrices) {
            return;
        }
        determined = usesRates && IntStream.range(0, on.lanes()).allMatch(system.rates()::isDetermined);
        if (!determined && (schemeNeedsRates || reportsNeedRates)) {
            // If only diagnostics lack a rate, no other scheme would do better.
            for (int lane = 0; usesRates && !constrained && idle.length > 0 && lane < on.lanes(); lane++) {
                system.rates().defect(lane).ifPresent(defect -> {
                    throw new InvalidInputException(
                            "equations", "a field without a time derivative cannot be solved for: " + defect.explain());
                });
            }
            throw new InvalidInputException(
                    schemeNeedsRates ? "time.scheme" : "report",
                    "the time derivatives cannot be solved for at an instant, because the constraints are nonlinear, hide"
                            + " further ones or are dependent; "
                            + (schemeNeedsRates ? "choose an implicit scheme such as ars443" : "report no dt(...)"));
        }
        if (determined && projector != null) {
            projector.freeze();
        }
    }

    /** Moves a state onto the constraints, and sets the variables without a rate that the steps need. */
    void impose(double[] x, double[] time, double duration) {
        reimpose(x, time);
        if (constrained && !determined) {
            stepForAnInstant(x, time, duration);
        }
        settle(x, time);
        if (determined && needsValues) {
            system.rates().complete(x, time, rates);
        }
        for (int variable : idle) {
            on.layout().clear(variable, x);
        }
    }

    /** Lets the next state that is judged miss the constraints by about as much as this one, which the steps have left. */
    void tolerate(double[] x, double[] time) {
        if (!checked.isEmpty()) {
            on.arguments().time = time;
            on.arguments().state = x;
            mismatches.freeze();
            for (int at = 0; at < tails.length; at++) {
                tails[at] = 2 * mismatches.number(2 * (at / on.lanes()), at % on.lanes());
            }
        }
    }

    /** Takes or restores what is tolerated. */
    void transfer(Snapshot snapshot) {
        if (snapshot.holdsStart()) {
            snapshot.inPlace("consistency.tails", tails);
        }
    }

    /** Returns the set of lanes in which a state contradicts a constraint. */
    int judge(double[] x, double[] time, double duration) {
        on.arguments().time = time;
        contradicted = contradictions(x, duration);
        for (int level = 0; magnifiesNoise && contradicted != 0 && level < NOISE_LEVELS.length; level++) {
            contradicted &= contradictions(withoutNoise(x, NOISE_LEVELS[level]), duration);
        }
        return contradicted;
    }

    /** Returns whether the state that was last judged contradicts a constraint in a lane. */
    boolean isContradicted(int lane) {
        return Domain.holds(contradicted, lane);
    }

    private double[] spare() {
        spare = spare.length == 0 ? on.layout().newVector() : spare;
        return spare;
    }

    /** A derivative at a wall magnifies the rounding in the last coefficients by a high power of their number. */
    private double[] withoutNoise(double[] x, double level) {
        double[] clean = spare();
        scales.at(x);
        for (int at = Layout.START; at < on.layout().end(); at++) {
            double size = scales.size(on.layout().variableAt(at).index(), (at - Layout.START) % on.lanes());
            clean[at] = Math.abs(x[at]) < level * size ? 0 : x[at];
        }
        return clean;
    }

    private int contradictions(double[] x, double duration) {
        if (checked.isEmpty()) {
            return 0;
        }
        on.arguments().state = x;
        mismatches.freeze();
        int lanes = 0;
        for (int at = 0; at < tails.length; at++) {
            lanes |= misses(at / on.lanes(), at % on.lanes(), x, duration) ? 1 << at % on.lanes() : 0;
        }
        return lanes;
    }

    private boolean misses(int index, int lane, double[] x, double duration) {
        double miss = mismatches.number(2 * index, lane);
        // Layers that are brought into contact are an ordinary start, and diffusion meets their joins at no loss.
        boolean healed = diffuses
                && on.structure().blocks().get(checked.get(index)).joining().index() >= 0;
        return !healed
                && !(miss < tails[index * on.lanes() + lane])
                && miss > MISMATCH * mismatches.number(2 * index + 1, lane)
                && !scales.at(x).over(lane, duration).isNegligible(miss, checked.get(index), lane, NEGLIGIBLE_MISS);
    }

    /** Returns a warning for each constraint that a lane of the state which was last judged contradicts. */
    List<Warning> warnings(int lane, String subject, double[] x, double duration) {
        if (!isContradicted(lane)) {
            return List.of();
        }
        on.arguments().state = x;
        mismatches.freeze();
        List<Warning> warnings = new ArrayList<>();
        for (int index = 0; index < checked.size(); index++) {
            if (misses(index, lane, x, duration)) {
                warnings.add(new Warning(
                        Warning.CONDITION_MISMATCH,
                        subject + " contradicts \""
                                + on.structure()
                                        .blocks()
                                        .get(checked.get(index))
                                        .row()
                                        .place()
                                        .text() + "\" by " + Numbers.rough(mismatches.number(2 * index, lane))
                                + "; it is enforced from the first step, and early times may be inaccurate"));
            }
        }
        return warnings;
    }

    private void stepForAnInstant(double[] x, double[] time, double duration) {
        if (instantSolver == null || instant == null) {
            instantSolver = system.implicit().newSolver();
            instant = instantSolver.stage(new LinearStage.Shape(1, false, 0));
        }
        Arrays.fill(instantWeight, INSTANT * duration);
        instantSolver.setWeight(instantWeight);
        double[] stepped = spare();
        instant.vectors[0] = x;
        Arrays.fill(instant.weights, 1);
        instant.solve(time, time, stepped);
        for (int variable = 0; variable < on.structure().variables().size(); variable++) {
            // A multiplier would come out as a rounding error divided by the instant.
            boolean defined = !system.splitting().isDifferential(variable)
                    && !system.splitting().isMultiplier(variable);
            if (defined && Double.isFinite(Decay.largest(stepped, 0))) {
                on.layout().copy(variable, stepped, x);
            }
        }
    }

    /** Returns a warning for each variable that the steps leave out, and that is not finite in a lane of a completed state. */
    List<Warning> unsoundIdle(int lane, double[] x) {
        List<Warning> warnings = idle.length == 0 ? List.of() : new ArrayList<>();
        for (int variable : idle) {
            if (!Double.isFinite(on.layout().largest(variable, lane, x))) {
                warnings.add(
                        new Warning(
                                Warning.NOT_FINITE,
                                on.structure().variables().get(variable).name()
                                        + " is not finite: its equation leaves the domain of a function, or does not determine it"));
            }
        }
        return warnings;
    }

    /** Returns whether the scheme keeps the constraints only through their time derivatives, which miss a jump. */
    boolean schemeNeedsRates() {
        return schemeNeedsRates;
    }

    /** Moves a state onto the constraints, after their data have jumped. */
    void reimpose(double[] x, double[] time) {
        if (determined && projector != null) {
            projector.impose(x, time);
        }
    }

    /** Removes what a step leaves in a rate that is carried as an unknown; see {@link ConstraintProjector}. */
    void settle(double[] x, double[] time) {
        if (determined && hidden && projector != null) {
            projector.settle(x, time);
        }
    }

    /** Sets the variables without a rate, and the rates that reports may need, to what they are at this very time. */
    void complete(double[] x, double[] time) {
        settle(x, time);
        if (determined && (constrained || reportsNeedRates)) {
            system.rates().complete(x, time, rates);
            on.arguments().rates = rates;
        }
        for (int variable : idle) {
            // The steps have not computed it, and where the rates are singular nothing else can.
            if (!determined && system.splitting().isMultiplier(variable)) {
                Arrays.fill(
                        x,
                        on.layout().offset(variable),
                        on.layout().offset(variable) + on.layout().length(variable),
                        Double.NaN);
            }
        }
        diagnostics.compute(x, time);
    }

    /** Does the same for the variables that the steps need, and spends nothing on the {@link Splitting#idle idle} ones. */
    void completeForSteps(double[] x, double[] time) {
        settle(x, time);
        if (determined && lagging) {
            system.rates().complete(x, time, rates);
        }
    }
}

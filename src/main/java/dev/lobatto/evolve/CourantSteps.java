package dev.lobatto.evolve;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.grid.OffAxis;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Term;
import dev.lobatto.field.series.Domain;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.Snapshot;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Time;
import dev.lobatto.structure.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Steps that keep the sum over the axes of speed times step over grid spacing below a bound. With a_ij the coefficient of
 * the slope of unknown j in the rate of unknown i, the speed is the largest |a_ii| plus the largest sqrt|a_ij a_ji|: exact
 * for advection and for a pair of wave equations. Where the fluid is slow, {@link UnadvectedMotion} bounds the step.
 */
final class CourantSteps implements StepControl {
    /** A step below this part of the run shows a speed that blows up. */
    private static final double SHORTEST_FRACTION = 1e-13;

    private static final double MARGIN = 0.9;
    private static final double WORTH_GROWING = 0.7;
    private static final double GROWTH = 1.5;

    /** A flow at rest allows any step, so steps start at this fraction of the run and grow to ten times it at most. */
    private static final double FROM_REST = 1e-3;

    private final TimeScheme stepper;
    private final double bound;
    private final double duration;
    private final Discretization on;
    private final Consistency consistency;

    private final GridProgram speeds;
    private final double[][] inverseSpacing;
    private final int[] strides;
    private final double[] crossings;
    private final UnadvectedMotion motion;

    CourantSteps(SplitSystem system, TimeScheme stepper, Consistency consistency, LocalError local, Time job) {
        this.stepper = stepper;
        this.bound = job.controlValue();
        this.duration = job.end() - job.start();
        this.on = system.on();
        this.consistency = consistency;
        this.motion = new UnadvectedMotion(on, local, stepper.order(), job.start());
        Domain domain = on.domain();
        List<Grid> grids = OffAxis.grids(on, domain.grids(Axis::grid), speeds(system.splitting()));
        this.speeds = new GridProgram(on, grids, domain.all(), speeds(system.splitting()), Expr.STATE | Expr.TIME);
        this.inverseSpacing = new double[domain.dimension()][];
        this.strides = new int[domain.dimension()];
        for (int axis = 0; axis < strides.length; axis++) {
            double[] nodes = grids.get(axis).nodes();
            strides[axis] = Domain.points(grids, domain.after(axis));
            inverseSpacing[axis] = new double[nodes.length];
            for (int j = 0; nodes.length > 1 && j < nodes.length; j++) {
                int below = Math.max(0, j - 1);
                int above = Math.min(nodes.length - 1, j + 1);
                inverseSpacing[axis][j] = (above - below) / (nodes[above] - nodes[below]);
            }
        }
        this.crossings = new double[on.lanes()];
    }

    /** Returns the speed along each axis, and refuses a problem that has none. */
    static List<Expr> speeds(Splitting splitting) {
        List<Expr> speeds = speedsOrZero(splitting);
        if (speeds.stream().allMatch(Expr::isZero)) {
            throw new InvalidInputException(
                    "time.cfl",
                    "the equations have no advective term, such as u*dx(u), to take a speed from; give step or tolerance");
        }
        return speeds;
    }

    /** Returns the speed along each axis, which is zero where nothing is carried along it. */
    static List<Expr> speedsOrZero(Splitting splitting) {
        List<Expr> speeds = new ArrayList<>();
        for (int axis = 0; axis < splitting.structure().model().problem().axes().size(); axis++) {
            Map<List<Integer>, Expr> matrix = slopeCoefficients(splitting, axis);
            Expr advection = Expr.ZERO;
            Expr waves = Expr.ZERO;
            for (Map.Entry<List<Integer>, Expr> entry : matrix.entrySet()) {
                Expr opposite = matrix.getOrDefault(entry.getKey().reversed(), Expr.ZERO);
                if (entry.getKey().getFirst().equals(entry.getKey().getLast())) {
                    advection = Expr.of(Function.MAX, advection, Expr.of(Function.ABS, entry.getValue()));
                } else {
                    waves = Expr.of(
                            Function.MAX,
                            waves,
                            Expr.of(Function.ABS, entry.getValue().times(opposite))
                                    .power(0.5));
                }
            }
            speeds.add(advection.plus(waves));
        }
        return speeds;
    }

    /** The slope of an unknown is one more derivative than its rate carries, so that dt(lap(psi)) has its speed too. */
    private static Map<List<Integer>, Expr> slopeCoefficients(Splitting splitting, int axis) {
        Map<List<Integer>, Expr> matrix = new LinkedHashMap<>();
        for (Block block : splitting.structure().blocks()) {
            LinearSplit rates = FirstOrder.rates(block.row());
            if (block.condition() || rates.terms().isEmpty()) {
                continue;
            }
            Term rate = rates.terms().getFirst();
            for (Term other : rates.terms()) {
                rate = other.jet().orders().along(axis) > rate.jet().orders().along(axis) ? other : rate;
            }
            Orders slope = rate.jet().orders().plus(axis, 1);
            for (Term term : LinearSplit.of(Calculus.linearize(Calculus.expand(rates.rest())), Expr.PERTURBATION)
                    .terms()) {
                if (term.jet().orders().equals(slope)
                        && term.jet().pinned() == 0
                        && term.integrated() == 0
                        && splitting.isDifferential(term.jet().variable())) {
                    matrix.put(
                            List.of(rate.jet().variable(), term.jet().variable()),
                            withoutDiffusion(splitting, term, rate));
                }
            }
        }
        return matrix;
    }

    /** Returns the speed of a term. Its linear parts with a pole as strong as that of dr(u)/r belong to a diffusion. */
    private static Expr withoutDiffusion(Splitting splitting, Term slope, Term rate) {
        double diffusive = splitting.structure().pole(rate.toExpr()) + 2;
        List<Expr> parts = new ArrayList<>(slope.coefficient().terms());
        parts.removeIf(part -> !part.has(Expr.STATE)
                && splitting.structure().pole(slope.withCoefficient(part).toExpr()) >= diffusive);
        return Expr.sum(parts).over(rate.coefficient());
    }

    @Override
    public void begin(double[] state, double[] time, Clock[] clocks) {
        motion.begin();
        speeds.freeze();
        measure(state, time);
        for (int lane = 0; lane < clocks.length; lane++) {
            double limit = MARGIN * bound / crossings[lane];
            clocks[lane].want(limit < 10 * FROM_REST * duration ? limit : FROM_REST * duration);
        }
    }

    @Override
    public void adjust(double[] state, double[] time, Clock[] clocks) {
        if (consistency.schemeNeedsRates()) {
            consistency.completeForSteps(state, time);
        }
        measure(state, time);
        for (int lane = 0; lane < clocks.length; lane++) {
            double slow = Math.min(motion.ceiling(lane), 10 * FROM_REST * duration / MARGIN);
            double limit = Math.min(bound / crossings[lane], slow);
            double wanted = clocks[lane].wanted();
            if (!clocks[lane].hasArrived() && (wanted > limit || wanted < WORTH_GROWING * limit)) {
                clocks[lane].want(Math.min(MARGIN * limit, GROWTH * wanted));
            }
            motion.schedule(lane, clocks[lane], limit < slow);
        }
    }

    private void measure(double[] state, double[] time) {
        on.arguments().state = state;
        on.arguments().time = time;
        speeds.run();
        int lanes = crossings.length;
        Arrays.fill(crossings, 0);
        for (int at = 0; at < speeds.count(); at++) {
            double sum = 0;
            for (int axis = 0; axis < strides.length; axis++) {
                double[] inverse = inverseSpacing[axis];
                sum += speeds.output(axis)[GridProgram.START + at]
                        * inverse[at / lanes / strides[axis] % inverse.length];
            }
            crossings[at % lanes] = sum > crossings[at % lanes] ? sum : crossings[at % lanes];
        }
    }

    @Override
    public void attempt(double[] from, double[] time, double[] step, double[] to) {
        stepper.step(from, time, step, to);
        motion.observe(from, time, step, to, crossings);
    }

    @Override
    public Verdict judge(int lane, boolean finite, Clock clock) {
        if (Math.min(bound / crossings[lane], motion.ceiling(lane)) < SHORTEST_FRACTION * duration) {
            return Verdict.FAILED;
        }
        return !finite || motion.accepts(lane, clock) ? StepControl.super.judge(lane, finite, clock) : Verdict.REJECTED;
    }

    @Override
    public void freeze(boolean matrices) {
        speeds.freeze();
        StepControl.super.freeze(matrices);
    }

    @Override
    public void refresh() {
        motion.refresh();
    }

    @Override
    public void transfer(Snapshot snapshot) {
        motion.transfer(snapshot);
    }

    @Override
    public String describe() {
        return "steps limited by a CFL number of " + Numbers.brief(bound);
    }
}

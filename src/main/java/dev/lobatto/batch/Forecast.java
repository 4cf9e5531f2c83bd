package dev.lobatto.batch;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.field.series.Domain;
import dev.lobatto.job.Attempt;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.JobPlanner;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.Outcome;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.plan.Warning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Foresees, from the known functions and the {@link Convergence} so far, which size a run should try next and whether more
 * sizes are worth their cost. A thin layer looks like a singularity until the grid has nearly resolved it, so algebraic
 * convergence ends the growth only at a size that is dear.
 */
final class Forecast {
    /** A grid is dear if it has more than one in this many of the values that the job allows. */
    private static final int DEAR_SHARE = 16;

    /** A size is worth reaching, however slow the convergence, if it is this many times the present one or less. */
    private static final int WORTHWHILE_GROWTH = 4;

    /** A rough coefficient fills the matrices of an axis with walls, which are dear to factor from this size on. */
    private static final int DEAR_WHEN_FULL = 513;

    /** The same where Newton's method makes the solution a coefficient, or where a function is known to break. */
    private static final int DEAR_WHEN_ROUGH = 4096;

    /** Beyond a shock the steps shrink with the grid, so the rest of a run takes seconds from this size on. */
    private static final int DEAR_WITH_SHOCKS = 1024;

    /** From this size on, all eigenvalues of a full matrix take seconds. */
    private static final int DEAR_EIGENVALUES = 129;

    /** Eigenvalues of two dear sizes that agree this well are not worth a third. */
    private static final double AGREEMENT = 1e-8;

    /** Lists that differ by more than this hold different eigenvalues, since a coarse size left some out. */
    private static final double SAME_EIGENVALUES = 1e-2;

    private static final int REMEMBERED = 2;

    /** A foreseen size is rounded up to a multiple of this, for the sake of the transforms. */
    private static final int SIZE_STEP = 32;

    private final JobPlanner planner;
    private final Model model;
    private final List<String> fields;
    private final List<Outcome> coarser = new ArrayList<>();
    private final List<Outcome> stopped = new ArrayList<>();

    /** For each axis whose growth a shock has ended, when and where that formed. */
    private final Map<Integer, String> fronts = new HashMap<>();

    private final double[] needed;
    private int roughCoefficients;
    private int broken;
    private boolean halved;

    Forecast(JobPlanner planner) {
        this.planner = planner;
        model = planner.model();
        fields = model.problem().unknowns();
        needed = new double[model.bases().size()];
    }

    /** Notes the size below which an axis misses features of the known functions. */
    void needs(int axis, double size) {
        needed[axis] = Math.max(needed[axis], size);
    }

    /** Notes that a coefficient, or another known function, is not smooth along an axis: inside it, or at an end. */
    void rough(int axis, boolean coefficient, boolean inside) {
        roughCoefficients |= coefficient ? 1 << axis : 0;
        broken |= inside ? 1 << axis : 0;
    }

    /** Moves on from a size, with its result if there is one, which may be that of a run that was {@code cutShort}. */
    void passOver(@Nullable Outcome result, boolean cutShort) {
        Arrays.fill(needed, 0);
        fronts.clear();
        List<Outcome> kept = cutShort ? stopped : coarser;
        if (result != null) {
            kept.add(result);
        }
        if (kept.size() > REMEMBERED) {
            kept.removeFirst();
        }
    }

    /** Returns the result of the last size that finished. */
    Optional<Outcome> best() {
        return coarser.isEmpty() ? Optional.empty() : Optional.of(coarser.getLast());
    }

    /** Returns for each axis the size that should come next; 0 if it should stay. */
    double[] wishes(Attempt attempt, List<Basis> bases, BlockSolver solver) {
        double[] wishes = new double[needed.length];
        int growing = Integer.bitCount(attempt.unresolved());
        double spare = planner.mostPoints() / Domain.gridValues(bases);
        for (int axis = 0; axis < wishes.length; axis++) {
            if (!Domain.holds(attempt.unresolved(), axis)) {
                continue;
            }
            int size = bases.get(axis).size().orElseThrow();
            wishes[axis] = Math.max(2 * size - size % 2, needed[axis]);
            if (needed[axis] > size) {
                continue;
            }
            int foreseen = size > DEAR_EIGENVALUES ? solver.foreseenSize(axis) : 0;
            if (foreseen > size) {
                wishes[axis] = Math.ceilDiv(foreseen, SIZE_STEP) * SIZE_STEP + size % 2;
                continue;
            }
            AxisTraits traits = model.traits(axis);
            boolean full = traits.couplesModes() && Domain.holds(roughCoefficients, axis);
            double room = Math.min((double) traits.largestAutomaticSize() / size, Math.pow(spare, 1.0 / growing));
            boolean dear = spare < DEAR_SHARE << growing
                    || (long) WORTHWHILE_GROWTH * size >= traits.largestAutomaticSize()
                    || (full && size >= dearWhenFull(attempt))
                    || (size >= DEAR_WHEN_ROUGH
                            && (Domain.holds(broken, axis) || (traits.couplesModes() && isNonlinear())));
            Convergence law = law(attempt, axis).orElse(null);
            double growth = law == null ? 0 : law.growthFor(planner.resolution(), model.axisName(axis));
            boolean near = growth > 1 && growth <= Math.min(room, full ? 2 : WORTHWHILE_GROWTH);
            if ((dear || size >= DEAR_WITH_SHOCKS) && findsShock(attempt.last(), axis)) {
                wishes[axis] = 0;
            } else if (dear
                    && (law == null
                            ? attempt.last() == null && Domain.holds(broken, axis)
                            : law.algebraic() && !near)) {
                wishes[axis] = 0;
            } else if (!halved && hasDearEigenvalues(attempt, bases) && growing == 1) {
                // A smaller step may confirm them at less than half of the cost.
                wishes[axis] = size + 2 * (size >> 2);
                halved = true;
            } else if (law != null && !law.algebraic() && growth > 2 * WORTHWHILE_GROWTH) {
                wishes[axis] = WORTHWHILE_GROWTH * (size - 1.0);
            }
        }
        return wishes;
    }

    /** Nothing in nonlinear equations of first order gives a front a width, so one that stays unresolved is taken for a shock. */
    private boolean findsShock(@Nullable Outcome last, int axis) {
        if (last == null
                || last.time().isEmpty()
                || stopped.isEmpty()
                || Domain.holds(broken, axis)
                || model.equations().stream()
                        .anyMatch(row -> row.highest(jet -> jet.orders().along(axis)) > 1)
                || model.equations().stream().noneMatch(Forecast::isNonlinear)) {
            return false;
        }
        String name = model.axisName(axis);
        Convergence.ofFront(last, stopped.getLast(), fields, name)
                .ifPresent(front -> fronts.put(
                        axis,
                        ": by t = "
                                + String.format(Locale.ROOT, "%.3g", last.time().orElseThrow())
                                + " a shock or a very thin front has formed near " + front.singularity(name)
                                + ", which may need a viscosity"));
        return fronts.containsKey(axis);
    }

    private static boolean isNonlinear(Row row) {
        return LinearSplit.of(row.expr(), Expr.STATE).rest().has(Expr.STATE);
    }

    /** Eigenvalues cost more than a solution, but until two sizes find the same ones there is no answer to keep. */
    private int dearWhenFull(Attempt attempt) {
        Outcome last = attempt.last();
        if (!seeksEigenvalues()) {
            return DEAR_WHEN_FULL;
        }
        boolean same = last != null
                && best().filter(before -> Convergence.difference(before, last, fields) < SAME_EIGENVALUES)
                        .isPresent();
        return same ? DEAR_EIGENVALUES + 1 : DEAR_WHEN_FULL + 1;
    }

    private boolean seeksEigenvalues() {
        return model.parameterCount() > model.parameters().names().size();
    }

    private boolean isNonlinear() {
        return model.equations().stream().anyMatch(row -> !row.hasRate() && isNonlinear(row));
    }

    private boolean hasDearEigenvalues(Attempt attempt, List<Basis> bases) {
        return attempt.last() != null
                && seeksEigenvalues()
                && model.problem().solver().tolerance().isEmpty()
                && bases.stream()
                        .anyMatch(basis -> AxisTraits.of(basis).transform() == AxisTraits.TransformCost.DENSE
                                && basis.size().orElseThrow() >= DEAR_EIGENVALUES);
    }

    /** Returns whether dear eigenvalues raise no warning and agree with the last ones, though their modes could be sharper. */
    boolean isConfirmed(Attempt attempt, List<Basis> bases) {
        Outcome last = attempt.last();
        return last != null
                && halved
                && hasDearEigenvalues(attempt, bases)
                && last.warnings().isEmpty()
                && best().filter(before -> before.eigenvalues().size()
                                        == last.eigenvalues().size()
                                && Convergence.difference(before, last, fields) <= AGREEMENT)
                        .isPresent();
    }

    private Optional<Convergence> law(Attempt attempt, int axis) {
        return attempt.last() == null || model.bases().get(axis).size().isPresent()
                ? Optional.empty()
                : Convergence.of(attempt.last(), coarser, fields, model.axisName(axis), Domain.holds(broken, axis));
    }

    /** A size that could not grow far enough must not pass in silence. */
    List<Warning> notices(Attempt attempt, List<Basis> bases) {
        List<Warning> notices = new ArrayList<>();
        Outcome last = attempt.last();
        for (int axis = 0; last != null && axis < bases.size(); axis++) {
            if (Domain.holds(attempt.unresolved(), axis)
                    && model.bases().get(axis).size().isEmpty()) {
                String name = model.axisName(axis);
                Basis basis = bases.get(axis);
                int size = basis.size().orElseThrow();
                Convergence law = law(attempt, axis).orElse(null);
                double growth = law == null ? 0 : law.growthFor(planner.resolution(), name);
                String cause = growth > 1
                        ? "; that would take about n = " + Numbers.rough(growth * size)
                        : "; it may not be smooth";
                double error = 0;
                if (fronts.containsKey(axis)) {
                    cause = fronts.get(axis);
                } else if (law != null && law.algebraic()) {
                    cause = String.format(
                            Locale.ROOT,
                            ": it converges only algebraically, with modes that fall as k^-%.1f, because of a singularity"
                                    + " or a very thin layer near %s",
                            law.order(),
                            law.singularity(name));
                    error = law.remainder(name);
                }
                for (Outcome before : coarser) {
                    if (before.field(fields.getFirst()).nodes(name).length < size) {
                        double difference = Convergence.difference(before, last, fields);
                        error = seeksEigenvalues() && difference > SAME_EIGENVALUES ? error : difference;
                    }
                }
                notices.add(new Warning(
                        Warning.UNDER_RESOLVED,
                        "the automatic size along " + name + " stopped at n = " + size
                                + " before the solution was resolved" + cause
                                + (error > 0 ? ". Its relative error is estimated at " + Numbers.rough(error) : "")
                                + ". Give n, or a larger solver.tolerance"));
            }
        }
        return notices;
    }
}

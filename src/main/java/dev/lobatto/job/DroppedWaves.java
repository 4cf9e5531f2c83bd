package dev.lobatto.job;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.AxisTransform;
import dev.lobatto.basis.axis.LineCache;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.KnownPart;
import dev.lobatto.discrete.space.KnownStore;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.field.series.AxisPoints;
import dev.lobatto.field.series.Decay;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.KnownValues;
import dev.lobatto.field.series.Resampling;
import dev.lobatto.model.Model;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Inputs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds waves that an axis drops from starts and data that are given as values, and not as formulas. An even periodic grid
 * shows cos(n x / 2), its Nyquist mode, but its series does not keep it, so no spectrum of the solution tells of the loss.
 * The values are compared with their own series on the grid and, where they are known there, between its points.
 */
public final class DroppedWaves {
    /** A loss below this share of the largest value is the rounding of values that were stored in single precision. */
    private static final double STORED_PRECISION = 0x1p-23;

    /** A loss of this share of the variation counts, however large the offset under it and wherever it is seen. */
    private static final double SHARE_OF_VARIATION = 1e-4;

    /** Where values are compared between the nodes, as fractions of the period that no grid holds. */
    private static final double[] BETWEEN = {0.1372811, 0.4871309, 0.7913417};

    private final Discretization on;
    private final Model model;
    private final boolean starts;
    private final Map<List<Object>, AxisTransform> transforms = new HashMap<>();
    private final Findings ofStarts = new Findings();

    /** By lane. Those that share all their known fields share what is found. */
    private final Findings[] ofData;

    private final List<Head.Known> fields = new ArrayList<>();
    private long inspectedVersion;
    private @Nullable Inputs inspected;

    private static final class Findings {
        static final Findings NONE = new Findings();

        final Set<Warning> warnings = new LinkedHashSet<>();
        int unresolved;
    }

    /** Prepares the check; {@code starts} tells whether the starts are data, and not mere guesses. */
    public DroppedWaves(Discretization on, boolean starts) {
        this.on = on;
        this.model = on.structure().model();
        this.starts = starts;
        ofData = new Findings[on.lanes()];
        Arrays.fill(ofData, Findings.NONE);
    }

    /** Returns a warning for each periodic axis that has points for a wave but holds none, for a job that seeks modes. */
    public static List<Warning> ofModes(Discretization on) {
        return waveless(on.domain(), on.domain().all());
    }

    private static List<Warning> waveless(Domain domain, int set) {
        List<Warning> found = new ArrayList<>();
        for (int index = 0; index < domain.dimension(); index++) {
            Axis axis = domain.axis(index);
            if (Domain.holds(set, index)
                    && axis.traits().isPeriodic()
                    && axis.size() > 1
                    && (axis.size() == 2 || axis.modes() == 1)) {
                String name = domain.names().get(index);
                found.add(new Warning(
                        Warning.UNDER_RESOLVED,
                        "with n = " + axis.size() + " the axis " + name + " holds no whole wave; set domain." + name
                                + ".n to 4 for one wavenumber, or to 1 for the mean alone"));
            }
        }
        return found;
    }

    /** Checks the data that a run uses, and its given starts. No parameter enters, so only what has changed is looked at. */
    @SuppressWarnings("ReferenceEquality") // inputs are immutable, and hold functions that cannot be compared
    public void inspect(Inputs inputs) {
        boolean same = inspected == inputs
                || (inspected != null
                        && (!starts
                                || (inspected.starts().isEmpty()
                                        && inputs.starts().isEmpty())));
        if (!same) {
            inspectStarts(inputs);
        }
        if (!fields.isEmpty() && (!same || inspectedVersion != KnownStore.of(on).version())) {
            inspectData();
        }
    }

    private void inspectStarts(Inputs inputs) {
        ofStarts.warnings.clear();
        ofStarts.unresolved = 0;
        fields.clear();
        Arrays.fill(ofData, Findings.NONE);
        List<Expr> used = new ArrayList<>();
        model.rows().forEach(row -> used.add(row.expr()));
        for (Variable variable : starts ? model.variables() : List.<Variable>of()) {
            if (!Starts.isGiven(inputs, variable)) {
                Starts.written(model, variable).ifPresent(start -> used.add(start.expr()));
            } else if (variable.domain() != 0 && variable.part() != Variable.Part.IMAGINARY) {
                // With a lift, the sines or cosines hold only the rest of the start.
                int axes = waveAxes(model.lift(variable).isZero());
                compare(
                        ofStarts,
                        "the initial value of " + variable.name(),
                        axes,
                        on.structure().symmetries().get(variable.index()),
                        points -> joined(model.variables().stream()
                                .filter(part -> part.name().equals(variable.name()))
                                .flatMap(part -> Starts.given(inputs, part, points).stream())));
            }
        }
        if (!ofModes(on).isEmpty()) {
            int varying = 0;
            for (Expr node : nodes(used)) {
                varying |= node.head() instanceof Head.Coordinate || node.has(Expr.NOISE) ? node.axes() : 0;
            }
            ofStarts.warnings.addAll(waveless(on.domain(), varying));
        }
        if (!model.problem().data().isEmpty()) {
            model.reports().values().forEach(report -> used.addAll(List.of(report.re(), report.im())));
            Set<Integer> seen = new HashSet<>();
            for (Expr node : nodes(used)) {
                if (node.head() instanceof Head.Known known
                        && (known.domain() & waveAxes(false)) != 0
                        && seen.add(known.index())) {
                    fields.add(known);
                }
            }
        }
        inspected = inputs;
    }

    /** Returns the set of axes along which more points would keep what was dropped. */
    public int unresolved(int lane) {
        return ofStarts.unresolved | ofData[lane].unresolved;
    }

    public List<Warning> warnings(int lane) {
        if (ofData[lane].warnings.isEmpty()) {
            return List.copyOf(ofStarts.warnings);
        }
        return Stream.concat(ofStarts.warnings.stream(), ofData[lane].warnings.stream())
                .toList();
    }

    private static List<Expr> nodes(List<Expr> roots) {
        List<Expr> nodes = new ArrayList<>(roots);
        Set<Expr> seen = new HashSet<>(roots);
        for (int i = 0; i < nodes.size(); i++) {
            nodes.get(i).arguments().stream().filter(seen::add).forEach(nodes::add);
        }
        return nodes;
    }

    private void inspectData() {
        KnownStore store = KnownStore.of(on);
        int sharing = -1;
        for (int lane = 0; lane < ofData.length; lane++) {
            boolean shares = true;
            for (int i = 0; i < fields.size(); i++) {
                int field = fields.get(i).index();
                shares &= !store.part(field, false).isOwn(lane)
                        && !store.part(field, true).isOwn(lane);
            }
            ofData[lane] = shares && sharing >= 0 ? ofData[sharing] : inspectData(store, lane);
            sharing = shares ? lane : sharing;
        }
        inspectedVersion = store.version();
    }

    private Findings inspectData(KnownStore store, int lane) {
        @Nullable Findings found = null;
        for (int i = 0; i < fields.size(); i++) {
            Head.Known known = fields.get(i);
            if (isPlainlyKept(store.part(known.index(), false), lane)
                    && isPlainlyKept(store.part(known.index(), true), lane)) {
                continue;
            }
            found = found == null ? new Findings() : found;
            KnownValues data = store.inLane(known.index(), lane);
            compare(
                    found,
                    "data." + List.copyOf(model.problem().data().keySet()).get(known.index()),
                    known.domain() & waveAxes(false),
                    on.domain().axes().stream().map(_ -> Symmetry.NONE).toList(),
                    points -> store.part(known).isOnGrid(lane) && !points.isOnGrid()
                            ? Optional.empty()
                            : joined(Stream.of(false, true)
                                    .limit(data.isComplex() ? 2 : 1)
                                    .map(imaginary ->
                                            data.valuesOn(points.axes(), imaginary, points.toArray(double[][]::new)))));
        }
        return found == null ? Findings.NONE : found;
    }

    /** The cheap test, which makes no garbage for a member whose values are sound. */
    private static boolean isPlainlyKept(KnownPart part, int lane) {
        return part.isAbsent() || (part.isOnGrid(lane) && part.misfit(lane) <= negligible(part.values(lane)));
    }

    /** Returns the loss that rounding may account for. */
    private static double negligible(double[] values) {
        double least = values[0];
        double most = values[0];
        for (double value : values) {
            least = Math.min(least, value);
            most = Math.max(most, value);
        }
        return toleratedLoss(least, most);
    }

    /** Returns the loss that counts wherever it is seen. */
    private static double gross(double least, double most) {
        return Math.max(SHARE_OF_VARIATION * (most - least), Tolerances.FULL_ACCURACY * Math.max(most, -least));
    }

    /** Lays an imaginary part after its real one, since either may be mere rounding beside the other. */
    private static Optional<double[]> joined(Stream<double[]> parts) {
        return parts.reduce((re, im) ->
                DoubleStream.concat(Arrays.stream(re), Arrays.stream(im)).toArray());
    }

    /** Returns the set of the periodic axes, and if asked of those of sines or cosines. */
    private int waveAxes(boolean reflecting) {
        int set = 0;
        for (int index = 0; index < on.domain().dimension(); index++) {
            var traits = on.domain().axis(index).traits();
            set |= traits.isPeriodic() || (reflecting && traits.hasParity()) ? 1 << index : 0;
        }
        return set;
    }

    private void compare(
            Findings found,
            String what,
            int axes,
            List<Symmetry> symmetries,
            Function<AxisPoints, Optional<double[]>> given) {
        Domain domain = on.domain();
        AxisPoints grid = Starts.gridOf(on);
        double[] values = axes == 0 ? null : given.apply(grid).orElse(null);
        if (values == null) {
            return;
        }
        double size = Decay.largest(values, 0);
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        double gross = gross(range.getMin(), range.getMax());
        int parts = values.length / Domain.points(domain.grids(Axis::grid), domain.all());
        for (int index = 0, outer = parts; index < grid.size(); outer *= grid.get(index++).length) {
            if (!Domain.holds(axes, index)) {
                continue;
            }
            Axis axis = domain.axis(index);
            String name = domain.names().get(index);
            int inner = values.length / outer / axis.size();
            double lost = distance(values, kept(values, index, symmetries.get(index), outer, inner));
            boolean dropped = lost > negligible(values);

            Basis basis = axis.basis();
            List<double[]> points = new ArrayList<>(grid);
            points.set(index, new double[BETWEEN.length]);
            for (int i = 0; i < BETWEEN.length; i++) {
                points.get(index)[i] = basis.from() + BETWEEN[i] * (basis.to() - basis.from());
            }
            Optional<double[]> between = given.apply(new AxisPoints(grid.axes(), points, false));
            if (between.isPresent() && axis.traits().isPeriodic()) {
                double[] interpolated =
                        new Resampling(name, basis, grid.get(index)).apply(values, inner, points.get(index));
                double missed = distance(between.get(), interpolated);
                dropped |= missed > Math.max(gross, STORED_PRECISION * size);
                lost = Math.max(lost, missed);
            }
            if (dropped) {
                found.unresolved |= between.isPresent() ? 1 << index : 0;
                found.warnings.add(new Warning(
                        Warning.UNDER_RESOLVED,
                        what + " is under-resolved along " + name + ": n = " + axis.size()
                                + " drops its shortest waves, which changes it by " + Numbers.rough(lost)
                                + "; smooth it or raise domain." + name + ".n"));
            }
        }
    }

    /** Returns what the series along one axis keeps of values that lie as [outer][nodes][inner]. */
    private double[] kept(double[] values, int index, Symmetry symmetry, int outer, int inner) {
        Axis axis = on.domain().axis(index);
        AxisTransform transform = transforms.computeIfAbsent(
                List.of(index, symmetry, outer),
                _ -> axis.grid().transform(symmetry, 0, outer, inner, new LineCache(LineEngine.JAVA_SCALAR)));
        double[] series = new double[outer * axis.parts() * axis.modes() * inner];
        double[] kept = values.clone();
        transform.analyze(kept, 0, series, 0);
        transform.synthesize(series, 0, kept, 0);
        return kept;
    }

    /** Returns the loss that rounding may account for in values within a range. */
    static double toleratedLoss(double least, double most) {
        return Math.min(STORED_PRECISION * Math.max(most, -least), gross(least, most));
    }

    private static double distance(double[] these, double[] those) {
        double distance = 0;
        for (int i = 0; i < these.length; i++) {
            distance = Math.max(distance, Math.abs(these[i] - those[i]));
        }
        return distance;
    }
}

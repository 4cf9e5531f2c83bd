package dev.lobatto.job;

import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.field.series.Decay;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.Warning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/** Watches the spectra of the fields through a run, and remembers for each lane and axis the worst that it saw. */
public final class ResolutionMonitor {
    private final Discretization on;
    private final double tolerance;
    private final boolean harmonics;
    private final List<Variable> fields = new ArrayList<>();
    private final AxisSpectra gathered;
    private final double[][] spectra;
    private final UnknownScales scales;

    /** The largest coefficient that each variable has had, as [variable][lane]. */
    private final double[] peaks;

    /** The same without the constant term. */
    private final double[] variations;

    private final double[] startTime;
    private BiConsumer<double[], double[]> listener = (_, _) -> {};
    private final double[] scale;
    private final int[] unresolved;
    private final double[][] worst;
    private final int[][] worstField;
    private final double[][] worstTime;
    private final FarField[][] causes;

    /** Creates the monitor; {@code tolerance} is the tail at which a size is large enough. */
    public ResolutionMonitor(Discretization on, double tolerance) {
        this.on = on;
        this.tolerance = tolerance;
        boolean mixing = false;
        for (Row row : on.structure().model().equations()) {
            LinearSplit split = LinearSplit.of(row.expr(), Expr.STATE);
            mixing |= split.rest().has(Expr.STATE)
                    || split.terms().stream()
                            .anyMatch(term -> term.coefficient().axes() != 0);
        }
        this.harmonics = mixing;
        for (Variable variable : on.structure().variables()) {
            // The last modes of a carried rate hold the error of the steps; its unknown shows what the grid lacks.
            if (on.structure().model().problem().unknowns().contains(variable.name())
                    && variable.domain() != 0
                    && variable.part() != Variable.Part.IMAGINARY) {
                fields.add(variable);
            }
        }
        int lanes = on.lanes();
        int dimension = on.domain().dimension();
        gathered = new AxisSpectra(on.domain(), lanes);
        spectra = new double[dimension][];
        for (int axis = 0; axis < dimension; axis++) {
            spectra[axis] = new double
                    [on.domain().axis(axis).modes() / on.domain().axis(axis).pieces()];
        }
        scales = new UnknownScales(on);
        peaks = new double[on.structure().variables().size() * lanes];
        variations = new double[peaks.length];
        startTime = new double[lanes];
        scale = new double[lanes];
        unresolved = new int[lanes];
        worst = new double[lanes][dimension];
        worstField = new int[lanes][dimension];
        worstTime = new double[lanes][dimension];
        causes = new FarField[lanes][dimension];
        Arrays.stream(causes).forEach(lane -> Arrays.fill(lane, FarField.BOUNDED));
    }

    /** Stops watching some of the fields. */
    public void ignore(Predicate<Variable> unwatched) {
        fields.removeIf(unwatched);
    }

    /** Passes on each state that is inspected, with its times. */
    void forwardTo(BiConsumer<double[], double[]> next) {
        listener = next;
    }

    /** Forgets earlier runs, and starts one at the current time. */
    public void reset() {
        System.arraycopy(on.arguments().time, 0, startTime, 0, startTime.length);
        Arrays.fill(peaks, 0);
        Arrays.fill(variations, 0);
        Arrays.fill(scale, 0);
        Arrays.fill(unresolved, 0);
        for (double[] lane : worst) {
            Arrays.fill(lane, 0);
        }
    }

    /** Takes or restores what has been seen. */
    void transfer(Snapshot snapshot) {
        snapshot.inPlace("spectra.scale", scale);
        if (snapshot.has("spectra.peaks")) {
            snapshot.inPlace("spectra.peaks", peaks);
            snapshot.inPlace("spectra.variations", variations);
        }
        snapshot.inPlace("spectra.worst", worst);
        snapshot.inPlace("spectra.time", worstTime);
        for (int lane = 0; lane < unresolved.length; lane++) {
            Snapshot own = snapshot.lane(lane);
            unresolved[lane] = (int) own.number("spectra.unresolved", unresolved[lane]);
            for (int axis = 0; axis < spectra.length; axis++) {
                worstField[lane][axis] = own.index(
                        "spectra.field." + axis,
                        worstField[lane][axis],
                        on.structure().variables().size());
                causes[lane][axis] = own.choice("spectra.cause." + axis, causes[lane][axis]);
            }
        }
    }

    /** Notes the sizes in a state, which bound the rounding noise of all that is computed from it. */
    public void noteScale(double[] state) {
        int lanes = on.lanes();

        for (Variable variable : on.structure().variables()) {
            int first = on.layout().offset(variable.index());
            int end = Math.min(state.length, first + on.layout().length(variable.index()));
            int owner = variable.index() - (variable.part() == Variable.Part.IMAGINARY ? 1 : 0);
            for (int lane = 0; lane < lanes; lane++) {
                int at = owner * lanes + lane;
                variations[at] = AxisSpectra.largest(variations[at], state, first + lanes + lane, end, lanes);
                peaks[at] = AxisSpectra.largest(
                        Math.max(peaks[at], variations[at]),
                        state,
                        scales.first(variable.index()) + lane,
                        Math.min(end, first + lanes),
                        lanes);
                scale[lane] = AxisSpectra.largest(
                        Math.max(scale[lane], peaks[at]), state, first + lane, Math.min(end, first + lanes), lanes);
            }
        }
    }

    /** Looks at an eigenvector, whose fields are all computed to the accuracy of the largest. */
    public void inspect(double[] mode) {
        inspect(mode, noTimes(), true, _ -> false);
    }

    /** Looks at a steady state, each field on its own scale. */
    public void inspectSteady(double[] state) {
        inspect(state, noTimes(), false, _ -> false);
    }

    /**
     * Looks at a state, each field on its own scale.
     *
     * @param times the time of each lane
     * @param empty the lanes that hold nothing yet whose spectrum could be judged
     */
    public void inspect(double[] state, double[] times, IntPredicate empty) {
        inspect(state, times, false, empty);
    }

    private double[] noTimes() {
        double[] times = new double[on.lanes()];
        Arrays.fill(times, Double.NaN);
        return times;
    }

    private void inspect(double[] state, double[] times, boolean asOne, IntPredicate empty) {
        listener.accept(state, times);
        noteScale(state);
        int lanes = on.lanes();
        boolean measured = false;
        for (Variable field : fields) {
            int from = on.layout().offset(field.index());
            gathered.gather(
                    state,
                    from,
                    from + on.layout().length(field.index()) * (field.part() == Variable.Part.REAL ? 2 : 1));
            for (int axis = 0; axis < spectra.length; axis++) {
                for (int lane = 0; lane < lanes; lane++) {
                    gathered.read(axis, lane, spectra[axis]);
                    int at = field.index() * lanes + lane;
                    Decay decay = Decay.of(spectra[axis], harmonics, on.precision());
                    if (!asOne && decay.tail() > Tolerances.FULL_ACCURACY * Math.min(decay.peak(), peaks[at])) {
                        decay = decay.withoutOffset(UnknownScales.VARIATION_MARGIN * variations[at]);
                    }
                    double noise = asOne ? scale[lane] : peaks[at];
                    if (!asOne && !decay.isResolved(Math.min(tolerance, Decay.ALARM), noise)) {
                        if (empty.test(lane)) {
                            continue;
                        }
                        if (!measured) {
                            measure(state, times);
                            measured = true;
                        }
                        if (!decay.isResolved(Decay.ALARM, noise)
                                && decay.peak()
                                        <= on.precision().noise(Tolerances.ELIMINATION_NOISE, 8)
                                                * scales.scale(field.index(), lane)) {
                            continue;
                        }
                        noise = scales.inherited(field.index(), lane);
                    }
                    unresolved[lane] |= decay.isResolved(tolerance, noise) ? 0 : 1 << axis;
                    if (!decay.isResolved(Decay.ALARM, noise) && decay.tail() / decay.peak() > worst[lane][axis]) {
                        worst[lane][axis] = decay.tail() / decay.peak();
                        worstField[lane][axis] = field.index();
                        worstTime[lane][axis] = times[lane];
                        causes[lane][axis] = FarField.of(on, field, axis, lane, state);
                    }
                }
            }
        }
    }

    /** Rounding that was made earlier in a run stays, so each variable counts at the largest that it has been. */
    private void measure(double[] state, double[] times) {
        scales.at(state);
        int lanes = on.lanes();
        for (int at = 0; at < peaks.length; at++) {
            scales.raise(at / lanes, at % lanes, peaks[at]);
        }
        for (int lane = 0; lane < lanes; lane++) {
            double elapsed = times[lane] - startTime[lane];
            scales.over(lane, elapsed > 0 ? elapsed : Double.POSITIVE_INFINITY);
        }
    }

    /** Returns the largest coefficient that an unknown has been seen to have in a lane, by the index of its first part. */
    public double peak(int variable, int lane) {
        return peaks[variable * on.lanes() + lane];
    }

    /** Returns the set of axes along which a lane fell short of the tolerance. */
    public int unresolved(int lane) {
        return unresolved[lane];
    }

    /** Returns the largest tail of a lane that raised the alarm, or zero. */
    public double worstTail(int lane) {
        return Decay.largest(worst[lane], 0);
    }

    /** Returns a warning for each axis along which a lane was under-resolved. */
    public List<Warning> warnings(int lane) {
        List<Warning> warnings = new ArrayList<>();
        for (int axis = 0; axis < spectra.length; axis++) {
            if (worst[lane][axis] > 0) {
                String name = on.domain().names().get(axis);
                Variable field = on.structure().variables().get(worstField[lane][axis]);
                double time = worstTime[lane][axis];
                warnings.add(new Warning(
                        Warning.UNDER_RESOLVED,
                        String.format(
                                Locale.ROOT,
                                "%s is under-resolved along %s%s: its last modes are %.0e of its largest, and its error"
                                        + " may be as large; raise domain.%s.n above %d%s",
                                field.name(),
                                name,
                                Double.isNaN(time) ? "" : " at t = " + Numbers.brief(time),
                                worst[lane][axis],
                                name,
                                on.domain().axis(axis).basis().size().orElseThrow(),
                                causes[lane][axis].advice(on.domain(), axis))));
            }
        }
        return warnings;
    }
}

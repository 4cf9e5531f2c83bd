package dev.lobatto.job;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.field.series.Decay;
import dev.lobatto.field.series.Domain;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.Warning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** Watches the spectra of the fields through a run, and remembers for each lane and axis the worst that it saw. */
public final class ResolutionMonitor {
    private final Discretization on;
    private final double tolerance;
    private final boolean harmonics;
    private final List<Variable> fields = new ArrayList<>();
    private final double[][] inLanes;
    private final double[][] spectra;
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
        inLanes = new double[dimension][];
        spectra = new double[dimension][];
        for (int axis = 0; axis < dimension; axis++) {
            spectra[axis] = new double[on.domain().axis(axis).modes()];
            inLanes[axis] = new double[spectra[axis].length * lanes];
        }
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

    /** Forgets earlier runs. */
    public void reset() {
        Arrays.fill(scale, 0);
        Arrays.fill(unresolved, 0);
        for (double[] lane : worst) {
            Arrays.fill(lane, 0);
        }
    }

    /** Takes or restores what has been seen in the first lane. */
    void transfer(Snapshot snapshot) {
        scale[0] = snapshot.number("spectra.scale", scale[0]);
        unresolved[0] = (int) snapshot.number("spectra.unresolved", unresolved[0]);
        snapshot.inPlace("spectra.worst", worst[0]);
        snapshot.inPlace("spectra.time", worstTime[0]);
        for (int axis = 0; axis < spectra.length; axis++) {
            worstField[0][axis] = snapshot.index(
                    "spectra.field." + axis,
                    worstField[0][axis],
                    on.structure().variables().size());
            causes[0][axis] = snapshot.choice("spectra.cause." + axis, causes[0][axis]);
        }
    }

    /** Notes the size of a state, which bounds the rounding noise of all that is computed from it. */
    public void noteScale(double[] state) {
        int lanes = on.lanes();
        for (int lane = 0; lane < lanes; lane++) {
            scale[lane] = largest(scale[lane], state, Layout.START + lane, state.length, lanes);
        }
    }

    /** Returns the greatest of a bound and the magnitudes at a stride, ignoring NaN. */
    private static double largest(double bound, double[] values, int from, int end, int stride) {
        double largest = bound;
        for (int at = from; at < end; at += stride) {
            double size = Math.abs(values[at]);
            if (size > largest) {
                largest = size;
            }
        }
        return largest;
    }

    /** Looks at a state that has no time. */
    public void inspect(double[] state) {
        double[] times = new double[on.lanes()];
        Arrays.fill(times, Double.NaN);
        inspect(state, times);
    }

    /** Looks at a state; {@code times} has the time of each lane. */
    public void inspect(double[] state, double[] times) {
        noteScale(state);
        int lanes = on.lanes();
        for (Variable field : fields) {
            for (int axis = 0; axis < spectra.length; axis++) {
                gather(field, axis, state);
                for (int lane = 0; lane < lanes; lane++) {
                    for (int mode = 0; mode < spectra[axis].length; mode++) {
                        spectra[axis][mode] = inLanes[axis][mode * lanes + lane];
                    }
                    Decay decay = Decay.of(spectra[axis], harmonics);
                    unresolved[lane] |= decay.isResolved(tolerance, scale[lane]) ? 0 : 1 << axis;
                    if (!decay.isResolved(Decay.ALARM, scale[lane])
                            && decay.tail() / decay.peak() > worst[lane][axis]) {
                        worst[lane][axis] = decay.tail() / decay.peak();
                        worstField[lane][axis] = field.index();
                        worstTime[lane][axis] = times[lane];
                        causes[lane][axis] = FarField.of(on, field, axis, lane, state);
                    }
                }
            }
        }
    }

    /** Finds for each mode and lane the largest coefficient of a field, over both of its parts. */
    private void gather(Variable field, int axis, double[] state) {
        Domain domain = on.domain();
        int lanes = on.lanes();
        int inner = domain.modes(domain.after(axis));
        double[] spectrum = inLanes[axis];
        Arrays.fill(spectrum, 0);
        int at = on.layout().offset(field.index());
        int end = at + on.layout().length(field.index()) * (field.part() == Variable.Part.REAL ? 2 : 1);
        for (; at < end && inner == 1; at += spectrum.length) {
            for (int i = 0; i < spectrum.length; i++) {
                double size = Math.abs(state[at + i]);
                spectrum[i] = size > spectrum[i] ? size : spectrum[i];
            }
        }
        while (at < end) {
            for (int mode = 0; mode < spectrum.length; mode += lanes, at += inner * lanes) {
                for (int lane = 0; lane < lanes; lane++) {
                    spectrum[mode + lane] = largest(spectrum[mode + lane], state, at + lane, at + inner * lanes, lanes);
                }
            }
        }
    }

    /** Returns the largest coefficient that a lane has been seen to have. */
    public double scale(int lane) {
        return scale[lane];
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
                                on.domain().axis(axis).size(),
                                causes[lane][axis].advice(on.domain(), axis))));
            }
        }
        return warnings;
    }
}

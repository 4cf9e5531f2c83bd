package dev.lobatto.evolve;

import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.job.Snapshot;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.problem.Scheme;
import dev.lobatto.simd.Precision;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Measures the error of a step that has been taken, unknown by unknown, and leaves the run as it was. A one-step scheme of
 * order p errs by its difference from two half steps over 1 - 2^-p. A multistep scheme errs by about its difference from
 * the extrapolated past over p + 1 (Milne's device), and a one-step scheme, more roughly, by that over (p + 1)!. Sizes are 2-norms of the coefficients.
 */
final class LocalError {
    /** An unknown that has decayed below this part of its peak is measured against that. */
    static final double DECAYED = 1e-2;

    /** What iterative solvers may leave in an unknown that is truly zero, beside the terms that cancel in it. */
    private static final double ITERATION_NOISE = 1e-10;

    /** The roundings by which two results in floats differ, which {@link SingleLimits} accounts for. */
    private static final double OWN_ROUNDINGS = 2;

    /** A rate that is carried as an unknown is measured in so many modes between walls; its integral in all. */
    private static final int MODES_OF_A_RATE = 16;

    /** The unknowns that have a rate, a complex one as its real part. */
    final List<Variable> unknowns;

    /** The error of the step, as [lane][unknown]. */
    final double[][] error;

    /** The size of each unknown before the step, and after it. */
    final double[][] before;

    final double[][] after;

    /** The size of its change in the step. */
    final double[][] change;

    private final SplitSystem system;
    private final Discretization on;
    private final Layout layout;
    private final Scheme scheme;
    private final TimeScheme stepper;
    private final Consistency consistency;
    private final UnknownScales scales;
    private final double noise;
    private final double[] half;
    private final double[] later;
    private final double[][] earlier;
    private double[] result = {};
    private double[] reference = {};
    private double[] spare = {};
    private int[] unmeasured = {};
    private @Nullable SplitSystem own;
    private @Nullable TimeScheme halves;
    private boolean current;
    private double[] measured = {};
    private boolean scaled;

    LocalError(SplitSystem system, Scheme scheme, TimeScheme stepper, Consistency consistency) {
        this.system = system;
        this.on = system.on();
        this.layout = on.layout();
        this.scheme = scheme;
        this.stepper = stepper;
        this.consistency = consistency;
        unknowns = on.structure().variables().stream()
                .filter(variable -> variable.part() != Variable.Part.IMAGINARY
                        && system.splitting().isDifferential(variable.index()))
                .toList();
        scales = new UnknownScales(on);
        noise = on.precision().noise(system.splitting().isModal() ? Tolerances.SAME_NUMBER : ITERATION_NOISE, 1);
        error = newTable();
        before = newTable();
        after = newTable();
        change = newTable();
        earlier = newTable();
        half = new double[on.lanes()];
        later = new double[on.lanes()];
    }

    /** Returns zeros for each lane and unknown. */
    double[][] newTable() {
        return new double[on.lanes()][unknowns.size()];
    }

    /** Forgets the parameters, and whatever iterative solvers have learnt. */
    void refresh() {
        current = false;
    }

    /** The second stepper is built on first use. Solvers that learn as they go are not shared with the run. */
    private TimeScheme halves() {
        if (halves == null) {
            Splitting splitting = system.splitting();
            boolean learns = splitting.needsNewton() || (Schemes.usesRates(scheme) && !splitting.isModal());
            own = learns ? new SplitSystem(on, splitting) : null;
            halves = Schemes.create(Schemes.isMultistep(scheme) ? Scheme.ARS443 : scheme, own == null ? system : own);
        }
        if (!current) {
            if (own != null) {
                own.freeze();
            }
            halves.restart();
            current = true;
        }
        return halves;
    }

    /** Returns whether the last step can be judged by the past, which costs next to nothing. */
    boolean canPredict() {
        return stepper instanceof Multistep multistep && multistep.canPredict();
    }

    /** Adds one of p + 1 states, a step apart, to the extrapolation that a one-step scheme is to be compared with. */
    void gather(int index, double[] state) {
        allocate();
        int order = stepper.order();
        double weight = order % 2 == 0 ? 1 : -1;
        for (int j = 0; j < index; j++) {
            weight *= -(order + 1.0 - j) / (j + 1);
        }
        if (index == 0) {
            Arrays.fill(reference, 0);
        }
        layout.addMultiple(weight, state, reference);
    }

    /** Takes or restores what has been gathered. */
    void transfer(Snapshot snapshot) {
        allocate();
        snapshot.vector("error.gathered", layout, reference);
    }

    private void allocate() {
        if (result.length == 0) {
            result = layout.newVector();
            reference = layout.newVector();
            spare = layout.newVector();
            unmeasured = highModesOfRates();
        }
    }

    /** Fills the tables for the step that led from one state to another; {@code predict} needs a past, own or gathered. */
    void measure(double[] from, double[] time, double[] step, double[] to, boolean predict) {
        allocate();
        for (int lane = 0; lane < half.length; lane++) {
            half[lane] = step[lane] / 2;
        }
        System.arraycopy(time, 0, later, 0, later.length);
        double factor = 1.0 / (stepper.order() + 1);
        if (predict && stepper instanceof Multistep multistep) {
            multistep.predict(from, step, reference);
            pass();
        } else if (predict) {
            for (int k = 2; k <= stepper.order(); k++) {
                factor /= k;
            }
            pass();
        } else {
            halves().step(from, later, half, spare);
            pass();
            halves().step(spare, later, half, reference);
            factor = 1 / (1 - Math.pow(2, -halves().order()));
        }
        pass();
        measured = to;
        scaled = false;
        System.arraycopy(to, 0, result, 0, to.length);
        consistency.settle(result, later);
        consistency.settle(reference, later);
        for (int place : unmeasured) {
            reference[place] = result[place];
        }
        for (int index = 0; index < unknowns.size(); index++) {
            for (int lane = 0; lane < later.length; lane++) {
                fill(lane, index, from, factor);
            }
        }
    }

    private void fill(int lane, int unknown, double[] from, double factor) {
        double miss = 0;
        double moved = 0;
        double old = 0;
        double now = 0;
        for (int at = first(unknown) + lane, end = end(unknown); at < end; at += later.length) {
            miss += (result[at] - reference[at]) * (result[at] - reference[at]);
            moved += (result[at] - from[at]) * (result[at] - from[at]);
            old += from[at] * from[at];
            now += result[at] * result[at];
        }
        error[lane][unknown] = factor * Math.sqrt(miss);
        change[lane][unknown] = Math.sqrt(moved);
        before[lane][unknown] = Math.sqrt(old);
        after[lane][unknown] = Math.sqrt(now);
    }

    /** Where dt(u) = v between walls, the high modes of v hold noise that grows with the size and never reaches u. */
    private int[] highModesOfRates() {
        return RateForm.carriers(system.splitting()).values().stream()
                .flatMapToInt(rate -> IntStream.range(layout.offset(rate), layout.offset(rate) + layout.length(rate)))
                .filter(place -> IntStream.range(0, on.domain().dimension())
                        .anyMatch(axis -> on.structure().model().traits(axis).couplesModes()
                                && layout.mode(axis, place) > MODES_OF_A_RATE))
                .toArray();
    }

    private void pass() {
        for (int lane = 0; lane < later.length; lane++) {
            later[lane] += half[lane];
        }
    }

    /**
     * Follows the error that was last measured through one more step.
     *
     * @param left receives the part of it that is left then
     * @param ratio receives the factor by which that goes on to change in a step
     */
    void follow(double[][] left, double[][] ratio) {
        distances(ratio);
        for (int round = 0; round < 2; round++) {
            halves().step(result, later, half, spare);
            halves().step(reference, later, half, result);
            double[] free = reference;
            reference = result;
            result = spare;
            spare = free;
            pass();
            consistency.settle(result, later);
            consistency.settle(reference, later);
            distances(round == 0 ? earlier : left);
        }
        for (int lane = 0; lane < left.length; lane++) {
            for (int index = 0; index < left[lane].length; index++) {
                double last = left[lane][index];
                left[lane][index] = last / ratio[lane][index];
                ratio[lane][index] = Math.pow(last / earlier[lane][index], 2);
            }
        }
    }

    /** Stores how far the result is from the reference. */
    private void distances(double[][] table) {
        int lanes = table.length;
        for (int index = 0; index < unknowns.size(); index++) {
            int end = end(index);
            for (int lane = 0; lane < lanes; lane++) {
                double sum = 0;
                for (int at = first(index) + lane; at < end; at += lanes) {
                    double difference = result[at] - reference[at];
                    sum += difference * difference;
                }
                table[lane][index] = Math.sqrt(sum);
            }
        }
    }

    int first(int unknown) {
        return layout.offset(unknowns.get(unknown).index());
    }

    int end(int unknown) {
        Variable variable = unknowns.get(unknown);
        return first(unknown) + layout.length(variable.index()) * (variable.part() == Variable.Part.REAL ? 2 : 1);
    }

    /** Returns the error of an unknown, without what the rounding of other terms can cause if it exceeds {@code harmless}. */
    double beyondNoise(int lane, int unknown, double harmless) {
        double whole = error[lane][unknown];
        if (on.precision() == Precision.SINGLE) {
            whole -= OWN_ROUNDINGS * Precision.SINGLE.epsilon() * after[lane][unknown];
        }
        if (!(whole > harmless)) {
            return whole > 0 ? whole : 0;
        } else if (!scaled) {
            on.arguments().time = later;
            scales.at(measured);
            scaled = true;
        }
        double scale =
                scales.over(lane, 2 * half[lane]).scale(unknowns.get(unknown).index(), lane);
        return whole < Double.POSITIVE_INFINITY ? Math.max(0, whole - noise * scale) : 0;
    }
}

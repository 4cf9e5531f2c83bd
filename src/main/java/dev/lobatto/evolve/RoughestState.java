package dev.lobatto.evolve;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.field.series.Decay;
import dev.lobatto.field.series.Domain;
import dev.lobatto.job.ResolutionMonitor;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Tolerances;
import java.util.Arrays;

/**
 * Keeps each field of each lane as it was when its last modes were largest beside the others, so that a
 * {@link ResolutionMonitor} can judge a whole run later, when someone asks. It judges nothing itself, and noting a state
 * allocates nothing.
 */
final class RoughestState {
    private final Layout layout;
    private final int lanes;

    /** Beside this share of the largest field, rounding is still below the alarm. */
    private final double leastShare;

    private final Variable[] unknowns;
    private final float[] weights;
    private final double[] kept;

    /** The weighted tail of each field that is kept, its variation and its time, as [unknown][lane]. */
    private final double[][] tails;

    private final double[][] sizes;
    private final double[][] times;

    /** The largest constant term that each unknown has had, and the largest other one. */
    private final double[][] offsets;

    private final double[][] variations;
    private final double[] scale;

    /** Takes the {@link #weights} of a discretization, which all its blocks share. */
    RoughestState(Discretization on, float[] weights) {
        this.weights = weights;
        layout = on.layout();
        lanes = on.lanes();
        leastShare = on.precision().noise(Tolerances.SAME_NUMBER, 1) / Decay.ALARM;
        unknowns = on.structure().variables().stream()
                .filter(variable -> variable.part() != Variable.Part.IMAGINARY)
                .toArray(Variable[]::new);
        kept = layout.newVector();
        tails = new double[unknowns.length][lanes];
        sizes = new double[unknowns.length][lanes];
        times = new double[unknowns.length][lanes];
        offsets = new double[unknowns.length][lanes];
        variations = new double[unknowns.length][lanes];
        scale = new double[lanes];
    }

    /**
     * Returns how much each mode counts: fully in the last eighth of any axis. A symmetry may leave those empty, so the upper
     * half counts too, but never for as much as a tail that raises the alarm.
     */
    static float[] weights(Domain domain) {
        float[] weights = new float[domain.modes(domain.all())];
        for (int axis = 0; axis < domain.dimension(); axis++) {
            int pieces = domain.axis(axis).pieces();
            int modes = domain.axis(axis).modes() / pieces;
            int last = Math.max(1, modes - Math.max(2, modes / 8));
            for (int at = 0; at < weights.length; at++) {
                int mode = domain.mode(domain.all(), axis, at) / pieces;
                weights[at] = Math.max(weights[at], mode >= last ? 1 : 2 * mode >= modes ? (float) Decay.ALARM : 0);
            }
        }
        return weights;
    }

    private int end(Variable unknown) {
        return layout.offset(unknown.index())
                + layout.length(unknown.index()) * (unknown.part() == Variable.Part.REAL ? 2 : 1);
    }

    /** Notes the sizes in one lane of a state, and if it is {@code eligible} keeps the fields that are the roughest yet. */
    void note(int lane, double[] state, double time, boolean eligible) {
        for (int index = 0; index < unknowns.length; index++) {
            int first = layout.offset(unknowns[index].index()) + lane;
            int second = first + layout.length(unknowns[index].index());
            int end = end(unknowns[index]);
            double tail = 0;
            double size = 0;
            for (int at = first, mode = 0; at < end; at += lanes, mode = mode + 1 == weights.length ? 0 : mode + 1) {
                double magnitude = Math.abs(state[at]);
                if (at == first || at == second) {
                    offsets[index][lane] = magnitude > offsets[index][lane] ? magnitude : offsets[index][lane];
                } else {
                    size = magnitude > size ? magnitude : size;
                    tail = weights[mode] * magnitude > tail ? weights[mode] * magnitude : tail;
                }
            }
            variations[index][lane] = Math.max(variations[index][lane], size);
            scale[lane] = Math.max(scale[lane], Math.max(size, offsets[index][lane]));
            // A field that is mere rounding beside the largest has a flat spectrum, and must not displace any other.
            double floor = leastShare * scale[lane] + Double.MIN_NORMAL;
            if (eligible && tail / Math.max(size, floor) > tails[index][lane] / Math.max(sizes[index][lane], floor)) {
                tails[index][lane] = tail;
                sizes[index][lane] = size;
                times[index][lane] = time;
                for (int at = first; at < end; at += lanes) {
                    kept[at] = state[at];
                }
            }
        }
    }

    /** Forgets all that a lane has shown. */
    void forget(int lane) {
        for (int index = 0; index < unknowns.length; index++) {
            tails[index][lane] = 0;
            offsets[index][lane] = 0;
            variations[index][lane] = 0;
        }
        scale[lane] = 0;
    }

    /** Shows a monitor the largest sizes, and then each field that is kept beside the others of the present state. */
    void show(ResolutionMonitor monitor, double[] present, double[] spare) {
        Arrays.fill(spare, 0);
        for (int index = 0; index < unknowns.length; index++) {
            int first = layout.offset(unknowns[index].index());
            System.arraycopy(offsets[index], 0, spare, first, lanes);
            if (layout.length(unknowns[index].index()) > lanes) {
                System.arraycopy(variations[index], 0, spare, first + lanes, lanes);
            }
        }
        monitor.noteScale(spare);
        for (int index = 0; index < unknowns.length; index++) {
            double[] found = tails[index];
            if (Decay.largest(found, 0) > 0) {
                int first = layout.offset(unknowns[index].index());
                System.arraycopy(present, 0, spare, 0, spare.length);
                for (int at = first; at < end(unknowns[index]); at++) {
                    spare[at] = found[(at - first) % lanes] > 0 ? kept[at] : 0;
                }
                monitor.inspect(spare, times[index], lane -> found[lane] == 0);
            }
        }
    }
}

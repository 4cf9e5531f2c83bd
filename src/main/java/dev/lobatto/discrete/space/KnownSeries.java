package dev.lobatto.discrete.space;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Orders;
import dev.lobatto.field.series.Decay;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.TensorTransform;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The series that interpolates values on the user's grid, in each lane. On an axis of sines or cosines the values have no
 * conditions to choose their functions, so each lane takes those in which its series falls fastest. The whole is a sum over
 * the <em>kinds</em>, which are the choices of functions; a lane is zero in all kinds but one.
 */
public final class KnownSeries {
    private static final Symmetry[] CHOICES = {
        Symmetry.COSINE, Symmetry.SINE, Symmetry.QUARTER_COSINE, Symmetry.QUARTER_SINE
    };

    /** Functions that cannot change any more will not do if others leave a tail that is this many times smaller. */
    private static final double PLAINLY_BETTER = 10;

    private final Discretization on;
    private final String key;
    private final int set;

    /** The axes of sines or cosines. A kind has two bits for each. */
    private final int[] reflecting;

    private final @Nullable TensorTransform[] transforms;
    private final double[] @Nullable [] coefficients;

    /** By kind, the sums of the magnitudes in the upper half of the modes, as [reflecting axis][lane]. */
    private final double[][] tails;

    private final boolean[] tried;
    private final boolean[] used;
    private final int[] kindOfLane;
    private int fixedKind = -1;

    /** Plans a series along a set of axes; errors name the key. */
    public KnownSeries(Discretization on, int set, String key) {
        this.on = on;
        this.set = set;
        this.key = key;
        int[] axes = new int[on.domain().dimension()];
        int count = 0;
        for (int axis = 0; axis < axes.length; axis++) {
            if (Domain.holds(set, axis) && on.domain().axis(axis).traits().hasParity()) {
                axes[count++] = axis;
            }
        }
        reflecting = Arrays.copyOf(axes, count);
        transforms = new TensorTransform[1 << (2 * count)];
        coefficients = new double[kinds()][];
        tails = new double[kinds()][count * on.lanes()];
        tried = new boolean[kinds()];
        used = new boolean[kinds()];
        kindOfLane = new int[on.lanes()];
    }

    /** Returns the series of a known field at the current arguments. */
    public static KnownSeries of(Discretization on, Head.Known symbol) {
        return KnownStore.of(on).part(symbol).series(symbol.timeOrder());
    }

    /** Takes values that lie as [points][lanes]. Once its kinds have been met, it allocates nothing. */
    public void interpolate(double[] values) {
        Arrays.fill(tried, false);
        Arrays.fill(used, false);
        for (int lane = 0; lane < kindOfLane.length; lane++) {
            kindOfLane[lane] = choose(values, lane);
            used[kindOfLane[lane]] = true;
        }
        for (int kind = 0; kind < used.length; kind++) {
            if (used[kind]) {
                double[] own = coefficients(kind);
                transform(kind).analyze(values, 0, own, 0);
                for (int lane = 0; lane < kindOfLane.length; lane++) {
                    for (int at = lane; kindOfLane[lane] != kind && at < own.length; at += kindOfLane.length) {
                        own[at] = 0;
                    }
                }
            }
        }
    }

    private int choose(double[] values, int lane) {
        int best = 0;
        for (int place = 0; place < reflecting.length; place++) {
            int earlier = best;
            for (int choice = 1; choice < CHOICES.length; choice++) {
                int trial = earlier | choice << (2 * place);
                best = tail(values, trial, place, lane) < tail(values, best, place, lane) ? trial : best;
            }
        }
        for (int place = 0; fixedKind >= 0 && place < reflecting.length; place++) {
            double rounding = Tolerances.ELIMINATION_NOISE * Decay.largest(values, 0);
            if (tail(values, fixedKind, place, lane) > PLAINLY_BETTER * tail(values, best, place, lane) + rounding) {
                throw new InvalidInputException(
                        key,
                        "under an integral over a dummy, its values must stay odd or even about each wall of "
                                + on.domain().names().get(reflecting[place]) + " as those that were planned for are");
            }
        }
        return fixedKind >= 0 ? fixedKind : best;
    }

    private double tail(double[] values, int kind, int place, int lane) {
        if (!tried[kind]) {
            tried[kind] = true;
            double[] trial = coefficients(0);
            transform(kind).analyze(values, 0, trial, 0);
            measureTails(trial, tails[kind]);
        }
        return tails[kind][place * on.lanes() + lane];
    }

    private void measureTails(double[] trial, double[] sums) {
        Arrays.fill(sums, 0);
        int lanes = on.lanes();
        int plane = on.domain().modes(set);
        for (int place = 0; place < reflecting.length; place++) {
            int modes = on.domain().axis(reflecting[place]).modes();
            for (int i = 0; i < trial.length / lanes; i++) {
                boolean upper = 2 * on.domain().mode(set, reflecting[place], i % plane) >= modes;
                for (int lane = 0; upper && lane < lanes; lane++) {
                    sums[place * lanes + lane] += Math.abs(trial[i * lanes + lane]);
                }
            }
        }
    }

    /** Returns the transform of a kind to and from the user's grid. */
    TensorTransform transform(int kind) {
        TensorTransform planned = transforms[kind];
        if (planned == null) {
            planned =
                    on.transform(set, symmetries(kind), Orders.NONE, on.domain().grids(Axis::grid));
            transforms[kind] = planned;
        }
        return planned;
    }

    /** Returns how many kinds there are. */
    public int kinds() {
        return transforms.length;
    }

    /** Returns whether any lane is of a kind. */
    public boolean isUsed(int kind) {
        return used[kind];
    }

    int kindOf(int lane) {
        return kindOfLane[lane];
    }

    /** Returns the functions of a kind along each axis of the domain. */
    public List<Symmetry> symmetries(int kind) {
        List<Symmetry> symmetries = new ArrayList<>();
        for (Axis axis : on.domain().axes()) {
            symmetries.add(axis.traits().hasParity() ? Symmetry.COSINE : Symmetry.NONE);
        }
        for (int place = 0; place < reflecting.length; place++) {
            symmetries.set(reflecting[place], CHOICES[kind >> (2 * place) & 3]);
        }
        return symmetries;
    }

    /** Returns the functions of the first lane, for a caller that can follow no others. All later values take them. */
    public List<Symmetry> fixSymmetries() {
        fixedKind = fixedKind >= 0 ? fixedKind : kindOfLane[0];
        return symmetries(fixedKind);
    }

    /** Returns the coefficients of a kind, as [coefficients][lanes]. */
    public double[] coefficients(int kind) {
        double[] own = coefficients[kind];
        if (own == null) {
            own = new double[Math.multiplyExact(on.domain().size(set), on.lanes())];
            coefficients[kind] = own;
        }
        return own;
    }

    /** Returns the coefficients of the first lane's kind, which is the only one without an axis of sines or cosines. */
    public double[] coefficients() {
        return coefficients(kindOfLane[0]);
    }
}

package dev.lobatto.discrete.space;

import dev.lobatto.basis.Basis;
import dev.lobatto.expr.Calculus;
import dev.lobatto.field.series.Decay;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.KnownValues;
import dev.lobatto.field.series.TimeInterpolation;
import dev.lobatto.model.KnownFields;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Data;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Values;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One real part of a known field: its values in each lane, along the axes where it may vary, and their series. */
public final class KnownPart {
    private static final double[] NONE = {};

    private final Discretization on;
    private final Problem problem;
    private final String name;
    private final boolean imaginary;
    private final boolean absent;
    private final int set;

    /** The grid, and the same with one point along the axes outside the set. */
    private final double[][] grid;

    private final double[][] points;
    private final int count;

    /** Whether the grid is the one that the problem states. */
    private final boolean stated;

    private final double[][] own;
    private final boolean[] isOwn;
    private KnownValues shared;
    private double[] sharedValues = NONE;
    private double[] whole = NONE;
    private double[] inLanes = NONE;
    private double[] kept = NONE;
    private double[] atOneTime = NONE;
    private @Nullable TimeInterpolation between;

    /** By the order of the derivative in time. */
    private final @Nullable Derivative[] derivatives = new Derivative[Calculus.HIGHEST_ORDER_OF_RECORDS + 1];

    private long version;

    private long keptVersion = -1;
    private int keptKind;

    /** A series, and the version and the times that it is of. */
    private final class Derivative {
        final KnownSeries series = new KnownSeries(on, set, "data." + name);
        final double[] times = new double[lanes()];
        long interpolated = -1;
    }

    KnownPart(Discretization on, String name, boolean imaginary, Data declared) {
        this.on = on;
        this.name = name;
        this.imaginary = imaginary;
        absent = imaginary && !declared.isComplex();
        problem = on.structure().model().problem();
        shared = (KnownValues) declared;
        between = between(shared);
        set = KnownFields.domain(problem, shared);
        grid = new double[on.domain().dimension()][];
        points = new double[grid.length][];
        boolean same = true;
        int axis = 0;
        for (Basis basis : problem.axes().values()) {
            same &= basis.size().equals(on.domain().axis(axis).basis().size());
            grid[axis] = on.domain().axis(axis).grid().nodes();
            points[axis] = Domain.holds(set, axis) ? grid[axis] : new double[] {grid[axis][0]};
            axis++;
        }
        stated = same;
        count = count(points);
        own = new double[on.lanes()][0];
        isOwn = new boolean[on.lanes()];
    }

    private static int count(double[][] product) {
        int count = 1;
        for (double[] along : product) {
            count = Math.multiplyExact(count, along.length);
        }
        return count;
    }

    private static @Nullable TimeInterpolation between(KnownValues data) {
        return data.times().length == 0 ? null : new TimeInterpolation(data.times());
    }

    /** See {@link TimeInterpolation#longestStep}. */
    double longestStep(int lane, double time, double wanted) {
        return between == null || absent || isOwn[lane] ? wanted : between.longestStep(time, wanted);
    }

    int lanes() {
        return own.length;
    }

    /** Returns a number that grows whenever the values of a lane change. */
    public long version() {
        return version;
    }

    /** Returns whether this is the imaginary part of a real field. */
    public boolean isAbsent() {
        return absent;
    }

    KnownValues shared() {
        return shared;
    }

    /** Returns whether a lane has been given values of its own. */
    public boolean isOwn(int lane) {
        return isOwn[lane];
    }

    void share(Data data) {
        if (!shared.equals(data)) {
            shared = (KnownValues) data;
            between = between(shared);
            sharedValues = NONE;
            version++;
        }
    }

    /** Returns the number of values on the whole grid that the problem states. */
    int statedValues() {
        return stated ? count(grid) : KnownFields.gridValues(problem, name);
    }

    void set(int lane, Values values, long offset) {
        restore(lane);
        int length = statedValues();
        if (offset < 0 || offset + length > values.count()) {
            throw refusal("the grid has " + length + " values, but there are " + (values.count() - offset));
        }
        own[lane] = own[lane].length == count ? own[lane] : new double[count];
        boolean direct = stated && length == count;
        whole = direct || whole.length == length ? whole : new double[length];
        double[] target = direct ? own[lane] : whole;
        read(values, offset, target);
        if (!Double.isFinite(Decay.largest(target, 0))) {
            throw refusal("some of its values are missing or not finite");
        } else if (!stated) {
            own[lane] = sample((KnownValues) Data.of(whole), false).clone();
        } else if (!direct) {
            reduce(whole, own[lane]);
        }
        isOwn[lane] = true;
        version++;
    }

    private static void read(Values values, long offset, double[] target) {
        MemorySegment segment = values.segment();
        if (!values.areFloats()) {
            MemorySegment.copy(
                    segment, ValueLayout.JAVA_DOUBLE_UNALIGNED, offset * Double.BYTES, target, 0, target.length);
            return;
        }
        for (int i = 0; i < target.length; i++) {
            target[i] = segment.getAtIndex(ValueLayout.JAVA_FLOAT_UNALIGNED, offset + i);
        }
    }

    void restore(int lane) {
        version += isOwn[lane] ? 1 : 0;
        isOwn[lane] = false;
    }

    void copy(KnownPart source, int from, int to) {
        share((Data) source.shared);
        restore(to);
        if (source.isOwn[from]) {
            own[to] = sample((KnownValues) source.toData(from), false).clone();
            isOwn[to] = true;
            version++;
        }
    }

    Data toData(int lane) {
        return isOwn[lane] || between == null
                ? Data.of(values(lane), points)
                : Data.inTime(shared.times(), values(lane), points);
    }

    /** Returns values that must not be changed, record after record. */
    private double[] sample(KnownValues data, boolean imaginaryPart) {
        int records = Math.max(1, data.times().length);
        if (imaginaryPart && !data.isComplex()) {
            return new double[records * count];
        }
        double[] given = stated ? data.onOwnGrid(imaginaryPart) : null;
        try {
            if (given == null || given.length != (long) records * count(grid)) {
                boolean wider = (KnownFields.domain(problem, data) & ~set) != 0;
                given = data.valuesOn(problem.axes(), imaginaryPart, wider ? grid : points);
            }
        } catch (InvalidInputException e) {
            throw refusal(e.reason());
        }
        return given.length == records * count ? given : reduce(given, new double[records * count]);
    }

    /** Takes values from the whole grid to the set. The planner has relied on their being constant along the other axes. */
    private double[] reduce(double[] values, double[] reduced) {
        double rounding = Tolerances.FULL_ACCURACY * Decay.largest(values, 0);
        int length = count(grid);
        for (int index = 0; index < values.length; index++) {
            int place = index / length * count;
            int moved = -1;
            for (int axis = grid.length - 1, rest = index, stride = 1; axis >= 0; axis--) {
                int node = rest % grid[axis].length;
                place += Domain.holds(set, axis) ? node * stride : 0;
                moved = !Domain.holds(set, axis) && node > 0 ? axis : moved;
                rest /= grid[axis].length;
                stride *= points[axis].length;
            }
            if (moved < 0) {
                reduced[place] = values[index];
            } else if (Math.abs(values[index] - reduced[place]) > rounding) {
                throw refusal("this varies along " + on.domain().names().get(moved) + ", but the field that the problem"
                        + " declares is constant there, and the plan relies on that; declare it on the whole grid");
            }
        }
        return reduced;
    }

    private InvalidInputException refusal(String reason) {
        return new InvalidInputException("data." + name, reason);
    }

    /** Returns the values of a lane, record after record, which must not be changed. */
    public double[] values(int lane) {
        if (!isOwn[lane] && sharedValues.length == 0) {
            sharedValues = sample(shared, imaginary);
        }
        return isOwn[lane] ? own[lane] : sharedValues;
    }

    /** Returns the series of a derivative in time at the current times, or of the values for an order below 1. */
    public KnownSeries series(int timeOrder) {
        int order = Math.max(0, timeOrder);
        Derivative current = derivatives[order];
        if (current == null) {
            current = new Derivative();
            derivatives[order] = current;
        }
        double[] now = on.arguments().time;
        if (current.interpolated != version || (between != null && !Arrays.equals(current.times, now))) {
            boolean plain = lanes() == 1 && between == null && order == 0;
            current.interpolated = -1;
            current.series.interpolate(plain ? values(0) : interleaved(order, now));
            current.interpolated = version;
            System.arraycopy(now, 0, current.times, 0, lanes());
            // One lane needs them no more, and they may be large.
            sharedValues = plain ? NONE : sharedValues;
        }
        return current.series;
    }

    private double[] interleaved(int order, double[] now) {
        int lanes = lanes();
        inLanes = inLanes.length > 0 ? inLanes : new double[Math.multiplyExact(count, lanes)];
        int evaluated = -1;
        for (int lane = 0; lane < lanes; lane++) {
            double[] values = values(lane);
            if (between != null && !isOwn[lane]) {
                if (evaluated < 0 || now[lane] != now[evaluated]) {
                    combine(between, values, now[lane], order);
                    evaluated = lane;
                }
                values = atOneTime;
            } else if (order > 0) {
                values = NONE;
            }
            for (int i = 0; i < count; i++) {
                inLanes[i * lanes + lane] = values.length == 0 ? 0 : values[i];
            }
        }
        return inLanes;
    }

    private void combine(TimeInterpolation interpolation, double[] records, double time, int order) {
        atOneTime = atOneTime.length > 0 ? atOneTime : new double[count];
        double[] sum = atOneTime;
        Arrays.fill(sum, 0);
        int first = interpolation.weigh(time, order);
        double[] weights = interpolation.weights();
        for (int j = 0; j < weights.length; j++) {
            for (int i = 0, at = (first + j) * count; i < sum.length; i++) {
                sum[i] += weights[j] * records[at + i];
            }
        }
    }

    /** Returns whether the values of a lane are one record that was given on this grid, so that nothing else is known between its nodes. */
    public boolean isOnGrid(int lane) {
        return isOwn[lane] || (stated && between == null && shared.onOwnGrid(false) != null);
    }

    /** Returns by how much the series of a lane misses its values. A warm call allocates nothing. */
    public double misfit(int lane) {
        KnownSeries current = series(0);
        int kind = current.kindOf(lane);
        if (keptVersion != version || keptKind != kind) {
            kept = kept.length > 0 ? kept : new double[count * lanes()];
            current.transform(kind).synthesize(current.coefficients(kind), 0, kept, 0);
            keptVersion = version;
            keptKind = kind;
        }
        double[] values = values(lane);
        double misfit = 0;
        for (int i = 0; i < count; i++) {
            misfit = Math.max(misfit, Math.abs(values[i] - kept[i * own.length + lane]));
        }
        return misfit;
    }
}

package dev.lobatto.job;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.NearNames;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Parser;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.TensorTransform;
import dev.lobatto.model.Model;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import dev.lobatto.problem.Values;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Moves a variable of each lane between a state and its values on the user's grid, with one transform for all lanes. The
 * values hold the variable's lift, at the current parameters and time, and the state does not. A set of lanes is a mask
 * with one bit for each. Once a variable has been moved, moving it again allocates nothing.
 */
public final class GridFields {
    private static final int START = GridProgram.START;

    private final Discretization on;
    private final Model model;
    private final List<Grid> grids;
    private final int lanes;
    private final @Nullable TensorTransform[] transforms;
    private final @Nullable GridProgram[] lifts;
    private final boolean[] lifted;

    /** The values of all lanes, as [points][lanes] from {@link #START}, and those of one member. */
    private double[] inLanes = {};

    private double[] line = {};
    private float[] floats = {};
    private double[] spare = {};

    public GridFields(Discretization on) {
        this.on = on;
        this.model = on.structure().model();
        this.grids = on.domain().grids(Axis::grid);
        this.lanes = on.lanes();
        transforms = new TensorTransform[model.variables().size()];
        lifts = new GridProgram[transforms.length];
        lifted = new boolean[transforms.length];
        model.variables()
                .forEach(variable ->
                        lifted[variable.index()] = !model.lift(variable).isZero());
    }

    /** Returns the variable with a label, or refuses the name at a key. The name of a complex unknown is no label. */
    public static Variable named(Model model, String name, String key) {
        String wanted = Parser.canonical(name);
        List<String> labels = new ArrayList<>();
        for (Variable variable : model.variables()) {
            if (variable.kind() == Variable.Kind.SLACK) {
                continue;
            } else if (Parser.canonical(variable.label()).equals(wanted)) {
                return variable;
            } else if (Parser.canonical(variable.name()).equals(wanted)) {
                throw new InvalidInputException(
                        key, "'" + name + "' is complex; name its parts, re(" + name + ") and im(" + name + ")");
            }
            labels.add(variable.label());
        }
        throw new InvalidInputException(key, "there is no field '" + name + "'" + NearNames.hint(name, labels));
    }

    /** Refuses memory of the caller that has another count of numbers, or that this thread cannot use. */
    public static void require(Values values, long count, String key, boolean written) {
        MemorySegment segment = values.segment();
        if (values.count() != count) {
            throw new InvalidInputException(key, count + " values are needed, but there are " + values.count());
        } else if (!segment.scope().isAlive()) {
            throw new InvalidInputException(key, "the arena of this memory is closed");
        } else if (!segment.isAccessibleBy(Thread.currentThread())) {
            throw new InvalidInputException(key, "this memory is confined to another thread; use a shared arena");
        } else if (written && segment.isReadOnly()) {
            throw new InvalidInputException(key, "this memory is read-only");
        }
    }

    /** Returns how many values one member has of a variable. */
    public int points(Variable variable) {
        return Domain.points(grids, variable.domain());
    }

    /**
     * Gives each lane the values of a member, from {@code first} on; lanes that are left over repeat the last. Returns the
     * set of lanes whose values are not all finite, and leaves those as they were.
     */
    public int write(Variable variable, Values source, int first, int members, double[] state) {
        gather(variable, source, first, members);
        return analyze(variable, inLanes, state);
    }

    private void gather(Variable variable, Values source, int first, int members) {
        int points = reserve(variable);
        for (int lane = 0; lane < lanes; lane++) {
            if (lane < members) {
                fetch(source, (long) (first + lane) * points, points);
            }
            toLane(line, points, lane);
        }
        addLift(variable, -1);
    }

    /** Gives all lanes the same values, and returns as the other method does. */
    int write(Variable variable, double[] values, double[] state) {
        int points = reserve(variable);
        for (int lane = 0; lane < lanes; lane++) {
            toLane(values, points, lane);
        }
        addLift(variable, -1);
        return analyze(variable, inLanes, state);
    }

    /** Returns the error about a lane that the last {@link #write} found not finite. */
    public InvalidInputException fault(Variable variable, int lane) {
        return fault(variable, inLanes, lane, Place.of("initial." + variable.name()));
    }

    InvalidInputException fault(Variable variable, double[] values, int lane, Place place) {
        int point = 0;
        while (Double.isFinite(values[START + point * lanes + lane])) {
            point++;
        }
        StringJoiner where = new StringJoiner(", ", " at ", "").setEmptyValue("");
        for (int axis = 0; axis < grids.size() && variable.domain() != 0; axis++) {
            Grid grid = grids.get(axis);
            int index = point / Domain.points(grids, on.domain().after(axis)) % grid.size();
            where.add(
                    String.format(Locale.ROOT, "%s = %.6g", on.domain().names().get(axis), grid.nodes()[index]));
        }
        return new InvalidInputException(
                place,
                "the initial value of " + variable.name() + " is " + values[START + point * lanes + lane] + where
                        + "; it must be finite on the whole grid");
    }

    /** Stores the series of values that lie in lanes and hold no lift, and returns as {@link #write} does. */
    int analyze(Variable variable, double[] values, double[] state) {
        int unsound = 0;
        for (int at = 0, count = points(variable) * lanes; at < count; at++) {
            if (!Double.isFinite(values[START + at])) {
                unsound |= 1 << at % lanes;
            }
        }
        int offset = on.layout().offset(variable.index());
        if (unsound == 0) {
            transform(variable).analyze(values, START, state, offset);
        } else if (Integer.bitCount(unsound) < lanes) {
            spare = spare.length == state.length ? spare : new double[state.length];
            transform(variable).analyze(values, START, spare, offset);
            for (int at = 0; at < on.layout().length(variable.index()); at++) {
                state[offset + at] = Domain.holds(unsound, at % lanes) ? state[offset + at] : spare[offset + at];
            }
        }
        return unsound;
    }

    /**
     * Returns the set of lanes in which the series that {@link #write} has stored may lack enough of the values to be
     * worth a look by {@link DroppedWaves}.
     */
    public int lossyLanes(Variable variable, Values source, int first, int members, double[] state) {
        gather(variable, source, first, members);
        int end = START + points(variable) * lanes;
        spare = spare.length >= end ? spare : new double[end];
        transform(variable).synthesize(state, on.layout().offset(variable.index()), spare, START);
        int lossy = 0;
        for (int lane = 0; lane < lanes; lane++) {
            double least = Double.POSITIVE_INFINITY;
            double most = Double.NEGATIVE_INFINITY;
            double lost = 0;
            for (int at = START + lane; at < end; at += lanes) {
                double value = inLanes[at];
                double gap = Math.abs(value - spare[at]);
                least = value < least ? value : least;
                most = value > most ? value : most;
                lost = gap > lost ? gap : lost;
            }
            // What one axis drops may be larger at some point than what all drop together.
            lossy |= grids.size() * lost > DroppedWaves.toleratedLoss(least, most) ? 1 << lane : 0;
        }
        return lossy;
    }

    /** Stores the values of the first lanes, each {@code stride} numbers after the last. Those that have failed are NaN. */
    public void read(Variable variable, double[] state, Values target, long at, long stride, int members, int failed) {
        read(variable, state, 1, target, at, stride, members, failed);
    }

    /** Does the same with one of every {@code thinning} values. */
    void read(
            Variable variable,
            double[] state,
            int thinning,
            Values target,
            long at,
            long stride,
            int members,
            int failed) {
        int points = reserve(variable) / thinning;
        transform(variable).synthesize(state, on.layout().offset(variable.index()), inLanes, START);
        addLift(variable, 1);
        for (int lane = 0; lane < members; lane++) {
            if (Domain.holds(failed, lane)) {
                Arrays.fill(line, 0, points, Double.NaN);
            } else {
                fromLane(points, lane, thinning * lanes);
            }
            put(target, at + lane * stride, points);
        }
    }

    /** Returns a copy of the values of one member. */
    public double[] copy(Variable variable, Values source, int member) {
        int points = reserve(variable);
        fetch(source, (long) member * points, points);
        return Arrays.copyOf(line, points);
    }

    private int reserve(Variable variable) {
        int points = points(variable);
        if (line.length < points) {
            line = new double[points];
            inLanes = new double[START + points * lanes];
        }
        return points;
    }

    private void toLane(double[] values, int points, int lane) {
        for (int point = 0; point < points; point++) {
            inLanes[START + point * lanes + lane] = values[point];
        }
    }

    private void fromLane(int points, int lane, int step) {
        for (int point = 0; point < points; point++) {
            line[point] = inLanes[START + point * step + lane];
        }
    }

    private void fetch(Values source, long at, int points) {
        if (!source.areFloats()) {
            MemorySegment.copy(source.segment(), ValueLayout.JAVA_DOUBLE_UNALIGNED, at * Double.BYTES, line, 0, points);
            return;
        }
        floats = floats.length < points ? new float[points] : floats;
        MemorySegment.copy(source.segment(), ValueLayout.JAVA_FLOAT_UNALIGNED, at * Float.BYTES, floats, 0, points);
        for (int point = 0; point < points; point++) {
            line[point] = floats[point];
        }
    }

    private void put(Values target, long at, int points) {
        if (!target.areFloats()) {
            MemorySegment.copy(line, 0, target.segment(), ValueLayout.JAVA_DOUBLE_UNALIGNED, at * Double.BYTES, points);
            return;
        }
        floats = floats.length < points ? new float[points] : floats;
        for (int point = 0; point < points; point++) {
            floats[point] = (float) line[point];
        }
        MemorySegment.copy(floats, 0, target.segment(), ValueLayout.JAVA_FLOAT_UNALIGNED, at * Float.BYTES, points);
    }

    private void addLift(Variable variable, double sign) {
        if (!lifted[variable.index()]) {
            return;
        }
        GridProgram lift = lifts[variable.index()];
        if (lift == null) {
            lift = new GridProgram(on, grids, variable.domain(), List.of(model.lift(variable)), GridProgram.FROZEN);
            lifts[variable.index()] = lift;
        }
        lift.freeze();
        double[] values = lift.output(0);
        for (int at = START; at < START + lift.count(); at++) {
            inLanes[at] += sign * values[at];
        }
    }

    private TensorTransform transform(Variable variable) {
        TensorTransform transform = transforms[variable.index()];
        if (transform == null) {
            transform = on.transform(
                    variable.domain(), on.structure().symmetries().get(variable.index()), Orders.NONE, grids);
            transforms[variable.index()] = transform;
        }
        return transform;
    }
}

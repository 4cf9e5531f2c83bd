package dev.lobatto.problem;

import dev.lobatto.plan.InvalidInputException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Members whose starts, known fields and parameters lie in the caller's arrays, and whose fields are saved to others. The
 * description is immutable, but the arrays are read and written where they lie, while a plan executes it.
 *
 * {@snippet :
 * plan.executeBatch(Batch.of(2000)
 *         .start("u", Values.of(starts))
 *         .parameter("nu", Values.of(viscosities))
 *         .saveTo("u", Values.of(trajectories)));
 * }
 *
 * <p>Fields lie on the grid, member after member, and are named as starts are in {@link Inputs}.
 */
public final class Batch {
    private final Sweep sweep;
    private final Map<String, Values> starts;
    private final Map<String, Values> data;
    private final Map<String, Values> targets;

    private Batch(Sweep sweep, Map<String, Values> starts, Map<String, Values> data, Map<String, Values> targets) {
        this.sweep = sweep;
        this.starts = starts;
        this.data = data;
        this.targets = targets;
    }

    /** Returns so many members, which do not differ yet. */
    public static Batch of(int members) {
        return of(Sweep.alike(members));
    }

    /** Returns the members of a sweep. */
    public static Batch of(Sweep sweep) {
        return new Batch(Objects.requireNonNull(sweep, "sweep"), Map.of(), Map.of(), Map.of());
    }

    /** Adds a value of a parameter for each member. These are copied. */
    public Batch parameter(String name, Values values) {
        if (values.count() != size()) {
            throw new InvalidInputException(
                    "parameters." + name, "there are " + size() + " members, but " + values.count() + " values");
        }
        MemorySegment segment = values.segment();
        if (!segment.scope().isAlive() || !segment.isAccessibleBy(Thread.currentThread())) {
            throw new InvalidInputException(
                    "parameters." + name, "the arena of this memory is closed, or confined to another thread");
        }
        double[] copy = new double[size()];
        for (int member = 0; member < copy.length; member++) {
            copy[member] = values.areFloats()
                    ? segment.getAtIndex(ValueLayout.JAVA_FLOAT_UNALIGNED, member)
                    : segment.getAtIndex(ValueLayout.JAVA_DOUBLE_UNALIGNED, member);
        }
        return new Batch(sweep.beside(Sweep.over(name, copy)), starts, data, targets);
    }

    /** Adds a start or a guess for each member. */
    public Batch start(String name, Values values) {
        return new Batch(sweep, with(starts, name, values), data, targets);
    }

    /** Adds for each member the values of a known field that the problem declares. */
    public Batch data(String name, Values values) {
        return new Batch(sweep, starts, with(data, name, values), targets);
    }

    /**
     * Has a field saved as [member][time][grid]. The times are the saved ones if the job has an interval for them, and
     * otherwise only the last. What a member that fails does not reach is NaN.
     */
    public Batch saveTo(String field, Values target) {
        return new Batch(sweep, starts, data, with(targets, field, target));
    }

    private static Map<String, Values> with(Map<String, Values> named, String name, Values values) {
        Map<String, Values> more = new LinkedHashMap<>(named);
        more.put(Objects.requireNonNull(name, "name"), Objects.requireNonNull(values, "values"));
        return Collections.unmodifiableMap(more);
    }

    /** Returns the number of members. */
    public int size() {
        return sweep.size();
    }

    /** Returns the members with their parameters, of which there may be none. */
    public Sweep sweep() {
        return sweep;
    }

    /** Returns the starts by name. */
    public Map<String, Values> starts() {
        return starts;
    }

    /** Returns the known fields by name. */
    public Map<String, Values> data() {
        return data;
    }

    /** Returns where each field is saved. */
    public Map<String, Values> targets() {
        return targets;
    }

    /** Batches are equal if their sweeps are, and they read and write the same memory. */
    @Override
    public boolean equals(Object other) {
        return other instanceof Batch that
                && sweep.equals(that.sweep)
                && starts.equals(that.starts)
                && data.equals(that.data)
                && targets.equals(that.targets);
    }

    @Override
    public int hashCode() {
        return Objects.hash(sweep, starts, data, targets);
    }

    @Override
    public String toString() {
        return "batch with a " + sweep + ", starts " + starts.keySet() + ", data " + data.keySet() + ", saving "
                + targets.keySet();
    }
}

package dev.lobatto.discrete.space;

import dev.lobatto.expr.Head;
import dev.lobatto.field.series.KnownValues;
import dev.lobatto.model.KnownFields;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Data;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Values;
import java.util.BitSet;
import java.util.List;

/**
 * The known fields of one discretization, as they stand now. All lanes share those of the execution, which are the problem's
 * unless its inputs replace them, and any lane may be given its own instead. The next freeze picks up a change.
 */
public final class KnownStore {
    private final List<String> names;
    private final List<Data> declared;

    /** The real and the imaginary part of each field. */
    private final KnownPart[] parts;

    /** The fields that vary in time in the equations and conditions. */
    private final BitSet driving;

    private KnownStore(Discretization on) {
        Problem problem = on.structure().model().problem();
        names = List.copyOf(problem.data().keySet());
        declared = List.copyOf(problem.data().values());
        driving = names.isEmpty()
                ? new BitSet()
                : KnownFields.inTime(on.structure().map(row -> row));
        parts = new KnownPart[2 * names.size()];
        for (int part = 0; part < parts.length; part++) {
            parts[part] = new KnownPart(on, names.get(part / 2), part % 2 == 1, declared.get(part / 2));
        }
    }

    public static KnownStore of(Discretization on) {
        KnownStore store = on.arguments().known;
        if (store == null) {
            store = new KnownStore(on);
            on.arguments().known = store;
        }
        return store;
    }

    /** Takes the shared fields of an execution. Lanes that have their own keep them. */
    public void take(Inputs inputs) {
        for (int part = 0; part < parts.length; part++) {
            parts[part].share(inputs.data().getOrDefault(names.get(part / 2), declared.get(part / 2)));
        }
    }

    /**
     * Gives one lane its own field until it is {@linkplain #restore restored}. A warm call allocates nothing.
     *
     * @param part from {@link KnownFields#part}
     * @param values hold the field on the problem's whole grid, row-major; they are copied
     * @param offset the index of its first value
     * @throws InvalidInputException if a value is not finite, or the field varies where the declared one is constant; the
     *     lane then has the shared field
     */
    public void set(int part, int lane, Values values, long offset) {
        parts[part].set(lane, values, offset);
    }

    /** Gives the lanes the fields of consecutive members, as {@link #set} does; lanes that are left over repeat the last. */
    public void setMembers(int part, Values values, long first, int members) {
        long length = parts[part].statedValues();
        for (int lane = 0; lane < parts[part].lanes(); lane++) {
            set(part, lane, values, (first + Math.min(lane, members - 1)) * length);
        }
    }

    /** Lets a lane share a field again. */
    public void restore(int part, int lane) {
        parts[part].restore(lane);
    }

    /** Lets every lane share every field again. */
    public void restore() {
        for (KnownPart part : parts) {
            for (int lane = 0; lane < part.lanes(); lane++) {
                part.restore(lane);
            }
        }
    }

    /** Gives a lane the fields of a lane of another discretization of the same problem, at any resolution. */
    public void copy(KnownStore source, int from, int to) {
        for (int part = 0; part < parts.length; part++) {
            parts[part].copy(source.parts[part], from, to);
        }
    }

    /** Returns the longest step of a lane from a time, up to a wanted one, that passes over no record of the equations' fields. */
    public double longestStep(int lane, double time, double wanted) {
        double step = wanted;
        for (int field = driving.nextSetBit(0); field >= 0; field = driving.nextSetBit(field + 1)) {
            step = part(field, true).longestStep(lane, time, part(field, false).longestStep(lane, time, step));
        }
        return step;
    }

    /** Returns a number that grows whenever a field changes. */
    public long version() {
        long version = 0;
        for (KnownPart part : parts) {
            version += part.version();
        }
        return version;
    }

    /** Returns the part that a symbol is taken of. */
    public KnownPart part(Head.Known symbol) {
        return part(symbol.index(), symbol.imaginary());
    }

    /** Returns a part of a field, by its position among the problem's data. */
    public KnownPart part(int field, boolean imaginary) {
        return parts[2 * field + (imaginary ? 1 : 0)];
    }

    /** Returns the field that a lane has. */
    public KnownValues inLane(int field, int lane) {
        KnownPart re = part(field, false);
        KnownPart im = part(field, true);
        if (!re.isOwn(lane) && !im.isOwn(lane)) {
            return re.shared();
        }
        return (KnownValues)
                (declared.get(field).isComplex() ? Data.complex(re.toData(lane), im.toData(lane)) : re.toData(lane));
    }
}

package dev.lobatto.job;

import dev.lobatto.discrete.space.Layout;
import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The state of a run in the middle, as named numbers and texts. A snapshot is either being taken or being restored, and the
 * same calls do both, so that one method in each class lists its state. The names are part of the checkpoint format.
 *
 * @param shelf where the state lies in place of the two maps, if it is only set aside for a while
 */
public record Snapshot(
        boolean isRestoring,
        Map<String, double[]> numbers,
        Map<String, String> texts,
        String prefix,
        @Nullable Shelf shelf) {

    public static Snapshot toTake() {
        return new Snapshot(false, new LinkedHashMap<>(), new LinkedHashMap<>(), "", null);
    }

    public static Snapshot toRestore(Map<String, double[]> numbers, Map<String, String> texts) {
        return new Snapshot(true, numbers, texts, "", null);
    }

    /** Returns whether what follows from the start is wanted too, which a resumed run finds again by itself. */
    public boolean holdsStart() {
        return shelf != null;
    }

    /** Returns the part that belongs to one lane. The first lane has the plain names. */
    public Snapshot lane(int lane) {
        return lane == 0 || shelf != null
                ? this
                : new Snapshot(isRestoring, numbers, texts, "lane." + lane + ".", null);
    }

    /** Takes a copy of an array for each lane, or fills them. */
    public void inPlace(String name, double[][] ofLanes) {
        for (int lane = 0; lane < ofLanes.length; lane++) {
            lane(lane).inPlace(name, ofLanes[lane]);
        }
    }

    /** Returns whether a name is to be transferred; a snapshot of an earlier version lacks those that came later. */
    public boolean has(String name) {
        return !isRestoring || shelf != null || numbers.containsKey(prefix + name) || texts.containsKey(prefix + name);
    }

    /** Takes a copy of an array of any length and returns it, or returns a copy of the stored one. */
    public double[] array(String name, double[] values) {
        if (!isRestoring) {
            numbers.put(prefix + name, values.clone());
            return values;
        }
        return present(name, numbers).clone();
    }

    /** Takes a copy of an array, or fills it. */
    public void inPlace(String name, double[] values) {
        inPlace(name, values, 0, values.length);
    }

    /** Takes a copy of the coefficients in a vector, or fills them in. */
    public void vector(String name, Layout layout, double[] vector) {
        inPlace(name, vector, Layout.START, layout.end());
    }

    private void inPlace(String name, double[] values, int from, int to) {
        if (shelf != null) {
            shelf.move(isRestoring, values, from, to - from);
        } else if (!isRestoring) {
            numbers.put(prefix + name, Arrays.copyOfRange(values, from, to));
        } else if (present(name, numbers).length == to - from) {
            System.arraycopy(present(name, numbers), 0, values, from, to - from);
        } else {
            throw misfit("'" + name + "' has another length");
        }
    }

    /** Takes a number and returns it, or returns the stored one. Whole numbers are exact up to 2^53. */
    public double number(String name, double value) {
        if (shelf != null) {
            return shelf.move(isRestoring, value);
        }
        double[] one = {value};
        inPlace(name, one);
        return one[0];
    }

    /** Takes a whole number from 0 to below a bound and returns it, or returns the stored one. */
    public int index(String name, int value, int bound) {
        double stored = number(name, value);
        if (!(stored >= 0 && stored < bound)) {
            throw misfit("'" + name + "' is out of range");
        }
        return (int) stored;
    }

    /** Takes a constant by its name and returns it, or returns the stored one. */
    public <E extends Enum<E>> E choice(String name, E value) {
        String stored = text(name, value.name());
        return Arrays.stream(value.getDeclaringClass().getEnumConstants())
                .filter(constant -> constant.name().equals(stored))
                .findFirst()
                .orElseThrow(() -> misfit("'" + name + "' is out of range"));
    }

    /** Takes a text and returns it, or returns the stored one. */
    public String text(String name, String value) {
        if (shelf != null) {
            return String.valueOf(shelf.move(isRestoring, value));
        } else if (!isRestoring) {
            texts.put(prefix + name, value);
        }
        return present(name, texts);
    }

    /** Does the same with a text that may be absent. */
    public @Nullable String textIfAny(String name, @Nullable String value) {
        if (shelf != null) {
            return shelf.move(isRestoring, value);
        }
        return (isRestoring ? has(name) : value != null) ? text(name, String.valueOf(value)) : value;
    }

    private static InvalidInputException misfit(String how) {
        return new InvalidInputException("the checkpoint does not fit this run: " + how);
    }

    private <T> T present(String name, Map<String, T> entries) {
        T entry = entries.get(prefix + name);
        if (entry == null) {
            throw misfit("it lacks '" + name + "'");
        }
        return entry;
    }
}

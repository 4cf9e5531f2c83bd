package dev.lobatto.job;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds the state of a run while its solver does other work. It takes what a {@link Snapshot} does, but by order and not by
 * name, and allocates only when it must hold more than before.
 */
public final class Shelf {
    private final Snapshot taking = new Snapshot(false, Map.of(), Map.of(), "", this);
    private final Snapshot restoring = new Snapshot(true, Map.of(), Map.of(), "", this);
    private double[] numbers = {};
    private @Nullable String[] texts = {};
    private int nextNumber;
    private int nextText;

    /** Returns a snapshot that fills the shelf anew, or one that gives back what it holds. */
    public Snapshot open(boolean isRestoring) {
        nextNumber = 0;
        nextText = 0;
        return isRestoring ? restoring : taking;
    }

    void move(boolean isRestoring, double[] values, int from, int count) {
        int at = reserve(count);
        if (isRestoring) {
            System.arraycopy(numbers, at, values, from, count);
        } else {
            System.arraycopy(values, from, numbers, at, count);
        }
    }

    double move(boolean isRestoring, double value) {
        int at = reserve(1);
        numbers[at] = isRestoring ? numbers[at] : value;
        return numbers[at];
    }

    @Nullable
    String move(boolean isRestoring, @Nullable String text) {
        texts = nextText < texts.length ? texts : Arrays.copyOf(texts, nextText + 1);
        texts[nextText] = isRestoring ? texts[nextText] : text;
        return texts[nextText++];
    }

    private int reserve(int count) {
        nextNumber += count;
        if (nextNumber > numbers.length) {
            numbers = Arrays.copyOf(numbers, nextNumber + nextNumber / 16);
        }
        return nextNumber - count;
    }
}

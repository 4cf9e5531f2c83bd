package dev.lobatto.plot;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An evenly spaced sample, with both ends, of a sequence of unknown length. When it is full, every other item goes. */
final class Decimator<T> {
    private final int capacity;
    private List<T> kept = new ArrayList<>();
    private @Nullable T last;
    private long stride = 1;
    private long seen;

    /** Keeps at most {@code capacity} items beside the last. */
    Decimator(int capacity) {
        this.capacity = capacity;
    }

    void add(T item) {
        if (capacity > 0 && seen % stride == 0 && kept.size() == capacity) {
            List<T> all = kept;
            kept = new ArrayList<>();
            for (int i = 0; i < all.size(); i += 2) {
                kept.add(all.get(i));
            }
            stride *= 2;
        }
        boolean sampled = seen++ % stride == 0 && kept.size() < capacity;
        if (sampled) {
            kept.add(item);
        }
        last = sampled ? null : item;
    }

    List<T> items() {
        List<T> items = new ArrayList<>(kept);
        if (last != null) {
            items.add(last);
        }
        return items;
    }

    /** Returns at most {@code count} evenly spread items, the first and the last among them. */
    static <T> List<T> spread(List<T> items, int count) {
        return items.size() <= count
                ? items
                : IntStream.range(0, count)
                        .mapToObj(i -> items.get((int) Math.round(i * (items.size() - 1.0) / (count - 1))))
                        .toList();
    }
}

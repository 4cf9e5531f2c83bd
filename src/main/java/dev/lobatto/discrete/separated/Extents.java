package dev.lobatto.discrete.separated;

import dev.lobatto.field.series.Domain;
import java.util.Arrays;

/** The shape [planes][each axis] of a series. */
final class Extents {
    private final int planes;
    private final int[] sizes;

    private Extents(int planes, int[] sizes) {
        this.planes = planes;
        this.sizes = sizes;
    }

    /** Returns the shape of a field. */
    static Extents of(Domain domain) {
        int[] sizes = new int[domain.dimension()];
        Arrays.setAll(sizes, axis -> domain.axis(axis).modes());
        return new Extents(domain.parts(domain.all()), sizes);
    }

    Extents with(int axis, int size) {
        int[] changed = sizes.clone();
        changed[axis] = size;
        return new Extents(planes, changed);
    }

    int planes() {
        return planes;
    }

    int axes() {
        return sizes.length;
    }

    int along(int axis) {
        return sizes[axis];
    }

    /** Returns the number of lines before an axis, the planes included. */
    int outer(int axis) {
        return size() / (inner(axis) * sizes[axis]);
    }

    /** Returns the distance between neighbours along an axis; for -1, between planes. */
    int inner(int axis) {
        int inner = 1;
        for (int later = axis + 1; later < sizes.length; later++) {
            inner *= sizes[later];
        }
        return inner;
    }

    int size() {
        return planes * inner(-1);
    }

    /** Returns the index along an axis of a place. */
    int index(int axis, int place) {
        return place / inner(axis) % sizes[axis];
    }
}

package dev.lobatto.tensor;

/** The extents of a row-major array. */
public record Shape(int[] extents) {
    public int rank() {
        return extents.length;
    }

    public int extent(int axis) {
        return extents[axis];
    }

    public int size() {
        return outer(rank());
    }

    /** Returns the product of the extents before an axis. */
    public int outer(int axis) {
        int product = 1;
        for (int before = 0; before < axis; before++) {
            product = Math.multiplyExact(product, extents[before]);
        }
        return product;
    }

    /** Returns the product of the extents after an axis, which is its stride. */
    public int inner(int axis) {
        int product = 1;
        for (int after = axis + 1; after < extents.length; after++) {
            product = Math.multiplyExact(product, extents[after]);
        }
        return product;
    }

    /** Returns this shape with another extent on one axis. */
    public Shape with(int axis, int extent) {
        int[] changed = extents.clone();
        changed[axis] = extent;
        return new Shape(changed);
    }

    /** Returns the index along an axis of the entry at a position in the array. */
    public int index(int position, int axis) {
        return position / inner(axis) % extents[axis];
    }
}

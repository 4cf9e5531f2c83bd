package dev.lobatto.fft.lanes;

/** The input or the output of a {@link Sweep}: numbers of the shape [outer][rows][inner]. */
record Operand(int rows, Packing packing) {
    /** How the parts of the numbers are stored. */
    enum Packing {
        /** One part. */
        REAL,
        /** Two parts in two arrays. */
        SPLIT,
        /** Two parts next to each other in one array. */
        PAIRED
    }

    int parts() {
        return packing == Packing.REAL ? 1 : 2;
    }

    int arrays() {
        return packing == Packing.SPLIT ? 2 : 1;
    }

    /** Returns the doubles that one number takes in an array. */
    int width() {
        return packing == Packing.PAIRED ? 2 : 1;
    }

    /** Returns the numbers where they lie, from a slot on, with the lanes across {@code inner}. */
    Port port(int slot, int inner) {
        return new Port(slot, slot + arrays() - 1, width() - 1, width(), inner * width(), 0);
    }
}

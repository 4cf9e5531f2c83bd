package dev.lobatto.discrete.grid;

/** Fills inputs of a {@link GridProgram}. */
interface Source {
    /** Computes what does not change between runs. */
    default void freeze() {}

    /** Fills the inputs from the current arguments. */
    void fill();

    /** Fills the inputs that hold one slab, for a point of the first axis; {@link #fill} has run before. */
    default void fillSlab(int slab) {}
}

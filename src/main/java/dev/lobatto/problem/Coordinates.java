package dev.lobatto.problem;

/** What the axes of a problem mean to {@code lap}, {@code dn}, {@code integ}, {@code mean} and {@code norm}. */
public enum Coordinates {
    /** Each axis is a length, at right angles to the others. */
    CARTESIAN,

    /**
     * The axes are {@code r} and any of {@code phi} and {@code z}. Integrals along r have the weight r, and 2 pi r where
     * there is no phi. At r = 0 fields are regular, and no condition is given.
     */
    CYLINDRICAL
}

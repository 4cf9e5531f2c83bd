package dev.lobatto.basis;

/** Which ends of [-1, 1] are among the nodes of a rule of Gauss type. */
public enum Nodes {
    /** Neither end. */
    GAUSS,

    /** The left end. */
    RADAU,

    /** The right end. */
    RADAU_RIGHT,

    /** Both ends. */
    LOBATTO
}

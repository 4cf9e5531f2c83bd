package dev.lobatto.basis.axis;

/** Which of an axis's functions a field is made of. Only an axis of sines or cosines has a choice. */
public enum Symmetry {
    /** The axis has no choice. */
    NONE(false, false),
    /** cos(k s) for s in [0, pi]: even about both walls. */
    COSINE(false, false),
    /** sin(k s): odd about both walls. */
    SINE(true, true),
    /** cos((k + 1/2) s): even about the lower wall and odd about the upper. */
    QUARTER_COSINE(false, true),
    /** sin((k + 1/2) s): odd about the lower wall and even about the upper. */
    QUARTER_SINE(true, false);

    private final boolean oddBelow;
    private final boolean oddAbove;

    Symmetry(boolean oddBelow, boolean oddAbove) {
        this.oddBelow = oddBelow;
        this.oddAbove = oddAbove;
    }

    /** Returns the functions that are odd or even about each wall. */
    public static Symmetry of(boolean oddBelow, boolean oddAbove) {
        if (oddBelow) {
            return oddAbove ? SINE : QUARTER_SINE;
        }
        return oddAbove ? QUARTER_COSINE : COSINE;
    }

    public Symmetry derivative(int order) {
        return this == NONE || order % 2 == 0 ? this : of(!oddBelow, !oddAbove);
    }

    /** Returns whether the functions are sines. */
    public boolean isOddBelow() {
        return oddBelow;
    }

    /** Returns what is added to the index of a mode to give its wavenumber. */
    public double shift() {
        return oddBelow == oddAbove ? 0 : 0.5;
    }

    /** Returns whether the first function is the constant 1. */
    public boolean holdsConstants() {
        return !oddBelow && !oddAbove;
    }
}

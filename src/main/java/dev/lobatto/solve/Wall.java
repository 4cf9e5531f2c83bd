package dev.lobatto.solve;

import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.solve.walls.Robin;

/**
 * The left side of the condition {@code value u + derivative du/dn = g} on a face, where n is the outward normal.
 *
 * @param value the factor of u
 * @param derivative the factor of its outward normal derivative
 */
public record Wall(double value, double derivative) {
    /** The value is given. */
    public static final Wall DIRICHLET = new Wall(1, 0);

    /** The outward normal derivative is given. */
    public static final Wall NEUMANN = new Wall(0, 1);

    /** Refuses factors that are not finite, or are both zero. */
    public Wall {
        if (!Double.isFinite(value) || !Double.isFinite(derivative) || (value == 0 && derivative == 0)) {
            throw new InvalidInputException("the factors of a wall condition must be finite and not both zero, but are "
                    + value + " and " + derivative);
        }
    }

    @Override
    public String toString() {
        return functional().toString();
    }

    Robin functional() {
        return new Robin(value, derivative);
    }
}

package dev.lobatto.model;

import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;

/**
 * One real unknown. The imaginary part of a complex one directly follows its real part.
 *
 * @param index its position in the model
 * @param name the user's name for the whole unknown, or {@code dt(u)} for a rate that is carried as an unknown
 * @param part which part of that it is
 * @param domain the set of axes that it lives on, one bit each
 * @param kind where it comes from
 */
public record Variable(int index, String name, Part part, int domain, Kind kind) {

    public enum Part {
        WHOLE,
        REAL,
        IMAGINARY
    }

    public enum Kind {
        /** Determined by an equation. */
        FIELD,
        /** Determined by a condition. */
        SCALAR,
        /** Added to an equation to make room for a surplus condition; zero in a true solution. */
        SLACK
    }

    /** Returns the name of this part: {@code u}, {@code re(u)} or {@code im(u)}. */
    public String label() {
        return switch (part) {
            case WHOLE -> name;
            case REAL -> "re(" + name + ")";
            case IMAGINARY -> "im(" + name + ")";
        };
    }

    public Expr toExpr() {
        return Expr.of(Jet.of(index, domain));
    }
}
